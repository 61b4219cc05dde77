//! The wedge that shows whose a label is, where it touches several boxes.

use super::Annotation;
use glam::Vec2;
use label_env::Rect;

/// A pointer's full length, in heights of a label.
const LENGTH: f32 = 0.45;
/// It starts to grow when another box is this many heights from the label, so it never pops up.
const NEAR: f32 = 0.5;
/// At this many it is full, as the label seems to touch that box's line.
const TOUCHING: f32 = 0.2;
/// How far a label's edge is drawn beyond it, in pixels.
const EDGE: Vec2 = Vec2::splat(1.0);

/// A triangle in a box, whose base lies where the label or its leader meets that box.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pointer {
    base: Vec2,
    tip: Vec2,
}

impl Pointer {
    /// That of `annotation`, if one of `others` is near enough to be taken for its own.
    pub fn among(annotation: &Annotation, others: impl Iterator<Item = Rect>) -> Option<Self> {
        let gap = others.map(|other| annotation.label.gap(&other)).reduce(f32::min)?;
        let share = (NEAR - gap / annotation.label.size().y) / (NEAR - TOUCHING);
        Self::grown(annotation, share.clamp(0.0, 1.0))
    }

    /// The same at `share` of its full length. It leaves most of a small box free.
    pub fn grown(annotation: &Annotation, share: f32) -> Option<Self> {
        let Annotation { object, label, anchor, .. } = *annotation;
        let length = (LENGTH * label.size().min_element()).min(object.half.min_element() * 0.8) * share;
        let inside = object.grown(Vec2::splat(-length)).nearest(anchor);
        let towards = |goal: Vec2| {
            let way = (goal - anchor).try_normalize()?;
            let base = anchor + way * way_out(&label.grown(EDGE), anchor, way);
            let tip = base + way * length;
            (length > 1.0 && object.contains(tip)).then_some(Self { base, tip })
        };
        // A label that lies on its box may leave no room on the shortest way in.
        towards(inside).or_else(|| towards(object.centre))
    }

    /// The base is sunk a little, to leave no seam.
    pub fn corners(self) -> [Vec2; 3] {
        let along = self.tip - self.base;
        let base = self.base - along * 0.25;
        [base + along.perp() * 0.8, self.tip, base - along.perp() * 0.8]
    }
}

/// How far it is from `point` to the edge of `rect`, along `way`. Nothing, from outside.
fn way_out(rect: &Rect, point: Vec2, way: Vec2) -> f32 {
    let room = rect.half - (point - rect.centre) * way.signum();
    if rect.contains(point) { (room / way.abs().max(Vec2::splat(1e-6))).min_element() } else { 0.0 }
}
