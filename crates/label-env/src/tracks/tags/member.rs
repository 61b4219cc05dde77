//! One object in view, and its tag over time.

use super::TagBox;
use super::rules::{FADE, SIDE, SWEEP_PATIENCE};
use crate::Rect;
use crate::tracks::fade::Fade;
use glam::Vec2;
use serde::{Deserialize, Serialize};

/// Seconds over which an object's velocity is averaged.
const SMOOTHING: f32 = 0.2;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Member {
    pub seen: TagBox,
    /// In pixels a second, without what the camera adds.
    pub velocity: Vec2,
    pub rect: Rect,
    /// It has a place while it is wanted. Without one, it fades out where it is.
    pub fade: Fade,
    /// Whether it has just come into view, and shows at once if there is room.
    pub is_new: bool,
}

impl Member {
    pub fn new(mut seen: TagBox) -> Self {
        // One that is not a number is the lowest, and -0 is 0.
        seen.tracked.priority = seen.tracked.priority.max(f32::NEG_INFINITY) + 0.0;
        let mut fade = Fade::HIDDEN;
        fade.go_for(0.0, &FADE);
        Self { seen, velocity: Vec2::ZERO, rect: home(&seen), fade, is_new: true }
    }

    pub fn id(&self) -> u64 {
        self.seen.tracked.id
    }

    /// Takes over from itself `dt` seconds `before`.
    pub fn follow(&mut self, before: &Self, dt: f32) {
        let step = self.seen.tracked.rect.centre - before.seen.tracked.rect.centre;
        self.velocity = before.velocity;
        if dt > 0.0 {
            self.velocity = self.velocity.lerp((step - self.seen.carried) / dt, (dt / SMOOTHING).min(1.0));
        }
        self.fade = before.fade;
        self.is_new = false;
        if self.fade.wanted || self.fade.opacity > 0.0 {
            self.rect = before.rect.shifted(step);
        }
    }

    /// Whether it is time that it looked for a place.
    pub fn is_due(&self) -> bool {
        !self.seen.hidden && self.fade.may_return(&FADE)
    }

    /// Takes a place.
    pub fn enter(&mut self) {
        self.fade.come();
        if self.is_new {
            self.fade.opacity = 1.0;
        }
    }

    /// Looks again in about `seconds`. Ids spread the looks over the frames.
    pub fn put_off(&mut self, seconds: f32) {
        self.fade.go_for(seconds * (0.5 + (self.id() % 17) as f32 / 16.0), &FADE);
    }

    /// Lets `dt` seconds pass, in which it may have been in a more important one's way.
    pub fn pass(&mut self, is_blocked: bool, is_swept: bool, dt: f32) {
        let patience = if is_blocked && is_swept { SWEEP_PATIENCE } else { 1.0 };
        self.fade.note(is_blocked, dt / patience, &FADE);
        self.fade.blend(self.fade.wanted && !self.seen.hidden, dt, &FADE);
        if self.fade.wanted && self.seen.hidden && self.fade.opacity == 0.0 {
            self.fade.go_for(0.0, &FADE);
        }
    }
}

/// Where a tag stands if nothing moves it.
pub(super) fn home(seen: &TagBox) -> Rect {
    let size = seen.tracked.label_size.max(Vec2::ZERO);
    Rect { centre: SIDE.place(&seen.tracked.rect, size), half: size / 2.0 }
}
