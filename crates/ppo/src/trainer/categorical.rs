//! Discrete actions: one choice among several, by the softmax of the model's logits.

use super::distribution::{Density, Predicted};
use crate::Config;
use burn::tensor::Tensor;
use rand::{Rng, RngExt};

/// A logit this far from its row's greatest is never drawn and gets no gradient. Its probability is lost in
/// an `f32` sum anyway, and lower ones would fill the backward pass with slow subnormal numbers.
const FLOOR: f32 = -30.0;

/// What a model with categorical actions says about a batch of observations, one row each.
///
/// An action is one number: the index of the chosen column.
pub struct CategoricalPrediction {
    /// A finite logit for each choice. One of -1e9 masks its choice, as long as the row allows another.
    pub logits: Tensor<2>,
    /// The critic's value, in one column.
    pub value: Tensor<2>,
}

impl Predicted for CategoricalPrediction {
    type Density = CategoricalDensity;

    /// No schedule narrows these actions, so the bonus fades instead.
    fn entropy_weight(config: &Config, progress: f32) -> f32 {
        config.entropy_weight * (1.0 - progress)
    }

    fn value(&self) -> Tensor<2> {
        self.value.clone()
    }

    fn action_size(&self) -> usize {
        1
    }

    fn parameters(&self, _: &Config) -> Vec<Tensor<2>> {
        vec![self.logits.clone()]
    }

    fn sample(logits: &[f32], _: &Config, _: f32, rng: &mut impl Rng, actions: &mut Vec<f32>) -> f32 {
        let greatest = logits.iter().copied().fold(f32::MIN, f32::max);
        let relative = logits.iter().map(|logit| logit - greatest);
        let allowed = relative.enumerate().filter(|&(_, logit)| logit > FLOOR);
        let total: f32 = allowed.clone().map(|(_, logit)| logit.exp()).sum();
        let mut rest = rng.random::<f32>() * total;
        // If rounding leaves a rest, the last allowed choice takes it.
        let mut choice = 0;
        for (index, logit) in allowed {
            choice = index;
            rest -= logit.exp();
            if rest < 0.0 {
                break;
            }
        }
        actions.push(choice as f32);
        logits[choice] - greatest - total.ln()
    }

    fn density(&self, _: &Config, _: f32) -> CategoricalDensity {
        let greatest = self.logits.clone().detach().max_dim(1);
        let logits = (self.logits.clone() - greatest).clamp_min(FLOOR);
        let odds = logits.clone().exp();
        let total = odds.clone().sum_dim(1);
        CategoricalDensity { logits, odds, total }
    }
}

pub(crate) struct CategoricalDensity {
    /// Relative to each row's greatest.
    logits: Tensor<2>,
    /// Their exponentials.
    odds: Tensor<2>,
    /// The sum of each row's odds.
    total: Tensor<2>,
}

impl Density for CategoricalDensity {
    fn log_probability(&self, actions: Tensor<2>) -> Tensor<2> {
        self.logits.clone().gather(1, actions.int()) - self.total.clone().log()
    }

    fn entropy(self) -> Tensor<1> {
        let mean_logit = (self.odds * self.logits).sum_dim(1) / self.total.clone();
        (self.total.log() - mean_logit).sum()
    }
}
