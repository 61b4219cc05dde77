//! Earlier names, kept so that released programs still build.

use crate::{Dataset, Framing, PointSet, Setup};

/// The earlier name of [`PointSet`].
#[deprecated(note = "renamed to `PointSet`")]
pub type Sheet = PointSet;

/// The earlier name of [`Setup`].
#[deprecated(note = "renamed to `Setup`")]
pub type Stage = Setup;

impl Dataset {
    /// The earlier name of [`Dataset::to_tracks`].
    #[deprecated(note = "renamed to `to_tracks`")]
    pub fn filmed(&self, takes: usize) -> Dataset {
        self.to_tracks(takes)
    }

    /// The earlier name of [`Dataset::setup`].
    #[deprecated(note = "renamed to `setup`")]
    pub fn stage(&self, given: &Setup, framing: Framing) -> Setup {
        self.setup(given, framing)
    }
}
