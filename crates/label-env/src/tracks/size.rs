//! A label whose text changes keeps room for the largest of late, so that its edges do not tremble.

use glam::Vec2;
use serde::{Deserialize, Serialize};

/// Seconds for which a label must have been too large before it shrinks.
const PATIENCE: f32 = 2.0;
/// Seconds in which it then shrinks, but for 1/e.
const SHRINKING: f32 = 0.15;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct HeldSize {
    pub size: Vec2,
    /// What it is shrinking to, or its size.
    goal: Vec2,
    /// The most that was asked for since it last set its goal.
    needed: Vec2,
    /// Seconds since then.
    waited: f32,
}

impl HeldSize {
    pub fn new(size: Vec2) -> Self {
        Self { size, goal: size, needed: size, waited: 0.0 }
    }

    /// The same `dt` seconds later, when `wanted` is asked for.
    pub fn followed(mut self, wanted: Vec2, dt: f32) -> Self {
        self.needed = self.needed.max(wanted);
        self.goal = self.goal.max(wanted);
        self.waited += dt;
        if self.waited >= PATIENCE {
            self.goal = std::mem::replace(&mut self.needed, wanted);
            self.waited = 0.0;
        }
        let excess = (self.size - self.goal) * (-dt / SHRINKING).exp();
        self.size = if excess.max_element() > 0.1 { self.goal + excess.max(Vec2::ZERO) } else { self.goal };
        self
    }
}
