mod actor;
mod defaults;
mod effects;
mod forecasting;
mod keys;
mod own;
mod settings;

pub use actor::Actor;
pub use forecasting::Forecasting;
pub use own::OwnParts;
pub use settings::Settings;

use crate::{Augment, Lessons, Rough};
use label_data::{Framing, Reading, Setup, Source, Store};
use label_env::{
    Calm, Clarity, Control, InvalidSetting, Kind, Observation, Prices, Reward, Search, TracksConfig, View,
    WorldConfig, within,
};
use label_place::{Architecture, Policy, PolicyError, Provenance, Steer};
use serde::{Deserialize, Serialize};

/// All that decides a run's result. `configs/default.toml` explains each key.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Config {
    /// The format's version: the oldest that can hold it.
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
    /// Which kind of policy is trained.
    #[serde(default, skip_serializing_if = "is_default")]
    pub actor: Actor,
    /// The search that guides it; none for another actor.
    #[serde(default, skip_serializing_if = "is_default")]
    pub search: Option<Search>,
    /// What restlessness costs, besides `reward`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub calm: Calm,
    /// Whether an action in the dead zone stops a label, which otherwise coasts.
    #[serde(default, skip_serializing_if = "is_default")]
    pub brake: bool,
    /// What a label on tracks pays for not being plainly its box's, besides `reward`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub clarity: Clarity,
    /// The parts that a program has put in place of ours.
    #[serde(default, skip_serializing_if = "is_default")]
    pub own: OwnParts,
    /// A guided policy's forecaster; none for the hand-written forecast.
    #[serde(default, skip_serializing_if = "is_default")]
    pub forecaster: Option<Forecasting>,
    /// The errors that training adds to positions, if any.
    #[serde(default, skip_serializing_if = "is_default")]
    pub rough: Option<Rough>,
}

/// What a later version added is left out if it is not used, so that an earlier release opens such a run too.
fn is_default<T: Default + PartialEq>(part: &T) -> bool {
    *part == T::default()
}

impl Config {
    /// The newest format version that is read.
    pub const VERSION: u64 = 3;

    /// The config as a file that gives the same run again.
    pub fn to_toml(&self) -> String {
        let is_early = self.version < defaults::CALM_VERSION;
        if self.actor == Actor::Rl && is_early {
            return toml::to_string(self).unwrap_or_default();
        }
        let mut table = keys::table_of(self);
        // From this version on, a key that is left out need not be plain.
        for (key, value) in defaults::plain().into_iter().filter(|_| !is_early) {
            keys::add(&mut table, &key, value);
        }
        for key in self.actor.unused() {
            keys::remove(&mut table, key);
        }
        table.to_string()
    }

    fn oldest_version(&self) -> u64 {
        let has_new_prices =
            self.search.is_some_and(|search| search.needs_version_3()) || self.clarity.buried != 0.0;
        if !is_default(&self.own) || self.forecaster.is_some() || self.rough.is_some() || has_new_prices {
            3
        } else if is_default(&self.actor)
            && is_default(&self.calm)
            && is_default(&self.clarity)
            && !self.brake
        {
            1
        } else {
            2
        }
    }

    /// Notes that `part` is a program's own.
    pub(crate) fn name_part(&mut self, part: fn(&mut OwnParts) -> &mut String, name: &str) {
        *part(&mut self.own) = if name.is_empty() { "unnamed" } else { name }.into();
        self.version = self.oldest_version();
    }

    /// Seconds between decisions in training.
    pub(crate) fn interval(&self) -> f32 {
        self.search.map_or(self.step_seconds, |search| search.interval)
    }

    /// Its reward, which `[reward]`, `[calm]` and `[clarity]` make together.
    pub fn prices(&self) -> Prices {
        Prices::new(self.reward, self.calm, self.clarity)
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
        if self.brake {
            self.observation.validate_for_brake()?;
        }
        self.control.validate()?;
        self.reward.validate()?;
        self.calm.validate()?;
        self.clarity.validate()?;
        self.validate_for_kind()?;
        self.search.iter().try_for_each(|search| search.validate("search"))?;
        self.forecaster.iter().try_for_each(Forecasting::validate)?;
        self.rough.iter().try_for_each(Rough::validate)?;
        self.augment.validate()?;
        self.world.validate()?;
        self.tracks.validate()?;
        self.view.validate()
    }

    fn validate_for_kind(&self) -> Result<(), InvalidSetting> {
        let refuse = |key: &str, value: String, wanted: &str| {
            Err(InvalidSetting { key: key.into(), value, wanted: format!("{wanted} for {}", self.kind) })
        };
        if self.search.is_some_and(|search| !search.serves(self.kind)) {
            return refuse("actor", self.actor.to_string(), "rl");
        }
        if self.kind != Kind::Tracks && !is_default(&self.clarity) {
            return refuse("clarity", "set".into(), "left out");
        }
        if self.kind == Kind::Points && !is_default(&self.calm) {
            return refuse("calm", "set".into(), "left out");
        }
        Ok(())
    }

    /// The policy that this config's network is with `weights`, after `steps`. It has no forecaster yet.
    pub(crate) fn policy(&self, weights: &[f32], steps: u64) -> Result<Policy, PolicyError> {
        let provenance =
            Provenance { datasets: self.datasets.clone(), seed: self.seed, steps, config: self.to_toml() };
        let Self { kind, observation, control, network, .. } = *self;
        let Some(search) = self.search else {
            let policy = Policy::new(kind, observation, control, network, weights, provenance)?;
            return if self.brake { policy.with_brake() } else { Ok(policy) };
        };
        let control = Control { interval: search.interval, dead_zone: 0.0, homing: false };
        Policy::guided(kind, observation, control, network, search, weights, provenance)
    }
}
