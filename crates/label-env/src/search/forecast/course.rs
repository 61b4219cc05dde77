//! Where an object is expected to go.

use glam::Vec2;
use serde::{Deserialize, Serialize};

/// The seconds after the latest fix for which a course is given.
pub const HORIZONS: [f32; 8] = [0.04, 0.08, 0.14, 0.24, 0.4, 0.64, 1.0, 1.5];

/// One object's forecast, in its label's units.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Course {
    /// From the latest fix, at each of the [`HORIZONS`].
    pub ways: [Vec2; HORIZONS.len()],
    /// How far off each is expected to be.
    pub doubts: [f32; HORIZONS.len()],
}

impl Course {
    /// The way and its doubt at `time`, in a straight line between horizons and beyond the last.
    pub(super) fn at(&self, time: f32) -> (Vec2, f32) {
        let after = HORIZONS.iter().position(|&horizon| horizon >= time).unwrap_or(HORIZONS.len() - 1);
        let point = |index: usize| (HORIZONS[index], self.ways[index], self.doubts[index]);
        let (start, from, doubt) = after.checked_sub(1).map_or((0.0, Vec2::ZERO, 0.0), point);
        let (end, to, later_doubt) = point(after);
        let share = (time - start) / (end - start);
        (from + (to - from) * share, (doubt + (later_doubt - doubt) * share).max(0.0))
    }

    pub(super) fn is_finite(&self) -> bool {
        (self.ways.iter().sum::<Vec2>().length_squared() + self.doubts.iter().sum::<f32>()).is_finite()
    }
}
