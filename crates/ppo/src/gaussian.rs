//! The distribution of actions: independent Gaussians around the model's means.
//!
//! Log probabilities leave out the Gaussian's constant, which cancels in every ratio.

use crate::model::numbers;
use crate::{Config, Error};
use burn::tensor::Tensor;
use rand::{Rng, RngExt};
use rand_distr::StandardNormal;

/// A Gaussian's entropy less its log deviation.
const UNIT_ENTROPY: f32 = 1.418_938_5;

/// What a model says about a batch of observations, one row each.
pub struct Prediction {
    /// The actions' means.
    pub mean: Tensor<2>,
    /// Their log standard deviations, relative to the schedule's. Used only if deviations are learned.
    pub log_deviation: Tensor<2>,
    /// The critic's value, in one column.
    pub value: Tensor<2>,
}

/// How actions spread around their means in one iteration.
#[derive(Clone, Copy)]
pub(crate) struct Gaussian {
    /// The schedule's log deviation.
    scheduled: f32,
    /// Whether the model's own are added to it.
    learned: bool,
}

impl Gaussian {
    /// The one for when the share `progress` of the run is done.
    pub fn at(config: &Config, progress: f32) -> Self {
        let [first, last] = config.log_deviation;
        Self { scheduled: first + (last - first) * progress, learned: config.learn_deviation }
    }

    /// Reads `prediction` back from its device, to draw actions from.
    pub fn sampler(&self, prediction: Prediction) -> Result<Sampler, Error> {
        let [_, width] = prediction.mean.dims();
        let means = numbers(prediction.mean)?;
        let mut log_deviations =
            if self.learned { numbers(prediction.log_deviation)? } else { vec![0.0; means.len()] };
        for log_deviation in &mut log_deviations {
            *log_deviation += self.scheduled;
        }
        Ok(Sampler { width, means, log_deviations })
    }

    /// Keeps `prediction` on its device, for the loss.
    pub fn density(&self, prediction: &Prediction) -> Density {
        let mean = prediction.mean.clone();
        let own =
            if self.learned { prediction.log_deviation.clone() } else { mean.clone().detach().zeros_like() };
        Density { mean, log_deviation: own + self.scheduled }
    }
}

/// The distributions of a batch of rows, as plain numbers.
#[derive(Default)]
pub(crate) struct Sampler {
    /// The numbers in one action.
    width: usize,
    means: Vec<f32>,
    log_deviations: Vec<f32>,
}

impl Sampler {
    /// The numbers that must be finite for it to work.
    pub fn outputs(&self) -> &[f32] {
        &self.means
    }

    /// Appends an action for `row`, and returns its log probability.
    pub fn sample(&self, row: usize, rng: &mut impl Rng, actions: &mut Vec<f32>) -> f32 {
        let mut log_probability = 0.0;
        for index in row * self.width..(row + 1) * self.width {
            let log_deviation = self.log_deviations[index];
            let noise: f32 = rng.sample(StandardNormal);
            actions.push(self.means[index] + noise * log_deviation.exp());
            log_probability -= 0.5 * noise * noise + log_deviation;
        }
        log_probability
    }
}

/// The distributions of a batch of rows, as tensors that track gradients.
pub(crate) struct Density {
    mean: Tensor<2>,
    log_deviation: Tensor<2>,
}

impl Density {
    /// That of each row of `actions`, in one column.
    pub fn log_probability(&self, actions: Tensor<2>) -> Tensor<2> {
        let noise = (actions - self.mean.clone()) * (-self.log_deviation.clone()).exp();
        -(noise.square() * 0.5 + self.log_deviation.clone()).sum_dim(1)
    }

    /// The sum of all rows' entropies.
    pub fn entropy(self) -> Tensor<1> {
        (self.log_deviation + UNIT_ENTROPY).sum()
    }
}
