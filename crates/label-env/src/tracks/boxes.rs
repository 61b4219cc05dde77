//! What goes in and what comes out.

use crate::{Rect, Segment};
use glam::Vec2;
use serde::{Deserialize, Serialize};

/// A box to label, in one frame. A point is a box of no size.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct TrackedBox {
    /// What tells it from others, and recognises it in the next frame.
    pub id: u64,
    /// Where it is, in pixels from the frame's top left corner.
    pub rect: Rect,
    /// Its label's width and height.
    pub label_size: Vec2,
    /// When there is no room, the label with the lower one fades out.
    pub priority: f32,
}

impl TrackedBox {
    /// A box from its left, top, width and height, with priority 0.
    pub fn new(id: u64, [left, top, width, height]: [f32; 4], label_size: impl Into<Vec2>) -> Self {
        Self {
            id,
            rect: Rect::from_corner(Vec2::new(left, top), Vec2::new(width, height)),
            label_size: label_size.into(),
            priority: 0.0,
        }
    }

    /// Whether its numbers are finite and of a size that pixels can have. Any other box counts as absent.
    pub fn is_usable(&self) -> bool {
        [self.rect.centre, self.rect.half, self.label_size]
            .iter()
            .all(|pair| pair.abs().cmplt(Vec2::splat(1e9)).all())
    }

    /// Whether it is usable, and any of it lies in a frame of `size`. One that has left takes its label with it.
    pub fn is_in_frame(&self, size: Vec2) -> bool {
        self.is_usable() && self.rect.gap(&Rect::from_corner(Vec2::ZERO, size)) == 0.0
    }
}

/// Where one box's label goes, in pixels from the frame's top left corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BoxLabel {
    /// Its box's id.
    pub id: u64,
    /// Its box, as given.
    pub object: Rect,
    /// The label.
    pub rect: Rect,
    /// From 0 to 1, as it fades.
    pub opacity: f32,
}

impl BoxLabel {
    /// The label of `tracked` on that box's top left corner; not shown if the box is not usable.
    pub fn on_corner(tracked: &TrackedBox) -> Self {
        let TrackedBox { id, rect: object, label_size, .. } = *tracked;
        if !tracked.is_usable() {
            return Self { id, ..Self::default() };
        }
        Self {
            id,
            object,
            rect: Rect::from_corner(object.min() - Vec2::Y * label_size.y, label_size),
            opacity: 1.0,
        }
    }

    /// Whether it is more there than not.
    pub fn shown(&self) -> bool {
        self.opacity >= 0.5
    }

    /// The line from the nearest point of its box to its centre.
    pub fn leader(&self) -> Segment {
        Segment(self.object.nearest(self.rect.centre), self.rect.centre)
    }
}
