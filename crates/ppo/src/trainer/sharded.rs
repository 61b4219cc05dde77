//! Training on a CPU. Each thread takes a group of environments, or a shard of a minibatch.

use super::distribution::Predicted;
use super::rollout::{self, Group, Iteration, Sample};
use super::transfer::numbers;
use super::update::{Minibatch, Targets, Terms, even_size};
use super::{Losses, adam};
use crate::{Environment, Error, Model, Observations, State, gradients_of, with_weights};
use rayon::prelude::*;

/// Steps that one thread takes at a time: few enough for their activations to stay in its cache.
const SHARD: usize = 512;

/// Gives each group a new rollout. Of several errors, the first group's is returned.
pub(super) fn collect<P: Predicted>(
    groups: &mut [Group<impl Environment>],
    iteration: &Iteration<impl Model<P>>,
) -> Result<(), Error> {
    let results: Vec<_> =
        groups.par_chunks_mut(1).map(|group| rollout::collect(group, iteration, |_| None)).collect();
    results.into_iter().collect()
}

/// Updates the weights by one minibatch. Shards are summed in order, whichever thread made them.
pub(super) fn learn<P: Predicted>(
    state: &mut State,
    iteration: &Iteration<impl Model<P>>,
    samples: &[Sample],
    rate: f32,
) -> Result<Losses, Error> {
    let minibatch = Minibatch::new(samples);
    let shards = samples.par_chunks(even_size(samples.len(), SHARD));
    let results: Result<Vec<_>, _> =
        shards.map(|shard| gradient(&state.weights, iteration, shard, minibatch)).collect();
    let mut shards = results?.into_iter();
    let (mut gradient, mut losses) = shards.next().unwrap_or_default();
    for (part, part_losses) in shards {
        for (sum, value) in gradient.iter_mut().zip(part) {
            *sum += value;
        }
        losses.add(&part_losses, 1.0);
    }
    losses.gradient_norm = adam::clip_norm(&mut gradient, iteration.config.max_gradient_norm);
    losses.check(iteration.step)?;
    adam::step(&mut state.weights, &mut state.moments, &gradient, rate, state.updates);
    Ok(losses)
}

/// These samples' part in the means over their minibatch.
fn gradient<P: Predicted>(
    weights: &[f32],
    iteration: &Iteration<impl Model<P>>,
    samples: &[Sample],
    minibatch: Minibatch,
) -> Result<(Vec<f32>, Losses), Error> {
    let Minibatch { steps, choices, .. } = minibatch;
    let device = &iteration.device.clone().autodiff();
    let model = with_weights(iteration.model, weights, device);
    let rows: Vec<_> = samples.iter().map(|sample| sample.observation(model.observation_size())).collect();
    let batch = Observations { rows: &rows, device }.into();
    let targets = Targets::new(samples, minibatch, model.action_size(), device);
    let terms = Terms::new(&model, &batch, targets, minibatch, iteration);

    let mean = |sum, count: f32| numbers(sum).map(|sum| sum[0] / count);
    let mut losses = Losses {
        policy: mean(terms.policy, choices)?,
        value: mean(terms.value, steps)?,
        entropy: mean(terms.entropy, choices)?,
        ..Losses::default()
    };
    for log_ratio in numbers(terms.log_ratio)? {
        let change = log_ratio.exp() - 1.0;
        losses.approx_kl += (change - log_ratio) / choices;
        losses.clip_fraction += f32::from(u8::from(change.abs() > iteration.config.clip)) / choices;
    }
    Ok((gradients_of(&model, terms.gradients)?, losses))
}
