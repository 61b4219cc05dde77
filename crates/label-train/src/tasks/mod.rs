//! What a run learns: labels on things that move, or on still points.

mod augment;
mod curriculum;
mod data;
mod episodes;
#[cfg(feature = "train")]
mod examples;
mod learner;
mod moving;
mod points;
mod rough;
mod validation;

pub use augment::Augment;
pub use curriculum::Lessons;
pub use episodes::Episodes;
pub use rough::Rough;

pub(crate) use data::TrainingData;

use crate::recipe::Learned;
use label_env::{Calmness, Figures, Scene, Track, TracksConfig, WorldConfig};
use label_place::{TrackPlacer, Viewer};
use ppo::Environment;

/// Episodes to learn from, and a way to judge what was learned.
pub(crate) trait Task: Sync {
    /// How many lessons its curriculum has.
    fn lessons(&self) -> usize;

    fn environment(&self) -> Box<dyn Environment + '_>;

    /// At most `count` examples for a forecaster; none where nothing moves.
    #[cfg(feature = "train")]
    fn examples(&self, _count: usize, _seed: u64) -> Vec<label_nets::Example> {
        Vec::new()
    }

    /// How `learned` does on what is held out of training.
    fn judge(&self, learned: Learned) -> Result<Score, label_place::Error>;
}

pub(crate) struct Score {
    pub figures: Figures,
    /// None for points.
    pub calmness: Option<Calmness>,
    /// The mean reward of a label in a frame.
    pub reward: f64,
}

/// Some scenes of one dataset, and how they are seen.
struct SceneSet<'a> {
    scenes: Vec<&'a Scene>,
    viewer: Viewer,
    /// What augmentation measures in.
    world: WorldConfig,
}

/// How long a reach is for the label of `track`, or else for a usual one.
fn reach(viewer: &Viewer, track: Option<&Track>) -> f32 {
    let Viewer::World { config, .. } = viewer else {
        let size = track.and_then(|track| track.label_size).unwrap_or(TrackPlacer::USUAL_LABEL);
        return size.y * TracksConfig::UNIT;
    };
    config.reach
}
