//! A label coasts for over a second, and a network cannot learn to stop it dead. So a policy may end in a
//! brake. That is a part of the policy, which makes its action from its observation, and no host need know.

use super::observation::observed_velocity;
use crate::Board;
use glam::Vec2;
use std::ops::Range;

/// Turns an action that is too short to do anything into one that stops the label.
#[derive(Clone, Copy, Debug)]
pub struct Brake {
    /// That of the policy's [`Control`](crate::Control).
    pub dead_zone: f32,
}

impl Brake {
    /// Where a label's own numbers hold its offset's velocity.
    pub const VELOCITY: Range<usize> = 2..4;
    /// The acceleration for each unit of those. It is stable in frames of up to a tenth of a second.
    pub const GAIN: f32 = 0.5;
    /// Below this, a label stops by itself.
    pub const SLOWEST: f32 = 0.025;

    /// What becomes of `action`, for the label at `index`.
    pub fn for_label(&self, action: Vec2, board: &Board, index: usize) -> Vec2 {
        self.apply(action, observed_velocity(board, &board.labels()[index]))
    }

    /// The same for a label that has observed its `velocity`.
    pub fn apply(&self, action: Vec2, velocity: Vec2) -> Vec2 {
        let speed = velocity.length();
        if action.length() > self.dead_zone {
            action
        } else if speed > Self::SLOWEST {
            -velocity * (Self::GAIN * (1.0 - self.dead_zone) + self.dead_zone / speed)
        } else {
            Vec2::ZERO
        }
    }
}
