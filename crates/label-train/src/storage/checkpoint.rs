//! All that resuming needs, in one file, so that one rename saves it whole.

use super::Iteration;
use super::folder::CHECKPOINT;
use crate::{Config, Error, Metrics, Settings};
use label_data::read_bytes;
use label_place::{Forecaster, Policy, PolicyError, TensorFile};
use serde::{Deserialize, Serialize};
use std::path::Path;

/// Its version is its config's, which decides what the weights and actions mean.
const FORMAT: &str = "label-checkpoint";

/// A checkpoint's header has room for this many. A run that has more keeps every other one.
const MOST_ITERATIONS: usize = 200_000;

/// What a run has come to, apart from the learner's own state.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Record {
    /// Tells whether the datasets have changed.
    pub fingerprint: u64,
    pub seconds: f64,
    pub history: Vec<Metrics>,
    /// Earlier releases kept none.
    #[serde(default)]
    pub iterations: Vec<Iteration>,
    /// The row of `history` that `best_weights` earned; none before the first validation.
    pub best: Option<usize>,
    #[serde(skip)]
    pub best_weights: Vec<f32>,
    /// None until it is trained.
    #[serde(skip)]
    pub forecaster: Option<Forecaster>,
}

impl Record {
    pub fn best(&self) -> Option<&Metrics> {
        self.history.get(self.best?)
    }

    /// Adds the validation that `weights` earned, and keeps them if it is the best so far.
    pub fn add(&mut self, metrics: Metrics, weights: &[f32]) {
        if self.best().is_none_or(|best| metrics.validation_reward > best.validation_reward) {
            self.best = Some(self.history.len());
            self.best_weights = weights.to_vec();
        }
        self.history.push(metrics);
    }

    pub fn log(&mut self, iteration: Iteration) {
        if let [start @ Metrics { steps: 0, .. }] = &mut self.history[..]
            && self.iterations.is_empty()
        {
            *start = start.with_diagnostics(&iteration);
        }
        if self.iterations.len() >= MOST_ITERATIONS {
            self.iterations = self.iterations.iter().copied().step_by(2).collect();
        }
        self.iterations.push(iteration);
    }

    /// The best weights so far and their steps, or the present ones if no validation counts yet.
    pub fn best_weights<'a>(&'a self, state: &'a ppo::State) -> (&'a [f32], u64) {
        self.best().map_or((&state.weights, state.steps), |best| (&self.best_weights, best.steps))
    }

    /// Those as a policy.
    pub fn policy(&self, config: &Config, state: &ppo::State) -> Result<Policy, PolicyError> {
        let (weights, steps) = self.best_weights(state);
        Ok(config.policy(weights, steps)?.with_forecaster(self.forecaster.clone()))
    }
}

#[derive(Serialize, Deserialize)]
struct Header {
    config: String,
    record: Record,
    steps: u64,
    updates: u64,
    seed: u64,
    /// Each with how many numbers of the `actions` tensor are its own.
    episodes: Vec<(ppo::Episode, usize)>,
}

pub(crate) struct Checkpoint {
    pub settings: Settings,
    pub record: Record,
    pub state: ppo::State,
}

impl Checkpoint {
    pub fn encode(config: &Config, record: &Record, state: &ppo::State) -> Vec<u8> {
        let ppo::State { steps, updates, seed, .. } = *state;
        let episodes =
            state.episodes.iter().map(|episode| (episode.clone(), episode.actions.len())).collect();
        let header =
            Header { config: config.to_toml(), record: record.clone(), steps, updates, seed, episodes };
        let actions: Vec<f32> = state.episodes.iter().flat_map(|episode| &episode.actions).copied().collect();
        let tensors = [
            ("weights", &state.weights),
            ("adam.mean", &state.moments[0]),
            ("adam.square", &state.moments[1]),
            ("best_weights", &record.best_weights),
            ("actions", &actions),
        ];
        let forecaster = record.forecaster.as_ref().map_or(&[][..], Forecaster::weights);
        let further = config.forecaster.map(|_| ("forecaster", forecaster));
        let tensors = tensors.map(|(name, values)| (name, &values[..])).into_iter().chain(further);
        TensorFile::encode(
            FORMAT,
            config.version,
            &header,
            tensors.map(|(name, values)| (name, [1, values.len()], values)),
        )
    }

    pub fn decode(bytes: &[u8]) -> Result<Self, PolicyError> {
        let (file, Header { config, record, steps, updates, seed, episodes }) =
            TensorFile::decode(bytes, FORMAT, Config::VERSION)?;
        let settings = Settings::default()
            .with_text(&config, "its config")
            .map_err(|error| PolicyError::Damaged(error.to_string()))?;
        let tensor = |name| file.tensor(name, None);
        let actions = tensor("actions")?;
        let mut rest = &actions[..];
        let episodes = episodes.into_iter().map(|(episode, count)| {
            Some(ppo::Episode { actions: rest.split_off(..count)?.to_vec(), ..episode })
        });
        let episodes = episodes
            .collect::<Option<_>>()
            .ok_or(PolicyError::Damaged("tensor `actions` is too short".into()))?;
        let weights = tensor("weights")?;
        let moments = [tensor("adam.mean")?, tensor("adam.square")?];
        let mut record = Record { best_weights: tensor("best_weights")?, ..record };
        if let Some(own) = settings.config().forecaster {
            let weights = tensor("forecaster")?;
            record.forecaster =
                (!weights.is_empty()).then(|| Forecaster::new(own.shape(), &weights)).transpose()?;
        }
        Ok(Self { settings, record, state: ppo::State { steps, updates, seed, weights, moments, episodes } })
    }

    pub fn in_folder(folder: &Path) -> Result<Self, Error> {
        let path = &folder.join(CHECKPOINT);
        Ok(Self::decode(&read_bytes(path)?).map_err(|error| label_data::Error::content(path, error))?)
    }
}
