use label_env::{InvalidSetting, TracksConfig};
use serde::{Deserialize, Serialize};

/// How tags keep to their objects. Lengths are in tag heights unless they say otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct TagsConfig {
    /// The greatest gap between a tag and its object; 0 means touching.
    pub reach: f32,
    /// How fast a tag may slide beside its object, on each axis, per second.
    pub max_speed: f32,
    /// Its greatest acceleration.
    pub max_acceleration: f32,
    /// The distance to keep between tags' centres, in pixels, so that they are easy to click.
    pub least_distance: f32,
    /// Whether a tag fades out when there is no room for it.
    pub fade: bool,
}

impl Default for TagsConfig {
    fn default() -> Self {
        TracksConfig::default().into()
    }
}

impl From<TracksConfig> for TagsConfig {
    fn from(config: TracksConfig) -> Self {
        let TracksConfig { reach, max_speed, max_acceleration, least_distance, fade, memory: _ } = config;
        Self { reach, max_speed, max_acceleration, least_distance, fade }
    }
}

impl TagsConfig {
    /// Checks that every setting can be used.
    pub fn validate(&self) -> Result<(), InvalidSetting> {
        let renamed =
            |error: InvalidSetting| InvalidSetting { key: error.key.replace("tracks.", "tags."), ..error };
        self.for_tracks().validate().map_err(renamed)
    }

    pub(super) fn for_tracks(&self) -> TracksConfig {
        let Self { reach, max_speed, max_acceleration, least_distance, fade } = *self;
        TracksConfig { reach, max_speed, max_acceleration, least_distance, memory: 0.0, fade }
    }
}
