use super::{BuiltIn, Context, Steer};
use crate::{Error, settings};
use label_env::{Board, DecisionClock, Drive, InvalidSetting, Kind, Neighbours, Rect, Vec2, within};
use serde::{Deserialize, Serialize};

/// The paper's hard constraints, as costs far above any saliency, so that some place is always found.
const ON_LABEL: f32 = 40.0;
/// Where another label is now, though it may be about to leave.
const ON_WAITING_LABEL: f32 = 9.0;
const ON_OWN_BOX: f32 = 12.0;
const ON_OTHER_BOX: f32 = 6.0;
const OUT_OF_CELL: f32 = 3.0;
/// Seconds ahead for which a place must stay free.
const NOTICE: f32 = 0.5;
/// Places tried around a box.
const DIRECTIONS: usize = 24;
/// Gaps tried in each direction.
const GAPS: usize = 5;

/// How SmartOverlays keeps labels steady from frame to frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Coherence {
    /// Labels stand still on the screen while leaders follow their boxes, and are placed anew now and then.
    Fixed,
    /// Labels go with their boxes, which optical flow may steady first, and ease towards their best place.
    Flow,
}

/// SmartOverlays: in order of their objects' saliency, labels take the least salient free place in their
/// object's Voronoi cell.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Overlays {
    /// How labels are kept steady.
    pub coherence: Coherence,
    /// Seconds for which a fixed label stands.
    pub hold: f32,
    /// The saliency added at the frame's centre, where people look most.
    pub centre: f32,
    /// The saliency added far from the bisectors of the frame's corners.
    pub diagonal: f32,
    /// The saliency that a gap of one label height is worth.
    pub gap: f32,
    /// How much less salient a new place must be for a label to move there.
    pub inertia: f32,
}

impl Default for Overlays {
    fn default() -> Self {
        Self {
            coherence: Coherence::Flow,
            hold: 0.8,
            centre: 0.05,
            diagonal: 0.05,
            gap: 0.015,
            inertia: 0.08,
        }
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Memory {
    clock: DecisionClock,
    /// Each object's saliency and index.
    #[serde(skip)]
    order: Vec<(f32, usize)>,
    /// Where each label that has had its turn is going.
    #[serde(skip)]
    taken: Vec<Option<Rect>>,
}

impl BuiltIn for Overlays {
    fn tuned(_: Kind) -> Self {
        Self::default()
    }

    fn set(&mut self, key: &str, value: &str) -> Result<(), Error> {
        settings::assign(self, Self::NAME, key, value)
    }
}

impl Steer for Overlays {
    type Memory = Memory;
    const NAME: &'static str = "saliency";

    fn steer(&self, board: &mut Board, context: &Context, memory: &mut Memory) {
        // The paper keeps 0.9 of the old place each frame, which at 25 frames a second is the rate of `Flow`.
        let (interval, rate) = match self.coherence {
            Coherence::Fixed => (self.hold, 25.0),
            Coherence::Flow => (0.04, 2.6),
        };
        if memory.clock.tick(context.dt, interval) {
            self.place_all(board, context, rate, memory);
        } else if self.coherence == Coherence::Fixed {
            hold_arrived(board);
        }
    }

    fn serves(&self, kind: Kind) -> bool {
        kind == Kind::Tracks
    }

    fn validate(&self) -> Result<(), InvalidSetting> {
        within("saliency.hold", self.hold, 0.001..=3600.0)?;
        within("saliency.centre", self.centre, 0.0..=100.0)?;
        within("saliency.diagonal", self.diagonal, 0.0..=100.0)?;
        within("saliency.gap", self.gap, 0.0..=100.0)?;
        within("saliency.inertia", self.inertia, 0.0..=100.0)
    }
}

/// Labels that have reached their places stand still on the screen.
fn hold_arrived(board: &mut Board) {
    for index in 0..board.labels().len() {
        let label = board.labels()[index];
        let on_its_way =
            matches!(label.drive, Drive::Approach { goal, .. } if goal.distance(label.offset) > 1.0);
        if !on_its_way {
            board.drive(index, Drive::Stay);
        }
    }
}

impl Overlays {
    fn place_all(&self, board: &mut Board, context: &Context, rate: f32, memory: &mut Memory) {
        let Memory { order, taken, .. } = memory;
        let half_screen = board.picture().half_screen();
        let saliency = |rect: &Rect| context.saliency.map_or(0.0, |map| map.mean(&rect.shifted(half_screen)));
        order.clear();
        order.extend(board.picture().items().iter().map(|item| saliency(&item.object)).zip(0..));
        order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        taken.clear();
        taken.resize(order.len(), None);
        for &(_, index) in order.iter() {
            let goal = self.best_goal(board, index, saliency, taken);
            let item = &board.picture().items()[index];
            taken[index] = item.shown.then(|| item.label_at(goal));
            board.drive(index, Drive::Approach { goal, rate });
        }
    }

    fn best_goal(
        &self,
        board: &Board,
        index: usize,
        saliency: impl Fn(&Rect) -> f32,
        taken: &[Option<Rect>],
    ) -> Vec2 {
        let label = &board.labels()[index];
        let item = &board.picture().items()[index];
        let neighbours = board.picture().neighbours(index);
        let cost = |offset: Vec2| {
            let rect = item.label_at(offset);
            saliency(&rect)
                + self.bias(rect.centre, board.picture().half_screen())
                + self.gap * rect.gap(&item.object) / rect.size().y
                + breaches(board, index, &rect, &neighbours, taken)
        };
        let mut best = label.limits.room.confine(match label.drive {
            Drive::Approach { goal, .. } => goal,
            _ => label.offset,
        });
        let mut least = cost(best);
        for gap in 0..GAPS {
            for direction in 0..DIRECTIONS {
                let around = direction as f32 / DIRECTIONS as f32;
                let away = 0.2 + 0.8 * gap as f32 / (GAPS - 1) as f32;
                let spot = label.limits.room.spot(Vec2::new(around, away));
                let mut price =
                    cost(spot) + self.inertia * (1.0 + spot.distance(label.offset) / label.limits.unit);
                if price < least {
                    price += passage(board, index, spot, &neighbours);
                }
                if price < least {
                    best = spot;
                    least = price;
                }
            }
        }
        best
    }

    fn bias(&self, point: Vec2, half_screen: Vec2) -> f32 {
        let to_edges = half_screen - point.abs();
        let off_diagonal = ((to_edges.x - to_edges.y).abs() / half_screen.min_element()).min(1.0);
        self.diagonal * off_diagonal + self.centre * (-4.0 * (point / half_screen).length_squared()).exp()
    }
}

/// The cost of the way to `goal`: a label that eases over its own box or another label hides it for a second.
fn passage(board: &Board, index: usize, goal: Vec2, neighbours: &Neighbours) -> f32 {
    let items = board.picture().items();
    let halfway = items[index].label_at(goal.midpoint(board.labels()[index].offset));
    let on_label = neighbours.iter().any(|other| items[other].shown && items[other].label.overlaps(&halfway));
    let on_box = halfway.overlaps(&items[index].object);
    f32::from(on_label) * ON_WAITING_LABEL + f32::from(on_box) * 1.5 * OUT_OF_CELL
}

/// The cost of the constraints that a label at `rect` would break.
fn breaches(
    board: &Board,
    index: usize,
    rect: &Rect,
    neighbours: &Neighbours,
    taken: &[Option<Rect>],
) -> f32 {
    let items = board.picture().items();
    let own = items[index].object;
    let corner = rect.corner_towards(own.centre);
    let [mut on_label, mut on_waiting, mut on_box, mut out_of_cell] = [false; 4];
    for other in neighbours.iter() {
        // A label eases slowly, so it must start before the other arrives.
        let soon = rect.shifted((items[index].carried_velocity - items[other].carried_velocity) * NOTICE);
        let claim = rect.union(&soon).grown(Vec2::splat(0.2 * rect.half.y));
        on_label |= taken[other].is_some_and(|label| label.overlaps(&claim));
        on_waiting |= items[other].shown && items[other].label.overlaps(rect);
        on_box |= items[other].object.overlaps(rect);
        out_of_cell |=
            corner.distance_squared(items[other].object.centre) < corner.distance_squared(own.centre);
    }
    let broken = [
        (on_label, ON_LABEL),
        (on_waiting, ON_WAITING_LABEL),
        (own.overlaps(rect), ON_OWN_BOX),
        (on_box, ON_OTHER_BOX),
        (out_of_cell, OUT_OF_CELL),
    ];
    broken.into_iter().filter(|(broken, _)| *broken).map(|(_, cost)| cost).sum()
}
