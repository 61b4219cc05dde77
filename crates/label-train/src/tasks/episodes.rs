//! A config's scenes for another learner: as recorded, or varied as our own training varies them.

use super::TrainingData;
use super::augment::Sample;
use super::moving::{draw, scene_set};
use crate::{Actor, Config, Error};
use label_data::{Dataset, Source, Split};
use label_env::{Kind, Scene};
use label_place::Viewer;

/// The scenes of one split of a config's datasets.
pub struct Episodes {
    config: Config,
    datasets: Vec<Dataset>,
    split: Split,
}

impl Episodes {
    /// On what [`Config::open_datasets`] gave.
    pub fn new(config: Config, sources: Vec<Source>, split: Split) -> Result<Self, Error> {
        if config.kind == Kind::Points || config.actor != Actor::Rl {
            let cause = "an environment is for the actor `rl`, in a world or on tracks".into();
            return Err(Error::Config { origin: "the config".into(), cause });
        }
        Ok(Self { datasets: TrainingData::new(&config, sources)?.moving, config, split })
    }

    /// Its config.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// Each scene as it was recorded, with its viewer.
    pub fn recorded(&self) -> Vec<(&Scene, Viewer)> {
        let sets = self.datasets.iter().map(|dataset| scene_set(&self.config, dataset, self.split));
        sets.flat_map(|set| set.scenes.into_iter().map(move |scene| (scene, set.viewer.clone()))).collect()
    }

    /// A random episode.
    pub fn varied(&self, seed: u64) -> (Scene, Viewer) {
        let sets =
            Vec::from_iter(self.datasets.iter().map(|dataset| scene_set(&self.config, dataset, self.split)));
        let Sample { scene, viewer, seconds, .. } = draw(&self.config, &sets, seed, None);
        (scene.excerpt(0..(seconds * scene.rate) as usize + 1), viewer)
    }

    /// The most tracks that one of those can have.
    pub fn most_tracks(&self) -> usize {
        let most = self.recorded().iter().map(|(scene, _)| scene.tracks.len()).max().unwrap_or(0);
        if self.config.augment.overlays > 0.0 { 3 * most } else { most }
    }
}
