//! Continuous actions: independent Gaussians around the model's means.
//!
//! Log probabilities leave out the Gaussian's constant, which cancels in every ratio.

use super::distribution::{Density, Predicted};
use crate::Config;
use burn::tensor::Tensor;
use rand::{Rng, RngExt};
use rand_distr::StandardNormal;

/// A Gaussian's entropy less its log deviation.
const UNIT_ENTROPY: f32 = 1.418_938_5;

/// What a model with Gaussian actions says about a batch of observations, one row each.
pub struct Prediction {
    /// The actions' means.
    pub mean: Tensor<2>,
    /// Their log standard deviations, relative to the schedule's. Used only if deviations are learned.
    pub log_deviation: Tensor<2>,
    /// The critic's value, in one column.
    pub value: Tensor<2>,
}

impl Predicted for Prediction {
    type Density = GaussianDensity;

    fn entropy_weight(config: &Config, _: f32) -> f32 {
        config.entropy_weight
    }

    fn value(&self) -> Tensor<2> {
        self.value.clone()
    }

    fn action_size(&self) -> usize {
        self.mean.dims()[1]
    }

    fn parameters(&self, config: &Config) -> Vec<Tensor<2>> {
        let learned = config.learn_deviation.then(|| self.log_deviation.clone());
        [self.mean.clone()].into_iter().chain(learned).collect()
    }

    fn sample(
        row: &[f32],
        config: &Config,
        progress: f32,
        rng: &mut impl Rng,
        actions: &mut Vec<f32>,
    ) -> f32 {
        let (means, learned) = row.split_at(if config.learn_deviation { row.len() / 2 } else { row.len() });
        let mut log_probability = 0.0;
        for (index, mean) in means.iter().enumerate() {
            let log_deviation = learned.get(index).unwrap_or(&0.0) + config.log_deviation_at(progress);
            let noise: f32 = rng.sample(StandardNormal);
            actions.push(mean + noise * log_deviation.exp());
            log_probability -= 0.5 * noise * noise + log_deviation;
        }
        log_probability
    }

    fn density(&self, config: &Config, progress: f32) -> GaussianDensity {
        let mean = self.mean.clone();
        let own = if config.learn_deviation {
            self.log_deviation.clone()
        } else {
            mean.clone().detach().zeros_like()
        };
        GaussianDensity { mean, log_deviation: own + config.log_deviation_at(progress) }
    }
}

pub(crate) struct GaussianDensity {
    mean: Tensor<2>,
    log_deviation: Tensor<2>,
}

impl Density for GaussianDensity {
    fn log_probability(&self, actions: Tensor<2>) -> Tensor<2> {
        let noise = (actions - self.mean.clone()) * (-self.log_deviation.clone()).exp();
        -(noise.square() * 0.5 + self.log_deviation.clone()).sum_dim(1)
    }

    fn entropy(self) -> Tensor<1> {
        (self.log_deviation + UNIT_ENTROPY).sum()
    }
}
