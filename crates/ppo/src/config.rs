use crate::Error;
use serde::{Deserialize, Serialize};

/// PPO's settings. A step is one agent's decision.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Config {
    /// Steps in the whole run. The last rollout may go past it.
    pub steps: u64,
    /// Environments that run side by side.
    pub environments: usize,
    /// Decisions that each takes per rollout.
    pub rollout: usize,
    /// Passes over each rollout.
    pub epochs: usize,
    /// Steps per gradient update.
    pub minibatch: usize,
    /// The discount, γ.
    pub gamma: f32,
    /// GAE's λ.
    pub lambda: f32,
    /// How far the probability ratio may go from 1.
    pub clip: f32,
    /// The weight of the critic's squared error.
    pub value_weight: f32,
    /// The weight of the entropy bonus. For categorical actions it falls linearly to zero over the run, like
    /// the rate. For Gaussian ones it is constant, and matters only if deviations are learned.
    pub entropy_weight: f32,
    /// The greatest norm of all gradients together.
    pub max_gradient_norm: f32,
    /// The learning rate at its peak. It falls linearly to zero.
    pub rate: f32,
    /// The share of the run over which the rate first rises.
    pub warm_up: f32,
    /// The log of Gaussian actions' standard deviation at the start and at the end; linear in between.
    pub log_deviation: [f32; 2],
    /// Whether the model's own log deviations are added to that schedule. Categorical actions use neither.
    pub learn_deviation: bool,
}

impl Config {
    /// Checks that every setting can be used.
    pub fn validate(&self) -> Result<(), Error> {
        let decisions = self.environments.saturating_mul(self.rollout);
        count_within("steps", self.steps, 1.0, 1e15)?;
        count_within("environments", self.environments as u64, 1.0, 4096.0)?;
        count_within("rollout", self.rollout as u64, 1.0, 16384.0)?;
        count_within("environments × ppo.rollout", decisions as u64, 1.0, 262_144.0)?;
        count_within("epochs", self.epochs as u64, 1.0, 1000.0)?;
        count_within("minibatch", self.minibatch as u64, 2.0, 1e7)?;
        within("gamma", self.gamma, 0.0, 1.0)?;
        within("lambda", self.lambda, 0.0, 1.0)?;
        within("clip", self.clip, 1e-6, 10.0)?;
        within("value_weight", self.value_weight, 0.0, 1e6)?;
        within("entropy_weight", self.entropy_weight, 0.0, 1e6)?;
        within("max_gradient_norm", self.max_gradient_norm, 1e-9, 1e9)?;
        within("rate", self.rate, 0.0, 1e6)?;
        within("warm_up", self.warm_up, 0.0, 1.0)?;
        for log_deviation in self.log_deviation {
            within("log_deviation", log_deviation, -10.0, 3.0)?;
        }
        Ok(())
    }

    /// The schedule's log deviation when the share `progress` of the run is done.
    pub(crate) fn log_deviation_at(&self, progress: f32) -> f32 {
        let [first, last] = self.log_deviation;
        first + (last - first) * progress
    }

    /// Adam's rate for the rollout that takes the run from `before` to `after`, as shares of its length.
    pub(crate) fn rate_between(&self, before: f32, after: f32) -> f32 {
        let warmth = if after < self.warm_up { after / self.warm_up } else { 1.0 };
        self.rate * warmth * (1.0 - before)
    }
}

fn within(key: &'static str, value: f32, least: f64, most: f64) -> Result<(), Error> {
    if (least..=most).contains(&f64::from(value)) {
        return Ok(());
    }
    Err(Error::Setting { key, value: value.to_string(), least, most })
}

fn count_within(key: &'static str, count: u64, least: f64, most: f64) -> Result<(), Error> {
    if (least..=most).contains(&(count as f64)) {
        return Ok(());
    }
    Err(Error::Setting { key, value: count.to_string(), least, most })
}
