use super::Algorithm;
use crate::points::assignment::Assignment;
use crate::points::labelling::Labelling;
use crate::{Error, settings};
use label_env::within;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde::{Deserialize, Serialize};
use std::cmp::Ordering;
use std::ops::Range;

/// Of the standard mode's moves, the shares that go to the active and the stable third of the labels.
const ACTIVE: f64 = 0.7;
const STABLE: f64 = 0.25;
/// The steps of the staircase in a cycle.
const STAIRS: f64 = 5.0;

/// Progressive RL: Q-learning over single-label moves. Labels whose moves have seldom made the assignment worse
/// are moved most. Our copy of the paper lost its constants, so all but `evaluations` are ours.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Progressive {
    /// Moves tried.
    pub evaluations: u64,
    /// Cycles. Each starts with no history of declines and the most exploration; the Q-table is kept.
    pub cycles: u64,
    /// The chance of a random move at a cycle's start.
    pub exploration: f64,
    /// The exponent of its fall.
    pub decay: f64,
    /// The chance of the global mode, which moves only stable and stubborn labels.
    pub global: f64,
    /// Q-learning's rate.
    pub rate: f64,
    /// Its discount.
    pub discount: f64,
    /// Where its random numbers come from.
    pub seed: u64,
}

impl Default for Progressive {
    fn default() -> Self {
        Self {
            evaluations: 420_000,
            cycles: 6,
            exploration: 0.9,
            decay: 1.0,
            global: 0.1,
            rate: 0.5,
            discount: 0.3,
            seed: 0,
        }
    }
}

/// How often moving a label has made the assignment worse in this cycle, and by how much in all.
#[derive(Clone, Copy, Default)]
struct Declines {
    count: u32,
    sum: f64,
}

impl Declines {
    fn record(&mut self, rise: f64) {
        self.count += 1;
        self.sum += rise;
    }

    /// Of equal counts, the lesser sum is the lesser mean decline.
    fn compare(&self, other: &Self) -> Ordering {
        self.count.cmp(&other.count).then(self.sum.total_cmp(&other.sum))
    }
}

impl Algorithm for Progressive {
    fn summary(&self) -> &'static str {
        "Progressive RL"
    }

    fn set(&mut self, section: &str, key: &str, value: &str) -> Result<(), Error> {
        settings::assign(self, section, key, value)
    }

    fn validate(&self) -> Result<(), Error> {
        within("prl.evaluations", self.evaluations, 0..=10_000_000_000)?;
        within("prl.cycles", self.cycles, 1..=1_000_000)?;
        within("prl.decay", self.decay, 0.0..=100.0)?;
        within("prl.exploration", self.exploration, 0.0..=1.0)?;
        within("prl.global", self.global, 0.0..=1.0)?;
        within("prl.rate", self.rate, 0.0..=1.0)?;
        within("prl.discount", self.discount, 0.0..=1.0)?;
        Ok(())
    }

    fn place(&self, labelling: &mut Labelling) {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(self.seed);
        let mut assignment = Assignment::random(labelling, rng);
        if !assignment.choices.is_empty() {
            self.improve(&mut assignment, rng);
        }
        assignment.apply_to(labelling);
    }
}

impl Progressive {
    fn improve(&self, assignment: &mut Assignment, rng: &mut Xoshiro256PlusPlus) {
        let labels = assignment.choices.len();
        let cycle_length = self.evaluations.div_ceil(self.cycles).max(1);
        let screening_interval = (labels as u64).div_ceil(2);
        // The Q-table: what a move to each vertex is worth.
        let mut values = vec![0.0; assignment.graph.vertices.len()];
        let mut declines = vec![Declines::default(); labels];
        let mut screened: Vec<usize> = (0..labels).collect();
        for evaluation in 0..self.evaluations {
            let in_cycle = evaluation % cycle_length;
            if in_cycle == 0 {
                declines.fill(Declines::default());
            }
            if evaluation % screening_interval == 0 {
                screened.sort_by(|&a, &b| declines[a].compare(&declines[b]));
            }
            let label = screened[self.rank(labels, rng)];
            let vertices = assignment.graph.labels[label].clone();
            let from = assignment.choices[label];
            let explores = rng.random::<f64>() < self.exploration_at(in_cycle as f64 / cycle_length as f64);
            let to = match best_move(&values, &vertices, from) {
                Some(best) if !explores => best,
                _ => assignment.another(label, rng),
            };
            let rise = assignment.shift(label, to);
            let future = best_move(&values, &vertices, to).map_or(0.0, |next| values[next]);
            values[to] += self.rate * (-rise + self.discount * future - values[to]);
            if rise > 0.0 {
                // The best assignment so far is kept, so a decline is learned from and then undone.
                declines[label].record(rise);
                assignment.shift(label, from);
            }
        }
    }

    /// The chance of a random move once the share `progress` of a cycle is done.
    fn exploration_at(&self, progress: f64) -> f64 {
        let stair = (progress * STAIRS).floor() / STAIRS;
        self.exploration * (1.0 - stair).powf(self.decay)
    }

    /// A place in the screened order, which runs from the active third to the stubborn one.
    fn rank(&self, labels: usize, rng: &mut Xoshiro256PlusPlus) -> usize {
        let least = if rng.random::<f64>() < self.global { ACTIVE } else { 0.0 };
        let draw = rng.random_range(least..1.0);
        let third = f64::from(u8::from(draw >= ACTIVE) + u8::from(draw >= ACTIVE + STABLE));
        let share = (third + rng.random::<f64>()) / 3.0;
        ((share * labels as f64) as usize).min(labels - 1)
    }
}

/// The most valuable of `vertices` other than `from`; of equals, the best liked.
fn best_move(values: &[f64], vertices: &Range<usize>, from: usize) -> Option<usize> {
    let others = vertices.clone().filter(|&vertex| vertex != from);
    others.rev().max_by(|&a, &b| values[a].total_cmp(&values[b]))
}
