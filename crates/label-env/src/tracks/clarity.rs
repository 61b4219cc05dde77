//! Whether a label is plainly its box's.

use crate::{Rect, Segment};
use glam::Vec2;

/// A label can be astray from this many label heights off its box.
pub(crate) const ASTRAY_FROM: f32 = 0.5;
/// Being off its preferred place counts this much for each label height, up to 1.
pub(crate) const NEAR_SIDE: f32 = 1.0;
/// And this much more without end, which leads a label back round a large box.
pub(crate) const FAR_SIDE: f32 = 0.3;
/// The least side of a box that can be hidden, in label heights.
const SMALLEST: f32 = 0.3;
/// A leader pierces a label if it runs deeper than this many pixels.
const INSET: f32 = 0.5;

/// What a label may hide of the box `object`. A point or a line counts as a small box.
#[inline(always)]
pub(crate) fn body(object: &Rect, label_height: f32) -> Rect {
    Rect { centre: object.centre, half: object.half.max(Vec2::splat(SMALLEST * label_height / 2.0)) }
}

/// The share of `body` that `label` hides.
pub(crate) fn hidden_share(label: &Rect, body: &Rect) -> f32 {
    let hidden = label.shared_size(body).max(Vec2::ZERO).element_product();
    if hidden > 0.0 { hidden / body.area() } else { 0.0 }
}

/// Whether `label` is well off its `own` box, and nearer to `other`.
pub(crate) fn is_astray(label: &Rect, own: &Rect, other: &Rect) -> bool {
    let gap = label.gap(own);
    gap > ASTRAY_FROM * label.size().y && label.gap(other) < gap
}

/// Whether the visible part of the leader between `label` and its `own` box runs through the label `other`.
pub(crate) fn pierces(label: &Rect, own: &Rect, other: &Rect) -> bool {
    let foot = own.nearest(label.centre);
    Segment(foot, label.nearest(foot)).enters(&other.grown(Vec2::splat(-INSET)))
}
