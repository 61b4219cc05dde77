//! What a run trains: a config, and the parts that a program puts in place of ours.

mod learned;
#[cfg(feature = "train")]
mod network;

#[cfg(feature = "train")]
pub use network::{Blueprint, Output};

pub(crate) use learned::Learned;

use crate::{Config, Error};
use label_env::{Brake, Control, Kind, LabelFrame, Observe};
use label_place::{Acting, Agent, Forecaster};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

type RewardFn = dyn Fn(&LabelFrame) -> f32 + Send + Sync;

/// A config, with any of an observation, a reward and a network of your own. All else in a run stays as it is.
///
/// Each part has a name, which the run's config keeps under `[own]`. A run resumes and opens only with parts of
/// the same names, so give a part a new name when you change what it means.
#[derive(Clone)]
pub struct Recipe {
    pub(crate) config: Config,
    /// Once a run has trained it.
    pub(crate) forecaster: Option<Forecaster>,
    observation: Option<Arc<dyn Observe>>,
    reward: Option<Arc<RewardFn>>,
    #[cfg(feature = "train")]
    network: Option<Arc<dyn network::Build>>,
}

// Its parts are only ever read, so a panic leaves none half changed.
impl UnwindSafe for Recipe {}
impl RefUnwindSafe for Recipe {}

impl std::fmt::Debug for Recipe {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("Recipe").field("config", &self.config).finish_non_exhaustive()
    }
}

impl Recipe {
    /// Our observation, reward and network, as `config` has them.
    pub fn new(config: Config) -> Self {
        Self {
            config,
            forecaster: None,
            observation: None,
            reward: None,
            #[cfg(feature = "train")]
            network: None,
        }
    }

    /// Labels observe this, in place of `[observation]`.
    pub fn with_observation(mut self, name: &str, observation: impl Observe + 'static) -> Self {
        self.config.name_part(|own| &mut own.observation, name);
        Self { observation: Some(Arc::new(observation)), ..self }
    }

    /// A label earns this in each frame, in place of `[reward]`, `[calm]` and `[clarity]`. A step's reward is the
    /// mean over its frames. It also judges the policy on the validation scenes.
    pub fn with_reward(
        mut self,
        name: &str,
        reward: impl Fn(&LabelFrame) -> f32 + Send + Sync + 'static,
    ) -> Self {
        self.config.name_part(|own| &mut own.reward, name);
        Self { reward: Some(Arc::new(reward)), ..self }
    }

    /// Its config.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// How labels observe and act, if those that steer decide every `interval` seconds.
    pub(crate) fn agent(&self, interval: f32) -> Agent<'_> {
        let config = &self.config;
        let brake = config.brake.then_some(Brake { dead_zone: config.control.dead_zone });
        let steering = Acting::Steering(Control { interval, ..config.control }, brake);
        Agent {
            observation: self.observation.as_deref().unwrap_or(&config.observation),
            acting: config
                .search
                .as_ref()
                .map_or(steering, |search| Acting::Guided(search, self.forecaster.as_ref())),
        }
    }

    pub(crate) fn reward(&self, frame: &LabelFrame) -> f32 {
        self.reward.as_ref().map_or_else(|| self.config.prices().of(frame), |reward| reward(frame))
    }

    /// Checks that it has the parts that its config names, and that they can be used.
    pub(crate) fn check(&self) -> Result<(), Error> {
        let own = &self.config.own;
        let parts = [
            ("observation", &own.observation, self.observation.is_some()),
            ("reward", &own.reward, self.reward.is_some()),
            #[cfg(feature = "train")]
            ("network", &own.network, self.network.is_some()),
        ];
        for (part, name, is_given) in parts {
            let refuse = |cause: &str| Err(Error::Part { part, name: name.clone(), cause: cause.into() });
            if !name.is_empty() && !is_given {
                return refuse("is a part of the program that wrote this config, and only that can run it");
            }
            if is_given && part != "network" && self.config.kind == Kind::Points {
                return refuse("is for labels that move; on points, only the network can be replaced");
            }
            if part == "observation" && self.observation.as_ref().is_some_and(|own| own.shape().own == 0) {
                return refuse("must give a label at least one number of its own");
            }
        }
        Ok(())
    }
}
