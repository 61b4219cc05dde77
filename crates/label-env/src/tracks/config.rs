use crate::{InvalidSetting, within};
use serde::{Deserialize, Serialize};

/// How labels keep to their boxes. Lengths are in label heights unless they say otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct TracksConfig {
    /// The greatest gap between a label and its box; 0 means touching.
    pub reach: f32,
    /// The offset's greatest speed on each axis, per second.
    pub max_speed: f32,
    /// Its greatest acceleration.
    pub max_acceleration: f32,
    /// The distance to keep between labels' centres, in pixels, so that they are easy to click.
    pub least_distance: f32,
    /// Seconds for which the label of a box that has gone is remembered.
    pub memory: f32,
    /// Whether a label fades out when there is no room for it.
    pub fade: bool,
}

impl Default for TracksConfig {
    fn default() -> Self {
        Self {
            reach: 4.0,
            max_speed: 6.0,
            max_acceleration: 45.0,
            least_distance: 0.0,
            memory: 2.0,
            fade: true,
        }
    }
}

impl TracksConfig {
    /// The length that methods measure in, in label heights: as in the standard world.
    #[doc(hidden)]
    pub const UNIT: f32 = 2.4;

    /// Checks that every setting can be used.
    pub fn validate(&self) -> Result<(), InvalidSetting> {
        within("tracks.reach", self.reach, 0.0..=1000.0)?;
        within("tracks.max_speed", self.max_speed, 1e-3..=1e6)?;
        within("tracks.max_acceleration", self.max_acceleration, 1e-3..=1e6)?;
        within("tracks.least_distance", self.least_distance, 0.0..=1e6)?;
        within("tracks.memory", self.memory, 0.0..=3600.0)
    }
}
