//! When there is no room, the less important label fades out. Waiting before each change keeps it from
//! flickering.

use super::Tracks;

/// Seconds that a label must be blocked before it goes.
const BEFORE_GOING: f32 = 0.5;
/// Seconds that it must be clear before it comes back.
const BEFORE_RETURNING: f32 = 1.0;
/// Seconds that a fade takes.
const FADING: f32 = 0.25;

#[derive(Clone, Copy, Debug)]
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

    fn advance(&mut self, blocked: bool, dt: f32) {
        self.waited = match (self.wanted, blocked) {
            (true, false) => (self.waited - dt / 2.0).max(0.0),
            (false, true) => 0.0,
            _ => self.waited + dt,
        };
        let patience = if self.wanted { BEFORE_GOING } else { BEFORE_RETURNING };
        if self.waited > patience {
            self.wanted = !self.wanted;
            self.waited = 0.0;
        }
        let change = if self.wanted { dt / FADING } else { -dt / FADING };
        self.opacity = (self.opacity + change).clamp(0.0, 1.0);
    }
}

impl Tracks {
    /// Whether the label at `index` overlaps an obstacle, or a more important one that is shown.
    pub(super) fn is_blocked(&self, index: usize) -> bool {
        let own = self.placed(index).rect;
        let mut blocked = self.obstacles.iter().any(|area| area.overlaps(&own));
        self.picture().within(&self.picture().items()[index].label, |other, item| {
            blocked |= item.shown
                && self.present[other].rank(&self.present[index]).is_lt()
                && own.overlaps(&self.placed(other).rect);
        });
        blocked
    }

    pub(super) fn fade(&mut self, dt: f32) {
        for index in 0..self.present.len() {
            let blocked = self.is_blocked(index);
            self.present[index].fade.advance(blocked, dt);
        }
    }
}
