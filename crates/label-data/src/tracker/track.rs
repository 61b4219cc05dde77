//! One thing that is being followed.

use label_env::{Rect, Vec2};
use serde::{Deserialize, Serialize};

/// Seconds for which a new track must be found again before it is believed, as most false ones are brief.
const PROBATION: f64 = 0.15;
/// Seconds after which a believed track that finds no detection ends.
const PATIENCE: f64 = 2.0;
/// Seconds over which its velocity is averaged.
const SMOOTHING: f64 = 0.6;

/// Earlier versions saved only the fields that have no default.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct LiveTrack {
    pub id: u64,
    rect: Rect,
    velocity: Vec2,
    /// When it last found a detection.
    seen: f64,
    #[serde(default)]
    started: f64,
    #[serde(default)]
    pub is_tentative: bool,
}

impl LiveTrack {
    pub fn new(id: u64, rect: Rect, seconds: f64, is_tentative: bool) -> Self {
        Self { id, rect, velocity: Vec2::ZERO, seen: seconds, started: seconds, is_tentative }
    }

    /// Whether it may go on at `seconds`. One that was in the `last_frame` always may, unless that is long ago.
    pub fn lasts(&self, seconds: f64, last_frame: f64) -> bool {
        let has_missed = self.is_tentative && self.seen < last_frame;
        seconds - self.seen <= if has_missed { PROBATION } else { PATIENCE }
    }

    pub fn predicted(&self, seconds: f64) -> Rect {
        self.rect.shifted(self.velocity * (seconds - self.seen) as f32)
    }

    pub fn continue_with(&mut self, rect: Rect, seconds: f64) {
        let dt = (seconds - self.seen).max(1e-6);
        let age = seconds - self.started;
        let measured = (rect.centre - self.rect.centre) / dt as f32;
        self.velocity = self.velocity.lerp(measured, (dt / age.min(SMOOTHING).max(dt)) as f32);
        self.rect = rect;
        self.seen = seconds;
        self.is_tentative &= age < PROBATION;
    }
}
