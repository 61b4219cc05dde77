//! The reward's weights, as the three sections of a config have them.

use super::{LabelFrame, Prices};
use crate::setting::is_zero;
use crate::{Board, InvalidSetting, Label, within};
use glam::Vec2;
use serde::{Deserialize, Serialize};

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
        Prices { reward: *self, ..Prices::default() }.of(&LabelFrame::new(board, index, dt, action))
    }
}

/// What a [`Reward`] also charges for restlessness, in overlaps. The default is nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Calm {
    /// For moving at all.
    pub moving: f32,
    /// Per reach a second squared of the offset's acceleration.
    pub accel: f32,
}

impl Calm {
    /// Checks that every setting can be used.
    pub fn validate(&self) -> Result<(), InvalidSetting> {
        within("calm.moving", self.moving, 0.0..=1e6)?;
        within("calm.accel", self.accel, 0.0..=1e6)
    }

    /// What `label` pays for the last frame.
    pub fn cost(&self, label: &Label) -> f32 {
        super::restlessness(self, label).iter().sum()
    }
}

/// What a [`Reward`] also charges among boxes, in overlaps. The default is nothing.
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
    /// For hiding one whole box. A part of it costs that part. Above zero, merely touching one costs nothing.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub buried: f32,
}

impl Clarity {
    /// Checks that every setting can be used.
    pub fn validate(&self) -> Result<(), InvalidSetting> {
        let weights = [
            ("astray", self.astray),
            ("pierced", self.pierced),
            ("gap", self.gap),
            ("side", self.side),
            ("buried", self.buried),
        ];
        weights.into_iter().try_for_each(|(key, weight)| within(&format!("clarity.{key}"), weight, 0.0..=1e6))
    }

    /// What the label at `index` pays for this frame.
    pub fn cost(&self, board: &Board, index: usize) -> f32 {
        super::ambiguity(self, board, index).iter().sum()
    }
}
