//! What a policy sees of a search.

use super::future::Future;
use super::lattice::ByMoment;
use super::moves::Trials;
use super::turn::Harm;
use super::values::Values;
use super::{Lattice, MOVES, Moves, Search};
use crate::Board;
use glam::Vec2;

/// Numbers about each move.
pub const MOVE_FEATURES: usize = 24;
/// Numbers about the search as a whole.
pub const SEARCH_FEATURES: usize = 8;

/// Costs are given in frames of overlap, at this many a second.
const FRAMES: f32 = 25.0;

/// A search's findings as numbers for a network.
///
/// With *r* a move's cost above the cheapest one's, its prior is −`sharpness` × (min(*r*, 3) + 2 min(*r*, 0.1)).
/// The terms of `docs/policy.md` hold here too, and these:
///
/// | term | meaning |
/// |---|---|
/// | cost | in frames of overlap, at 25 a second |
/// | root(*c*) | √*c*, with *c* clamped to 0…6 |
/// | trial | the first `search.trial` decisions, through which a move is followed exactly; its end is one decision later |
/// | moments | those that the search judges from the trial's end on: the first, the last, and those a third and two thirds of the way |
/// | *v*, *u*, *w* | the move's velocity, the offset's present one, and the label's carried velocity as one of the offset (at most 2 long); all to the viewer's right and away, over the top speed |
/// | *e* | the offset at the trial's end, as a ground vector |
/// | *d*, *n* | for each neighbour, (*O* − *O′*) / 2*l* at two thirds of all the search's moments; and 1 / (1 + \|*d*\|²) |
/// | outward | the sum of *n d*, at most 2 long, turned to the direction on the ground that leads that way on screen |
///
/// # The search
///
/// | index | value |
/// |---|---|
/// | 0, 1 | root of the cheapest move's cost; and of the cost of staying put |
/// | 2 | root of what stopping costs above the cheapest |
/// | 3 | the crowd: the sum of *n* |
/// | 4, 5 | outward |
/// | 6, 7 | 0.1 × its object's acceleration on screen, in label heights; at most 2 long |
///
/// # A move
///
/// Moves are velocities to ease into: 0 stops; 1–3 are the present one × 1, 0.5 and 1.5; 4 and 5 are the one that meets the
/// cheapest path × 1 and 0.5; 6 goes there at once and stops; 7 lies between 1 and 4; and 8–31 go in eight directions at 0.2, 0.5 and 1 × the top speed.
///
/// | index | value |
/// |---|---|
/// | 0, 1 | root of its cost above the cheapest; 1 if it stops |
/// | 2, 3 | root of its overlaps during the trial; and of its crossings |
/// | 4–9 | overlaps and crossings at *e*, each at most 3: at the first moment, at a third, and at the last |
/// | 10, 11 | the cost still to pay from *e*, less that from the present offset, within ±2: at a third, and at two thirds |
/// | 12, 13 | 2*v* |
/// | 14, 15 | 2\|*v*\|; 2\|*v* − *u*\| |
/// | 16, 17 | 4 *v* · *u*; 4 *v* · *w* |
/// | 18, 19 | *e* |
/// | 20, 21 | 2 *v* · outward; *e* · outward |
/// | 22, 23 | 2 *v* · *e*; 1 if it is the cheapest |
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Description {
    /// Of the search as a whole.
    pub search: [f32; SEARCH_FEATURES],
    /// The logit of each move, before the network adds its own.
    pub prior: [f32; MOVES],
    /// Of each move.
    pub moves: [[f32; MOVE_FEATURES]; MOVES],
}

/// What a search has left behind.
pub(super) struct Findings<'a> {
    pub future: &'a Future,
    pub search: &'a Search,
    pub maps: &'a [Harm],
    pub levels: &'a [usize],
    pub values: &'a Values,
    pub trials: &'a Trials,
    pub trial_harm: &'a Harm,
    /// The cost of staying put.
    pub staying: f32,
    /// The object's, on screen.
    pub acceleration: Vec2,
}

/// Keeps small costs apart and large ones near 2.
#[inline(always)]
fn squashed(frames: f32) -> f32 {
    frames.clamp(0.0, 6.0).sqrt()
}

impl Findings<'_> {
    #[inline(always)]
    pub fn describe<L: Lattice>(
        &self,
        lattices: &ByMoment<L>,
        board: &Board,
        index: usize,
        moves: &mut Moves,
    ) {
        let label = &board.labels()[index];
        let item = &board.picture().items()[index];
        let trial = self.search.trial;
        let to_viewer = board.axes().transpose();
        let now = to_viewer * label.velocity / label.limits.max_speed;
        let carried = (to_viewer * label.carried_velocity() / label.limits.max_speed).clamp_length_max(2.0);
        let (crowd, outward) = self.crowd(index);
        let outward = to_viewer * (item.slope().transpose() * outward).normalize_or_zero() * outward.length();
        let least = moves.costs[moves.best];
        let last = self.maps.len() - 1;
        let room = &self.future.pose(index, trial).room;
        let here = lattices.locate(room, label.offset);
        let later = [last / 3, 2 * last / 3, last];
        let values = later.map(|moment| self.values.map::<L>(self.levels[moment]));
        let values_here = [0, 1].map(|which| here.at(trial + later[which]).read(values[which]));

        for choice in 0..MOVES {
            let end = self.trials.offsets[trial][choice];
            let there = lattices.locate(room, end);
            let harm = |moment: usize| {
                let there = there.at(trial + moment);
                [&self.maps[moment].overlaps, &self.maps[moment].crossings]
                    .map(|map| there.read(map).min(3.0))
            };
            let gain = |which: usize| {
                ((there.at(trial + later[which]).read(values[which]) - values_here[which]) * FRAMES)
                    .clamp(-2.0, 2.0)
            };
            let regret = (moves.costs[choice] - least) * FRAMES;
            let velocity = to_viewer * moves.velocities[choice] / label.limits.max_speed;
            let end = to_viewer * label.limits.room.strain(end) / label.limits.unit;
            let pairs = [
                [squashed(regret), f32::from(choice == 0)],
                [self.trial_harm.overlaps[choice], self.trial_harm.crossings[choice]]
                    .map(|harm| squashed(harm * FRAMES)),
                harm(0),
                harm(later[0]),
                harm(last),
                [gain(0), gain(1)],
                (velocity * 2.0).to_array(),
                [2.0 * velocity.length(), 2.0 * velocity.distance(now)],
                [4.0 * velocity.dot(now), 4.0 * velocity.dot(carried)],
                end.to_array(),
                [2.0 * velocity.dot(outward), end.dot(outward)],
                [2.0 * velocity.dot(end), f32::from(choice == moves.best)],
            ];
            moves.description.moves[choice].copy_from_slice(pairs.as_flattened());
            moves.description.prior[choice] =
                -self.search.sharpness * (regret.min(3.0) + 2.0 * regret.min(0.1));
        }
        let acceleration = (self.acceleration * 0.1 / item.label.size().y).clamp_length_max(2.0);
        let urgency = squashed((moves.costs[0] - least) * FRAMES);
        let costs = [squashed(least * FRAMES), squashed(self.staying * FRAMES)];
        let pairs = [costs, [urgency, crowd], outward.to_array(), acceleration.to_array()];
        moves.description.search.copy_from_slice(pairs.as_flattened());
    }

    /// How crowded the object will be in a while, and the way out of the crowd on screen.
    #[inline(always)]
    fn crowd(&self, index: usize) -> (f32, Vec2) {
        let moment = 2 * self.future.moments.len() / 3;
        let own = self.future.pose(index, moment);
        let mut crowd = 0.0;
        let mut outward = Vec2::ZERO;
        for &row in &self.future.neighbours {
            let away = (own.object.centre - self.future.pose(row, moment).object.centre) / own.label.size();
            let nearness = 1.0 / (1.0 + away.length_squared());
            crowd += nearness;
            outward += away * nearness;
        }
        (crowd, outward.clamp_length_max(2.0))
    }
}
