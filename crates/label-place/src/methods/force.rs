use super::{BuiltIn, Context, Steer};
use crate::{Error, settings};
use label_env::{Board, Drive, InvalidSetting, Item, Kind, Label, Rect, Vec2, within};
use serde::{Deserialize, Serialize};

/// Plane-based Hedgehog labelling (Tatzgern et al. 2014): labels and objects repel labels on screen, and
/// a spring pulls each label back above its object. The sum is the offset's velocity.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Force {
    /// The push between rectangles on one spot, in reaches a second.
    pub strength: f32,
    /// Where the push ends, in the two rectangles' summed half-sizes.
    pub range: f32,
    /// The pull back, in 1/s. A weaker one is calmer.
    pub spring: f32,
}

impl Default for Force {
    fn default() -> Self {
        Self { strength: 13.2, range: 1.83, spring: 2.0 }
    }
}

impl Force {
    /// The settings tuned for boxes on a screen. The default ones are for a world.
    pub fn for_tracks() -> Self {
        Self { strength: 8.0, range: 1.4, spring: 0.5 }
    }
}

impl BuiltIn for Force {
    fn tuned(kind: Kind) -> Self {
        if kind == Kind::Tracks { Self::for_tracks() } else { Self::default() }
    }

    fn set(&mut self, key: &str, value: &str) -> Result<(), Error> {
        settings::assign(self, Self::NAME, key, value)
    }
}

impl Steer for Force {
    type Memory = ();
    const NAME: &'static str = "force";

    fn steer(&self, board: &mut Board, context: &Context, (): &mut ()) {
        let field = if board.picture().kind() == Kind::Tracks { &AMONG_BOXES } else { &IN_A_WORLD };
        // The forces are tuned at 25 frames a second, and would overshoot in a longer frame.
        let restraint = (0.04 / context.dt.max(1e-6)).min(1.0);
        for index in 0..board.labels().len() {
            let own = &board.picture().items()[index];
            let push =
                if own.visible { on_plane(own, field.sum(board, index, self.range)) } else { Vec2::ZERO };
            let Label { offset, limits, .. } = board.labels()[index];
            let velocity = push * self.strength * limits.unit - limits.room.strain(offset) * self.spring;
            let creeps = velocity.length() < field.creep * limits.unit;
            board.drive(index, Drive::Move(if creeps { Vec2::ZERO } else { velocity * restraint }));
        }
    }

    fn validate(&self) -> Result<(), InvalidSetting> {
        within("force.strength", self.strength, 0.0..=1e6)?;
        within("force.range", self.range, 0.1..=100.0)?;
        within("force.spring", self.spring, 0.0..=1e6)
    }
}

/// How rectangles push on one kind of input.
struct Field {
    /// The push on a label from another rectangle, given its direction if they are on one spot, and its range.
    push: fn(&Rect, &Rect, Vec2, f32) -> Vec2,
    /// How hard its own object pushes, where a label pushes with 1.
    own: f32,
    /// How hard other objects do.
    others: f32,
    /// A label stands still rather than creep at under this many reaches a second.
    creep: f32,
}

const IN_A_WORLD: Field = Field { push: from_centre, own: 1.0, others: 1.0, creep: 0.0 };
/// Some boxes must be covered, so they push more gently than labels.
const AMONG_BOXES: Field = Field { push: from_edge, own: 0.4, others: 0.2, creep: 0.1 };

impl Field {
    /// The sum of the pushes on one label, on screen.
    fn sum(&self, board: &Board, index: usize, range: f32) -> Vec2 {
        let items = board.picture().items();
        let own = &items[index];
        let from = |other: &Rect, on_one_spot: Vec2| (self.push)(&own.label, other, on_one_spot, range);
        let mut sum = from(&own.object, Vec2::Y) * self.own;
        for other in board.picture().neighbours(index).iter() {
            if items[other].shown {
                // Each pair gets a direction of its own, so that a pile of labels spreads out.
                let parting = Vec2::from_angle((index + other) as f32 * 2.4);
                sum += from(&items[other].label, if index < other { -parting } else { parting });
            }
            sum += from(&items[other].object, Vec2::Y) * self.others;
        }
        sum
    }
}

fn from_centre(label: &Rect, other: &Rect, on_one_spot: Vec2, range: f32) -> Vec2 {
    let away = other.towards(label);
    away.normalize_or(on_one_spot) * (1.0 - away.length() / range).max(0.0)
}

/// Boxes can be far larger than a label, so their push is measured from their edges, in label heights.
fn from_edge(label: &Rect, other: &Rect, on_one_spot: Vec2, range: f32) -> Vec2 {
    let away = label.centre - other.centre;
    let gaps = (away.abs() - label.half - other.half) / label.size().y;
    let outward = (gaps - gaps.max_element() + 0.5).max(Vec2::ZERO).copysign(away);
    let way = if away == Vec2::ZERO { on_one_spot } else { outward.normalize_or(on_one_spot) };
    way * (1.0 - (1.0 + gaps.max_element()) / range).clamp(0.0, 1.0)
}

/// The direction on the label's plane that moves it along `push` on screen, as long as `push`.
fn on_plane(item: &Item, push: Vec2) -> Vec2 {
    (item.slope().transpose() * push).normalize_or_zero() * push.length()
}
