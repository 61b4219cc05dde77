//! Whether a label is plainly its box's.

use crate::{Board, InvalidSetting, Rect, Segment, within};
use glam::Vec2;
use serde::{Deserialize, Serialize};

/// A label can be astray from this many label heights off its box.
pub(super) const ASTRAY_FROM: f32 = 0.5;
/// Being off its preferred place counts this much for each label height, up to 1.
pub(super) const NEAR_SIDE: f32 = 1.0;
/// And this much more without end, which leads a label back round a large box.
pub(super) const FAR_SIDE: f32 = 0.3;
/// A leader pierces a label if it runs deeper than this many pixels.
const INSET: f32 = 0.5;

/// Whether `label` is well off its `own` box, and nearer to `other`.
pub(super) fn is_astray(label: &Rect, own: &Rect, other: &Rect) -> bool {
    let gap = label.gap(own);
    gap > ASTRAY_FROM * label.size().y && label.gap(other) < gap
}

/// Whether the visible part of the leader between `label` and its `own` box runs through the label `other`.
pub(super) fn pierces(label: &Rect, own: &Rect, other: &Rect) -> bool {
    let foot = own.nearest(label.centre);
    Segment(foot, label.nearest(foot)).enters(&other.grown(Vec2::splat(-INSET)))
}

/// What a [`Reward`](crate::Reward) also charges among boxes, in overlaps. The default is nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Clarity {
    /// For being nearer to another box than to its own.
    pub astray: f32,
    /// For each leader that runs through it, and each label that its own runs through.
    pub pierced: f32,
    /// Per label height of gap to its box.
    pub gap: f32,
    /// For leaving its preferred place.
    pub side: f32,
}

impl Clarity {
    /// Checks that every setting can be used.
    pub fn validate(&self) -> Result<(), InvalidSetting> {
        let weights =
            [("astray", self.astray), ("pierced", self.pierced), ("gap", self.gap), ("side", self.side)];
        weights.into_iter().try_for_each(|(key, weight)| within(&format!("clarity.{key}"), weight, 0.0..=1e6))
    }

    /// What the label at `index` pays for this frame.
    pub fn cost(&self, board: &Board, index: usize) -> f32 {
        if *self == Self::default() {
            return 0.0;
        }
        let label = &board.labels()[index];
        let own = &board.picture().items()[index];
        let height = own.label.size().y;
        let gap = label.limits.room.strain(label.offset).length();
        let mut astray = false;
        let mut piercings = 0;
        board.picture().within(&own.label.grown(Vec2::splat(gap + 1.0)), |other_index, other| {
            if other_index != index {
                astray |= is_astray(&own.label, &own.object, &other.object);
                piercings += u32::from(other.shown && pierces(&own.label, &own.object, &other.label));
                piercings += u32::from(other.shown && pierces(&other.label, &other.object, &own.label));
            }
        });
        let away = label.offset.distance(label.preferred) / height;
        let aside = (away * NEAR_SIDE).min(1.0) + away * FAR_SIDE;
        self.astray * f32::from(astray)
            + self.pierced * piercings as f32
            + self.gap * gap / height
            + self.side * aside
    }
}
