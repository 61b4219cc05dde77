use crate::{Board, InvalidSetting, Picture, Rect, within};
use glam::Vec2;
use serde::{Deserialize, Serialize};

/// A near miss starts where rectangles grown by this factor touch.
const MARGIN: f32 = 1.3;

/// Which formula rewards a label.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum RewardKind {
    /// Minus the weighted sum of what is wrong.
    Weighted,
    /// Section 4.3 of RL-LABEL, which uses none of the weights.
    Paper,
}

/// What a label is rewarded for. Lengths are in reaches, so the weights hold at any scale.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Reward {
    /// Which formula.
    pub kind: RewardKind,
    /// Multiplies the whole sum, which keeps values near 1.
    pub scale: f32,
    /// Per label or object overlapped.
    pub overlap: f32,
    /// Per near miss, growing with how deep the rectangles are in each other's margins.
    pub margin: f32,
    /// Per leader crossed.
    pub crossing: f32,
    /// For being out of view.
    pub off: f32,
    /// Per unit of the offset's speed.
    pub travel: f32,
    /// Per unit by which the label is faster than its object; a gain when it is slower.
    pub dist: f32,
    /// Per unit of the offset, squared.
    pub offset: f32,
}

impl Default for Reward {
    fn default() -> Self {
        Self {
            kind: RewardKind::Weighted,
            scale: 0.3,
            overlap: 1.0,
            margin: 0.02,
            crossing: 1.25,
            off: 0.2,
            travel: 0.008,
            dist: 0.04,
            offset: 0.001,
        }
    }
}

impl Reward {
    /// Checks that every setting can be used.
    pub fn validate(&self) -> Result<(), InvalidSetting> {
        let Self { kind: _, scale, overlap, margin, crossing, off, travel, dist, offset } = *self;
        let weights = [
            ("scale", scale),
            ("overlap", overlap),
            ("margin", margin),
            ("crossing", crossing),
            ("off", off),
            ("travel", travel),
            ("dist", dist),
            ("offset", offset),
        ];
        weights.into_iter().try_for_each(|(key, weight)| within(&format!("reward.{key}"), weight, 0.0..=1e6))
    }

    /// The reward of the label at `index` for the last frame, which took `dt` seconds. `action` is the
    /// one in force, before clipping.
    pub fn of(&self, board: &Board, index: usize, dt: f32, action: Vec2) -> f32 {
        let picture = board.picture();
        let conflicts = picture.conflicts(index);
        let hidden = picture.rules().hiding_cost(conflicts.objects - u32::from(conflicts.own), conflicts.own);
        let overlaps = conflicts.labels as f32 + hidden;
        let crossings = conflicts.crossings as f32;
        if self.kind == RewardKind::Paper {
            return papers_reward(overlaps, crossings, action);
        }
        let label = &board.labels()[index];
        let reach = label.limits.unit;
        let cost = self.overlap * overlaps
            + self.margin * near_misses(picture, index)
            + self.crossing * crossings
            + self.off * f32::from(conflicts.off)
            + (self.travel * label.travel + self.dist * label.extra_path) / (dt * reach)
            + self.offset * (label.limits.room.strain(label.offset) / reach).length_squared();
        -self.scale * cost
    }
}

fn papers_reward(overlaps: f32, crossings: f32, action: Vec2) -> f32 {
    let term = |count: f32| if count > 0.0 { -0.1 * count } else { 0.1 };
    let within_bounds = if action.abs().max_element() <= 1.0 { 0.001 } else { -0.001 };
    term(overlaps) + term(crossings) + within_bounds
}

/// How deep the label at `index` is in the margins of others, summed; touching counts 1.
fn near_misses(picture: &Picture, index: usize) -> f32 {
    let own = &picture.items()[index];
    if !own.visible {
        return 0.0;
    }
    let depth = |rect: &Rect| {
        let apart = own.label.towards(rect).abs().max_element();
        (1.0 - apart / MARGIN).max(0.0) * MARGIN / (MARGIN - 1.0)
    };
    let shuns_objects = picture.rules().shuns_objects();
    let mut misses = 0.0;
    picture.within(&own.label.scaled(2.0 * MARGIN), |other_index, other| {
        if shuns_objects {
            misses += depth(&other.object);
        }
        if other_index != index {
            misses += depth(&other.label);
        }
    });
    misses
}
