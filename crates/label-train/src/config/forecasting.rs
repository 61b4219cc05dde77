use label_env::{InvalidSetting, within};
use label_place::ForecasterShape;
use serde::{Deserialize, Serialize};

/// A guided policy's forecaster, and how it is trained before PPO begins.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Forecasting {
    /// How many batches it learns from.
    pub steps: u64,
    /// Adam's rate at its peak.
    pub rate: f32,
    /// Of its two hidden layers.
    pub width: usize,
    /// The share of its expected error by which the search blurs a conflict.
    pub caution: f32,
}

impl Forecasting {
    pub(crate) fn shape(&self) -> ForecasterShape {
        ForecasterShape { width: self.width, caution: self.caution }
    }

    pub(super) fn validate(&self) -> Result<(), InvalidSetting> {
        within("forecaster.rate", self.rate, 1e-9..=1.0)?;
        self.shape().validate()
    }
}
