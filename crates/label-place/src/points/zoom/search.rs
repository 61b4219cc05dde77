//! Lets labels show sooner, by moving or delaying those that they wait for.

use super::NEVER;
use super::schedule::{Entry, Schedule};
use crate::points::labelling::weights;
use label_env::Instance;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

/// The labels that take part in the first stage. Each further stage has twice as many.
const FIRST_STAGE: usize = 16;
/// A stage ends after about this many tries, or after so many rounds of one for each label.
const MOST_TRIES: usize = 10_000;
const MOST_ROUNDS: usize = 64;
/// The last stage has all the labels, and so more tries.
const MOST_LAST_TRIES: usize = 200_000;
/// The most labels that give way to one.
const MOST_DISPLACED: usize = 2;
/// What a try may lose in the first round, in doublings of its own label. In the last round, it is nothing.
const FIRST_TOLERANCE: f64 = 0.2;
/// The power to which a still map's weights are raised. They can be flatter, as a label that gives way is only
/// late.
const FLATTENING: f64 = 0.4;

/// Shows the labels of `order` in stages, so that the greater ones agree among themselves before lesser ones
/// take the room that is left.
pub(super) fn fill(schedule: &mut Schedule, instance: &Instance, order: &[usize]) {
    let weights = weights(instance, order).into_iter().map(|weight| weight.powf(FLATTENING)).collect();
    let mut search = Search { schedule, instance, weights, rng: Xoshiro256PlusPlus::seed_from_u64(0) };
    let mut count = 0;
    while count < order.len() {
        let earlier = count;
        // The last stage takes all that would not make a full one after it.
        count = Some((2 * count).max(FIRST_STAGE))
            .filter(|count| 2 * count <= order.len())
            .unwrap_or(order.len());
        for &point in &order[earlier..count] {
            search.schedule.show_soonest(point);
        }
        let tries = if count == order.len() { MOST_LAST_TRIES } else { MOST_TRIES };
        let rounds = (tries / count).clamp(1, MOST_ROUNDS);
        for left in (0..rounds).rev() {
            for &point in &order[..count] {
                search.try_sooner(point, FIRST_TOLERANCE * left as f64 / rounds as f64);
            }
        }
    }
    // A label that moved may have left room, or a side that another likes better.
    while order.iter().filter(|&&point| schedule.show_soonest(point)).count() > 0 {}
}

struct Search<'a, 'b> {
    schedule: &'a mut Schedule<'b>,
    instance: &'a Instance,
    /// By point, what a doubling of the magnification with its label is worth.
    weights: Vec<f64>,
    rng: Xoshiro256PlusPlus,
}

impl Search<'_, '_> {
    /// The doublings over which a label shows, and one for showing at all, by its weight.
    fn worth(&self, point: usize, entry: Entry) -> f64 {
        let lateness = self.schedule.lateness(point, entry);
        if lateness < NEVER {
            self.weights[point] * (1.0 + (self.schedule.zoom / lateness).log2())
        } else {
            0.0
        }
    }

    /// Tries a random stance, for which a few labels give way. It is undone if that loses more than
    /// `tolerance`.
    fn try_sooner(&mut self, point: usize, tolerance: f64) {
        let old = self.schedule.entry(point);
        let stances = &self.schedule.stances[point];
        if stances.is_empty() {
            return;
        }
        let stance = self.rng.random_range(0..stances.len() as u32) as usize;
        // To be sooner, it must show before this.
        let due = self.schedule.lateness(point, old) / stances[stance].handicap;
        if stances[stance].floor >= due {
            return;
        }
        let mut before = Vec::new();
        let (mut from, mut awaited) = self.schedule.free_from(point, stance, NEVER);
        for _ in 0..self.rng.random_range(1..=MOST_DISPLACED as u32) {
            let Some(other) = awaited.filter(|&other| self.instance.pinned(other).is_none()) else { break };
            before.push((other, self.schedule.set(other, Entry::HIDDEN)));
            (from, awaited) = self.schedule.free_from(point, stance, NEVER);
        }
        if from < due {
            self.schedule.set(point, Entry { stance, from });
            for &(other, _) in &before {
                self.schedule.show_soonest(other);
            }
            before.push((point, old));
            let gain = |&(point, old): &(usize, Entry)| {
                self.worth(point, self.schedule.entry(point)) - self.worth(point, old)
            };
            if before.iter().map(gain).sum::<f64>() >= -tolerance * self.weights[point] {
                return;
            }
        }
        for (point, entry) in before {
            self.schedule.set(point, entry);
        }
    }
}
