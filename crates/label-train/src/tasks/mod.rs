//! What a run learns: labels on things that move, or on still points.

mod augment;
mod curriculum;
mod data;
mod learner;
mod moving;
mod points;
mod validation;

pub use augment::Augment;
pub use curriculum::Lessons;

pub(crate) use data::TrainingData;

use crate::recipe::Learned;
use label_env::{Calmness, Figures, Scene, WorldConfig};
use label_place::Viewer;
use ppo::Environment;

/// Episodes to learn from, and a way to judge what was learned.
pub(crate) trait Task: Sync {
    /// How many lessons its curriculum has.
    fn lessons(&self) -> usize;

    fn environment(&self) -> Box<dyn Environment + '_>;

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
