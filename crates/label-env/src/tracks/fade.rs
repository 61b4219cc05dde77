//! When there is no room, the less important label fades out. Waiting before each change keeps it from
//! flickering.

use super::Tracks;
use crate::Item;
use serde::{Deserialize, Serialize};

/// The seconds that a fade goes by.
pub(super) struct Timing {
    /// For which a label must be blocked before it goes.
    pub before_going: f32,
    /// For which it must then be clear before it may come back.
    pub before_returning: f32,
    pub fading_in: f32,
    pub fading_out: f32,
}

/// That of boxes' labels.
const TIMING: Timing = Timing { before_going: 0.5, before_returning: 1.0, fading_in: 0.25, fading_out: 0.25 };

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Fade {
    pub wanted: bool,
    pub opacity: f32,
    /// Seconds for which the other state has been called for.
    waited: f32,
}

impl Default for Fade {
    fn default() -> Self {
        Self { wanted: true, opacity: 1.0, waited: 0.0 }
    }
}

impl Fade {
    pub const HIDDEN: Self = Self { wanted: false, opacity: 0.0, waited: 0.0 };

    /// Notes whether it was blocked for the last `dt` seconds, and goes if that has lasted.
    pub fn note(&mut self, blocked: bool, dt: f32, timing: &Timing) {
        self.waited = match (self.wanted, blocked) {
            (true, false) => (self.waited - dt / 2.0).max(0.0),
            (false, true) => 0.0,
            _ => self.waited + dt,
        };
        if self.wanted && self.waited > timing.before_going {
            self.go_for(timing.before_returning, timing);
        }
    }

    /// Goes, and may return once it has been clear for `seconds`.
    pub fn go_for(&mut self, seconds: f32, timing: &Timing) {
        self.wanted = false;
        self.waited = timing.before_returning - seconds;
    }

    pub fn may_return(&self, timing: &Timing) -> bool {
        !self.wanted && self.waited >= timing.before_returning
    }

    pub fn come(&mut self) {
        self.wanted = true;
        self.waited = 0.0;
    }

    /// Fades in or out for `dt` seconds.
    pub fn blend(&mut self, shows: bool, dt: f32, timing: &Timing) {
        let change = if shows { dt / timing.fading_in } else { -dt / timing.fading_out };
        self.opacity = (self.opacity + change).clamp(0.0, 1.0);
    }
}

impl Tracks {
    /// Whether the label at `index` overlaps an obstacle, or a more important one that is shown.
    pub(super) fn is_blocked(&self, index: usize) -> bool {
        let own = self.placed(index).rect;
        let blocks = |other: usize, item: &Item| {
            item.shown
                && self.present[other].rank(&self.present[index]).is_lt()
                && own.overlaps(&self.placed(other).rect)
        };
        self.obstacles.iter().any(|area| area.overlaps(&own))
            || self.picture().any_within(&self.picture().items()[index].label, blocks)
    }

    pub(super) fn fade(&mut self, dt: f32) {
        for index in 0..self.present.len() {
            let blocked = self.is_blocked(index);
            let fade = &mut self.present[index].fade;
            fade.note(blocked, dt, &TIMING);
            if fade.may_return(&TIMING) {
                fade.come();
            }
            fade.blend(fade.wanted, dt, &TIMING);
        }
    }
}
