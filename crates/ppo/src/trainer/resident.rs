//! Training on a GPU. The weights and Adam's moments are sent once a run, and each observation once. A minibatch
//! sends only its rows' indices and targets, and nothing waits for the device until the update is over.

use super::distribution::Predicted;
use super::rollout::{self, Group, Iteration, Sample};
use super::transfer::{indices, numbers, vector};
use super::update::{Minibatch, Targets, Terms};
use super::weights::{flatten, load};
use super::{Losses, adam};
use crate::{Batch, Environment, Error, Model, Observations, State};
use burn::module::Module;
use burn::tensor::{Device, Tensor};

/// The most numbers in one tensor of a rollout: half of the 128 MiB that every adapter can bind.
const BLOCK: usize = 1 << 24;
/// How many numbers [`Losses`] has.
const LOSSES: usize = 6;

pub(super) struct Resident {
    weights: Tensor<1>,
    moments: [Tensor<1>; 2],
    /// The rollout's rows in the order in which the model was shown them, in blocks of columns.
    observations: Vec<Tensor<2>>,
    /// The update's so far.
    losses: Tensor<1>,
}

impl Resident {
    pub fn new(state: &State, device: &Device) -> Self {
        Self {
            weights: vector(&state.weights, device),
            moments: state.moments.each_ref().map(|moment| vector(moment, device)),
            observations: Vec::new(),
            losses: Tensor::zeros([LOSSES], device),
        }
    }

    /// A copy of `module` with the present weights.
    pub fn model<M: Module>(&self, module: &M) -> M {
        load(module, |range| self.weights.clone().slice(range))
    }

    /// Gives each group a new rollout.
    pub fn collect<P: Predicted>(
        &mut self,
        groups: &mut [Group<impl Environment>],
        iteration: &Iteration<impl Model<P>>,
    ) -> Result<(), Error> {
        let size = iteration.model.observation_size();
        let mut steps = Vec::new();
        rollout::collect(groups, iteration, |observations| {
            steps.push(observations.columns(0..size));
            steps.last().cloned()
        })?;
        if let Some(width) = BLOCK.checked_div(steps.iter().map(|step| step.dims()[0]).sum()) {
            let width = width.max(1);
            let block = |start: usize| {
                let parts = steps.iter().map(|step| step.clone().narrow(1, start, width.min(size - start)));
                Tensor::cat(parts.collect(), 0)
            };
            self.observations = (0..size).step_by(width).map(block).collect();
        }
        Ok(())
    }

    /// Makes update number `count` from one minibatch, whose losses are the `share` of the iteration's.
    pub fn learn<P: Predicted>(
        &mut self,
        iteration: &Iteration<impl Model<P>>,
        samples: &[Sample],
        rate: f32,
        count: u64,
        share: f32,
    ) {
        let config = iteration.config;
        let device = &iteration.device.clone().autodiff();
        let model = load(iteration.model, |range| self.weights.clone().slice(range).autodiff());
        let places = indices(samples.iter().map(Sample::place), iteration.device);
        let blocks = self.observations.iter().map(|block| block.clone().select(0, places.clone()));
        let resident = Some(Tensor::cat(blocks.collect(), 1).autodiff());
        let rows: Vec<_> =
            samples.iter().map(|sample| sample.observation(model.observation_size())).collect();
        let batch = Batch { observations: Observations { rows: &rows, device }, resident };
        let minibatch = Minibatch::new(samples);
        let targets = Targets::new(samples, minibatch, model.action_size(), device);
        let terms = Terms::new(&model, &batch, targets, minibatch, iteration);

        let gradient = Tensor::cat(flatten(&model, Some(terms.gradients)), 0);
        let (gradient, norm) = adam::clip_tensor(gradient, config.max_gradient_norm);
        adam::step_tensors(&mut self.weights, &mut self.moments, gradient, rate, count);

        let change = terms.log_ratio.clone().exp() - 1.0;
        let divergence = (change.clone() - terms.log_ratio).sum();
        let clipped = change.abs().greater_elem(config.clip).float().sum();
        let [policy, entropy, divergence, clipped] =
            [terms.policy, terms.entropy, divergence, clipped].map(|sum| sum / minibatch.choices);
        let losses = vec![policy, terms.value / minibatch.steps, entropy, divergence, clipped, norm];
        self.losses = self.losses.clone() + Tensor::cat(losses, 0) * share;
    }

    /// Ends an update with its one read, which also brings `state` up to date for checkpoints.
    pub fn finish(&mut self, state: &mut State) -> Result<Losses, Error> {
        self.observations.clear();
        let zeros = self.losses.zeros_like();
        let losses = std::mem::replace(&mut self.losses, zeros);
        let [mean, square] = self.moments.clone();
        let all = numbers(Tensor::cat(vec![losses, self.weights.clone(), mean, square], 0))?;
        let short = || Error::Device("it gave back too few numbers".into());
        let (&[policy, value, entropy, approx_kl, clip_fraction, gradient_norm], rest) =
            all.split_first_chunk::<LOSSES>().ok_or_else(short)?;
        let parts = rest.chunks_exact(state.weights.len().max(1));
        for (own, part) in [&mut state.weights].into_iter().chain(&mut state.moments).zip(parts) {
            own.copy_from_slice(part);
        }
        Ok(Losses { policy, value, entropy, approx_kl, clip_fraction, gradient_norm })
    }
}
