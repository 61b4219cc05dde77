//! PPO's loss for one minibatch, or for a shard of one.

use super::distribution::{Density, Predicted};
use super::finite;
use super::rollout::{Iteration, Sample};
use super::transfer::matrix;
use crate::{Batch, Error, Model};
use burn::tensor::{Device, Gradients, Tensor};

/// Means over the steps of an update. Those about the actor count only steps that had a choice.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Losses {
    /// Minus the clipped surrogate.
    pub policy: f32,
    /// The critic's squared error.
    pub value: f32,
    /// The entropy of the actions.
    pub entropy: f32,
    /// An estimate of how far the policy has moved since the rollout.
    pub approx_kl: f32,
    /// The share of ratios outside the clip range.
    pub clip_fraction: f32,
    /// The norm of all gradients before clipping.
    pub gradient_norm: f32,
}

impl Losses {
    pub(crate) fn add(&mut self, other: &Losses, share: f32) {
        self.policy += other.policy * share;
        self.value += other.value * share;
        self.entropy += other.entropy * share;
        self.approx_kl += other.approx_kl * share;
        self.clip_fraction += other.clip_fraction * share;
        self.gradient_norm += other.gradient_norm * share;
    }

    pub(crate) fn check(&self, step: u64) -> Result<(), Error> {
        finite(&[self.value], "the value loss", step)?;
        finite(&[self.policy], "the policy loss", step)?;
        finite(&[self.gradient_norm], "the gradient", step)
    }
}

/// What a shard must know of its whole minibatch.
#[derive(Clone, Copy)]
pub(super) struct Minibatch {
    pub steps: f32,
    /// How many of them had a choice; at least 1.
    pub choices: f32,
    /// The mean of those steps' advantages.
    mean: f32,
    /// And their standard deviation.
    deviation: f32,
}

impl Minibatch {
    pub fn new(samples: &[Sample]) -> Self {
        let advantages = samples.iter().filter(|sample| sample.had_choice()).map(|sample| sample.advantage);
        let choices = advantages.clone().count().max(1) as f32;
        let mean = advantages.clone().sum::<f32>() / choices;
        let variance = advantages.map(|advantage| (advantage - mean).powi(2)).sum::<f32>() / choices;
        Self { steps: samples.len() as f32, choices, mean, deviation: variance.sqrt() }
    }

    fn normalised_advantage(&self, sample: &Sample) -> f32 {
        if sample.had_choice() { (sample.advantage - self.mean) / (self.deviation + 1e-8) } else { 0.0 }
    }
}

/// What is known of some samples besides their observations, one row each.
pub(super) struct Targets {
    actions: Tensor<2>,
    log_probability: Tensor<2>,
    advantage: Tensor<2>,
    value: Tensor<2>,
}

impl Targets {
    /// Those of `samples`, which belong to `minibatch`.
    pub fn new(samples: &[Sample], minibatch: Minibatch, action_size: usize, device: &Device) -> Self {
        let actions: Vec<_> = samples.iter().map(|sample| sample.action(action_size)).collect();
        let column = |value: &dyn Fn(&Sample) -> f32| matrix(samples.iter().map(value).collect(), 1, device);
        Self {
            actions: matrix(actions.concat(), action_size, device),
            log_probability: column(&|sample| sample.log_probability()),
            advantage: column(&|sample| minibatch.normalised_advantage(sample)),
            value: column(&|sample| sample.target()),
        }
    }
}

/// The loss's gradient, and its terms as sums over the samples.
pub(super) struct Terms {
    pub gradients: Gradients,
    pub policy: Tensor<1>,
    pub value: Tensor<1>,
    pub entropy: Tensor<1>,
    /// One for each sample.
    pub log_ratio: Tensor<2>,
}

impl Terms {
    /// These samples' part in the loss of `minibatch`. `model` tracks gradients.
    pub fn new<P: Predicted, M: Model<P>>(
        model: &M,
        batch: &Batch,
        targets: Targets,
        minibatch: Minibatch,
        iteration: &Iteration<M>,
    ) -> Self {
        let Iteration { config, progress, .. } = *iteration;
        let Minibatch { steps, choices, .. } = minibatch;
        let prediction = model.predict_batch(batch);
        let density = prediction.density(config, progress);
        let log_ratio = density.log_probability(targets.actions) - targets.log_probability;
        let ratio = log_ratio.clone().exp();
        let clipped = ratio.clone().clamp(1.0 - config.clip, 1.0 + config.clip);
        let policy = -(ratio * targets.advantage.clone()).min_pair(clipped * targets.advantage).sum();
        let value = (prediction.value() - targets.value).square().sum();
        let entropy = density.entropy();
        let entropy_weight = P::entropy_weight(config, progress);
        let value_weight = config.value_weight * (choices / steps);
        let loss = policy.clone() + value.clone() * value_weight - entropy.clone() * entropy_weight;
        let gradients = (loss / choices).backward();
        let [policy, value, entropy] = [policy, value, entropy].map(Tensor::without_autodiff);
        Self { gradients, policy, value, entropy, log_ratio: log_ratio.without_autodiff() }
    }
}

/// The size of the fewest chunks of at most `most` into which `count` things divide evenly; at least 1.
pub(crate) fn even_size(count: usize, most: usize) -> usize {
    let chunks = count.div_ceil(most).max(1);
    count.div_ceil(chunks).max(1)
}
