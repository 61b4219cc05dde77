//! The next velocities that a label chooses from, and where each would take it.

use super::{Description, Search};
use crate::Label;
use crate::board::{max, min};
use glam::{Vec2, vec2};

/// How many moves a label chooses from. The first is to stop.
pub const MOVES: usize = 32;

/// Shares of the top speed, each of which is tried in eight directions.
const SPEEDS: [f32; 3] = [0.2, 0.5, 1.0];
const DIRECTIONS: [Vec2; 8] = [
    vec2(1.0, 0.0),
    vec2(1.0, 1.0),
    vec2(0.0, 1.0),
    vec2(-1.0, 1.0),
    vec2(-1.0, 0.0),
    vec2(-1.0, -1.0),
    vec2(0.0, -1.0),
    vec2(1.0, -1.0),
];
/// The move that goes to the cheapest path at once, and stops there.
const ARRIVE: usize = 6;
/// A label that means to stop does so once it is slower than this share of the top speed.
const STANDSTILL: f32 = 0.06;

/// What a search found for one label.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Moves {
    /// The offset's velocity until the next decision, for each move.
    pub velocities: [Vec2; MOVES],
    /// The cost of each, with that of the cheapest path after it.
    pub costs: [f32; MOVES],
    /// The index of the cheapest; of equals, the first.
    pub best: usize,
    /// What a policy sees of them, if that was asked for.
    pub description: Description,
}

/// Where each move leads, decision by decision.
#[derive(Clone, Debug, Default)]
pub(super) struct Trials {
    /// The last is for the moment at which the lattice takes over.
    pub offsets: [[Vec2; MOVES]; Search::LONGEST_TRIAL + 1],
    /// What its path and its changes of velocity cost.
    pub effort: [f32; MOVES],
}

impl Trials {
    /// Tries each move for `label`, whose cheapest path leads to `goal` by the trial's end.
    #[inline(always)]
    pub fn run(&mut self, label: &Label, goal: Vec2, hold: f32, search: &Search) {
        let limits = label.limits;
        let taken_on = 1.0 - (-hold / search.ease).exp();
        let direct = arriving(label, goal, hold, taken_on, search.trial + 1);
        let top = limits.max_speed;
        let limited = |velocity: Vec2| vec2(min(max(velocity.x, -top), top), min(max(velocity.y, -top), top));
        let mut wanted = wanted_velocities(label, direct).map(limited);
        let slowest = (STANDSTILL * limits.max_speed).powi(2);
        let travel = search.travel * hold / limits.unit;
        let moving = search.moving * hold;
        let accel = search.accel / limits.unit;
        let mut velocities = [label.velocity; MOVES];
        let mut before = [label.offset; MOVES];
        self.effort = [if label.velocity == Vec2::ZERO { search.start } else { 0.0 }; MOVES];
        self.effort[0] = 0.0;
        for offsets in &mut self.offsets[..=search.trial] {
            let rest_of_way = (goal - before[ARRIVE]) / hold;
            wanted[ARRIVE] = limited(velocities[ARRIVE] + (rest_of_way - velocities[ARRIVE]) / taken_on);
            for index in 0..MOVES {
                let eased = velocities[index].lerp(wanted[index], taken_on);
                let stops = (index == 0) & (eased.length_squared() < slowest);
                offsets[index] = before[index] + if stops { Vec2::ZERO } else { eased * hold };
            }
            limits.room.confine_all(offsets);
            for index in 0..MOVES {
                let velocity = (offsets[index] - before[index]) / hold;
                let speed = velocity.length();
                self.effort[index] += travel * speed + moving * f32::from(speed > 0.0);
                self.effort[index] += accel * velocity.distance(velocities[index]);
                velocities[index] = velocity;
            }
            before = *offsets;
        }
        // Whoever is moving will have to stop.
        for (effort, velocity) in self.effort.iter_mut().zip(velocities) {
            *effort += accel * velocity.length();
        }
    }
}

/// The velocity to ease into, so as to be at `goal` after `steps` decisions.
#[inline(always)]
fn arriving(label: &Label, goal: Vec2, hold: f32, taken_on: f32, steps: usize) -> Vec2 {
    let coasting: f32 = (1..=steps).map(|step| (1.0 - taken_on).powi(step as i32)).sum();
    ((goal - label.offset) / hold - label.velocity * coasting) / (steps as f32 - coasting)
}

#[inline(always)]
fn wanted_velocities(label: &Label, direct: Vec2) -> [Vec2; MOVES] {
    let now = label.velocity;
    let mut wanted = [Vec2::ZERO; MOVES];
    let (relative, absolute) = wanted.split_at_mut(MOVES - SPEEDS.len() * DIRECTIONS.len());
    relative.copy_from_slice(&[
        Vec2::ZERO,
        now,
        now * 0.5,
        now * 1.5,
        direct,
        direct * 0.5,
        Vec2::ZERO,
        direct.midpoint(now),
    ]);
    for (ring, speed) in absolute.chunks_exact_mut(DIRECTIONS.len()).zip(SPEEDS) {
        for (velocity, direction) in ring.iter_mut().zip(DIRECTIONS) {
            *velocity = direction * (speed * label.limits.max_speed);
        }
    }
    wanted
}
