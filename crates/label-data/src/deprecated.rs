//! Earlier names, kept so that released programs still build.

use crate::{Dataset, Error, Framing, PointSet, RecordsFormat, Setup};
use label_env::{Scene, View};
use label_place::{Placer, TrackPlacer, Viewer};
use std::path::Path;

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

impl Dataset {
    /// Places `scenes` of a world as `placer` would, and writes the trace.
    #[deprecated(note = "use `trace`")]
    pub fn write_trace(
        &self,
        scenes: &[&Scene],
        placer: &mut Placer,
        view: &View,
        path: &Path,
        format: RecordsFormat,
    ) -> Result<(), Error> {
        let viewer = Viewer::World { view: *view, config: *placer.world().config() };
        self.trace(scenes, &viewer, placer.method(), path, format)
    }

    /// The same for tracks.
    #[deprecated(note = "use `trace`")]
    pub fn write_box_trace(
        &self,
        scenes: &[&Scene],
        placer: &mut TrackPlacer,
        path: &Path,
        format: RecordsFormat,
    ) -> Result<(), Error> {
        let size = self.frame.unwrap_or_default();
        let viewer = Viewer::Tracks { size, config: *placer.tracks().config(), obstacles: Vec::new() };
        self.trace(scenes, &viewer, placer.method(), path, format)
    }
}
