use crate::{InvalidSetting, Label, within};
use serde::{Deserialize, Serialize};

/// A label counts as moving in full from this many reaches a second.
const MOVING: f32 = 0.12;

/// What a [`Reward`](crate::Reward) also charges for restlessness, in overlaps. The default is nothing.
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
        let reach = label.limits.unit;
        let speed = label.pace.unwrap_or_default().length() / reach;
        self.moving * (speed / MOVING).min(1.0) + self.accel * label.accel.unwrap_or(0.0) / reach
    }
}
