use crate::{Board, Drive, InvalidSetting, within};
use glam::Vec2;
use serde::{Deserialize, Serialize};

/// How a policy's outputs move labels. Training and inference share it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Control {
    /// Seconds between decisions.
    pub interval: f32,
    /// Actions shorter than this do nothing, so that a label can stand quite still.
    pub dead_zone: f32,
    /// Whether a label with nothing near comes to rest, whatever the policy says: in a world above its
    /// object, and beside a box where it is.
    pub homing: bool,
}

impl Control {
    /// Checks that every setting can be used.
    pub fn validate(&self) -> Result<(), InvalidSetting> {
        within("control.interval", self.interval, 0.001..=1.0)?;
        within("control.dead_zone", self.dead_zone, 0.0..=0.9)
    }

    /// Drives the label at `index` by `action`: an acceleration to the viewer's right and away from the
    /// viewer, as shares of the greatest.
    pub fn apply(&self, board: &mut Board, index: usize, action: Vec2) {
        let drive =
            self.without_action(board, index).unwrap_or_else(|| self.accelerate(board, index, action));
        board.drive(index, drive);
    }

    /// What drives the label at `index` if its action does not count: it is out of sight, or comes to rest.
    pub fn without_action(&self, board: &Board, index: usize) -> Option<Drive> {
        if !board.picture().items()[index].visible {
            Some(Drive::HOME)
        } else if self.homing {
            board.picture().rules().rest(board, index)
        } else {
            None
        }
    }

    /// What drives it if its action does count.
    pub fn accelerate(&self, board: &Board, index: usize, action: Vec2) -> Drive {
        let action = action.clamp(Vec2::NEG_ONE, Vec2::ONE);
        let beyond = (action - action.clamp_length_max(self.dead_zone)) / (1.0 - self.dead_zone);
        Drive::Accelerate(board.axes() * beyond * board.labels()[index].limits.max_acceleration)
    }
}

/// Tells which frames bring a decision, at any frame rate. The first frame does.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct DecisionClock {
    /// Seconds until the next decision; none before the first.
    wait: Option<f32>,
}

impl DecisionClock {
    /// Counts a frame of `dt` seconds, and says whether it brings a decision.
    pub fn tick(&mut self, dt: f32, interval: f32) -> bool {
        let dt = dt.max(0.0);
        // Skipping a frame this long would leave a label blind for too long.
        let is_long = dt > 0.51 * interval;
        let Some(wait) = self.wait.filter(|_| !is_long) else {
            self.wait = Some(interval);
            return true;
        };
        let left = wait - dt;
        let is_due = left < 0.51 * dt;
        self.wait = Some(if is_due { left + interval } else { left });
        is_due
    }

    /// Makes the next frame bring a decision.
    pub fn hurry(&mut self) {
        self.wait = None;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decisions_keep_their_pace_at_any_frame_rate() {
        for (rate, interval, expected) in
            [(25, 0.08, 125), (25, 0.1, 100), (120, 0.08, 125), (60, 0.08, 125), (15, 0.08, 150)]
        {
            let mut clock = DecisionClock::default();
            let decisions = (0..10 * rate).filter(|_| clock.tick(1.0 / rate as f32, interval)).count();
            assert!(decisions.abs_diff(expected) <= 1, "{decisions} decisions at {rate} frames a second");
        }
    }
}
