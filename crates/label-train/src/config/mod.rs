mod settings;

pub use settings::Settings;

use crate::{Augment, Error, Lessons, Stored};
use label_data::{Framing, Reading, Setup, Source, Store};
use label_env::{
    Control, InvalidSetting, Kind, Observation, Reward, TracksConfig, View, WorldConfig, within,
};
use label_place::{Architecture, Policy, PolicyError, Provenance};
use serde::{Deserialize, Serialize};

/// All that decides a run's result. `configs/default.toml` explains each key.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Config {
    /// The format's version.
    pub version: u64,
    /// What the policy places labels on.
    pub kind: Kind,
    /// The names or paths of the datasets.
    pub datasets: Vec<String>,
    /// Where all random numbers come from.
    pub seed: u64,
    /// How often in a run the policy is judged and the run is saved.
    pub validations: u64,
    /// The policy whose weights the run starts with: `shipped`, a path, or empty for none.
    pub start_from: String,
    /// How long an action is held in training.
    pub step_seconds: f32,
    /// Whether `view` is used as it is, or fitted to each dataset.
    pub framing: Framing,
    /// How files are read.
    pub input: Reading,
    /// The learner.
    pub ppo: ppo::Config,
    /// The curriculum on the number of labels.
    pub curriculum: Lessons,
    /// The network.
    pub network: Architecture,
    /// What labels observe.
    pub observation: Observation,
    /// How actions move them.
    pub control: Control,
    /// What they are rewarded for.
    pub reward: Reward,
    /// How scenes are varied.
    pub augment: Augment,
    /// Sizes and limits of motion.
    pub world: WorldConfig,
    /// How labels keep to their boxes.
    pub tracks: TracksConfig,
    /// The camera.
    pub view: View,
}

impl Config {
    /// The format version that is written, and the newest that is read.
    pub const VERSION: u64 = 1;

    /// The config as a file that gives the same run again.
    pub fn to_toml(&self) -> String {
        toml::to_string(self).unwrap_or_default()
    }

    /// Its view and world.
    pub fn setup(&self) -> Setup {
        Setup { view: self.view, world: self.world }
    }

    /// Opens its datasets. While a large file is read, `progress` is told the share that is done.
    pub fn open_datasets(
        &self,
        store: &Store,
        progress: &dyn Fn(f32),
    ) -> Result<Vec<Source>, label_data::Error> {
        self.datasets.iter().map(|source| Source::open(source, store, &self.input, progress)).collect()
    }

    fn validate(&self) -> Result<(), InvalidSetting> {
        within("the number of datasets", self.datasets.len(), 1..=1000)?;
        within("validations", self.validations, 1..=10_000)?;
        within("curriculum.last_from", self.curriculum.last_from, 0.0..=1.0)?;
        for &labels in &self.curriculum.labels {
            within("curriculum.labels", labels, 1..=1_000_000)?;
        }
        within("step_seconds", self.step_seconds, 0.001..=1.0)?;
        self.input.validate()?;
        self.network.validate()?;
        self.observation.validate(self.kind)?;
        self.control.validate()?;
        self.reward.validate()?;
        self.augment.validate()?;
        self.world.validate()?;
        self.tracks.validate()?;
        self.view.validate()
    }

    /// The weights that `start_from` names, if any.
    pub(crate) fn first_weights(&self) -> Result<Option<Vec<f32>>, Error> {
        let policy = match self.start_from.as_str() {
            "" => return Ok(None),
            "shipped" => Policy::shipped(self.kind),
            path => Stored::open(path.as_ref())?.policy,
        };
        if (policy.architecture(), policy.observation()) != (&self.network, &self.observation) {
            let cause = format!(
                "[network] and [observation] must be as in that policy: {:?}, {:?}",
                policy.architecture(),
                policy.observation()
            );
            return Err(Error::Config { origin: format!("start_from = {}", self.start_from), cause });
        }
        Ok(Some(policy.tensors().flat_map(|(_, _, values)| values).copied().collect()))
    }

    /// The policy that this config's network is with `weights`, after `steps`.
    pub(crate) fn policy(&self, weights: &[f32], steps: u64) -> Result<Policy, PolicyError> {
        let provenance =
            Provenance { datasets: self.datasets.clone(), seed: self.seed, steps, config: self.to_toml() };
        Policy::new(self.kind, self.observation, self.control, self.network, weights, provenance)
    }
}
