//! The loop of rollouts and updates, and all else that needs Burn.

mod adam;
mod categorical;
mod distribution;
mod gae;
mod gaussian;
mod model;
mod replay;
mod resident;
mod rollout;
mod sharded;
mod transfer;
mod update;
mod weights;

pub use categorical::CategoricalPrediction;
pub use distribution::Distribution;
pub use gaussian::Prediction;
pub use model::{Batch, Model, Observations};
pub use transfer::Transfers;
pub use update::Losses;
pub use weights::{gradients_of, orthogonal, weights_of, with_weights};

use crate::{Config, Curriculum, Environment, Error, State};
use burn::tensor::Device;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng, seq::SliceRandom};
use resident::Resident;
use rollout::{Group, Iteration, Sample};
use std::marker::PhantomData;
use std::time::{Duration, Instant};
use update::even_size;

/// Environments in one group.
const GROUP: usize = 16;

/// After more rollouts in a row than this without a step, a run would never end.
const MOST_IDLE: usize = 1000;

/// What happened in one iteration.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// Steps in its rollout.
    pub steps: usize,
    /// Their mean reward.
    pub reward: f32,
    /// The share of the returns' variance that the critic foresaw.
    pub explained_variance: f32,
    /// Means over its updates.
    pub losses: Losses,
    /// Adam's rate.
    pub rate: f32,
    /// The lesson of the episodes that it started.
    pub lesson: usize,
    /// Time spent gathering the rollout.
    pub rollout_time: Duration,
    /// Time spent learning from it.
    pub update_time: Duration,
}

/// A training run. `P` is what its model predicts.
pub struct Trainer<M, E, P = Prediction> {
    config: Config,
    curriculum: Curriculum,
    device: Device,
    model: M,
    groups: Vec<Group<E>>,
    /// Its episodes stay empty: the groups hold them.
    state: State,
    /// The state's copy on the device, if training is done there.
    resident: Option<Resident>,
    /// Rollouts in a row in which no agent acted.
    idle: usize,
    prediction: PhantomData<fn() -> P>,
}

impl<M: Model<P>, E: Environment, P: Distribution> Trainer<M, E, P> {
    /// Starts from `model`'s weights on `device`, with as many environments as the config asks for.
    pub fn new(
        config: Config,
        curriculum: Curriculum,
        model: M,
        device: &Device,
        seed: u64,
        mut environment: impl FnMut() -> E,
    ) -> Result<Self, Error> {
        config.validate()?;
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut groups = Vec::new();
        for first in (0..config.environments).step_by(GROUP) {
            let count = GROUP.min(config.environments - first);
            let environments = (0..count).map(|_| environment()).collect();
            groups.push(Group::start(environments, curriculum.lesson(0.0), &mut rng));
        }
        let weights = weights_of(&model)?;
        let moments = [vec![0.0; weights.len()], vec![0.0; weights.len()]];
        let state = State { seed: rng.random(), weights, moments, ..State::default() };
        let device = device.clone().without_autodiff();
        Ok(Self {
            config,
            curriculum,
            device,
            model,
            groups,
            state,
            resident: None,
            idle: 0,
            prediction: PhantomData,
        })
    }

    /// Keeps the weights, Adam's moments and the rollout on the device, as a GPU needs. A step of all environments
    /// is then one forward pass, a minibatch is one batch, and an update is read back once. Otherwise the work is
    /// split among threads, as suits a CPU.
    pub fn resident(self) -> Self {
        Self { resident: Some(Resident::new(&self.state, &self.device)), ..self }
    }

    /// Goes on from `state`, which a trainer with the same settings saved.
    pub fn resume(mut self, mut state: State) -> Result<Self, Error> {
        let [mean, square] = &state.moments;
        let lengths = [state.weights.len(), mean.len(), square.len()];
        if lengths != [self.state.weights.len(); 3] {
            return Err(Error::State("it has another number of weights"));
        }
        if state.episodes.len() != self.config.environments {
            return Err(Error::State("it has another number of environments"));
        }
        let members = self.groups.iter_mut().flat_map(|group| &mut group.members);
        for ((environment, episode), saved) in members.zip(state.episodes.drain(..)) {
            saved.replay(environment, &self.model)?;
            *episode = saved;
        }
        let resident = self.resident.map(|_| Resident::new(&state, &self.device));
        Ok(Self { state, resident, ..self })
    }

    /// What [`Trainer::resume`] takes.
    pub fn state(&self) -> State {
        let members = self.groups.iter().flat_map(|group| &group.members);
        let episodes = members.map(|(_, episode)| episode.clone()).collect();
        State { episodes, ..self.state.clone() }
    }

    /// Steps taken so far.
    pub fn steps(&self) -> u64 {
        self.state.steps
    }

    /// Whether all steps are taken.
    pub fn is_done(&self) -> bool {
        self.state.steps >= self.config.steps
    }

    /// The present weights, in the order of the model's fields.
    pub fn weights(&self) -> &[f32] {
        &self.state.weights
    }

    /// The model with the present weights.
    pub fn model(&self) -> M {
        match &self.resident {
            Some(resident) => resident.model(&self.model),
            None => with_weights(&self.model, &self.state.weights, &self.device),
        }
    }

    fn progress(&self) -> f32 {
        (self.state.steps as f64 / self.config.steps as f64).min(1.0) as f32
    }

    /// Gathers one rollout and learns from it. After an error, the trainer's state is of no further use.
    pub fn iterate(&mut self) -> Result<Report, Error> {
        let started = Instant::now();
        let before = self.progress();
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(self.state.seed);
        let iteration = Iteration {
            model: &self.model(),
            device: &self.device,
            config: &self.config,
            progress: before,
            lesson: self.curriculum.lesson(before),
            step: self.state.steps,
        };

        self.groups.iter_mut().for_each(|group| group.seed(rng.random()));
        match &mut self.resident {
            Some(resident) => resident.collect(&mut self.groups, &iteration)?,
            None => sharded::collect(&mut self.groups, &iteration)?,
        }
        let mut samples: Vec<Sample> = self.groups.iter().flat_map(|group| group.rollout.samples()).collect();
        self.idle = if samples.is_empty() { self.idle + 1 } else { 0 };
        if self.idle > MOST_IDLE {
            return Err(Error::Environment("has no agent that acts"));
        }
        self.state.steps += samples.len() as u64;
        let rate = self.config.rate_between(before, self.progress());
        let rollout_time = started.elapsed();
        let report = Report { rate, lesson: iteration.lesson, rollout_time, ..summary(&samples) };

        // Equal minibatches: a small remainder would make one noisy update.
        let batch_size = even_size(samples.len(), self.config.minibatch);
        let total = (samples.len() * self.config.epochs) as f32;
        let mut losses = Losses::default();
        for _ in 0..self.config.epochs {
            samples.shuffle(&mut rng);
            for batch in samples.chunks(batch_size) {
                let share = batch.len() as f32 / total;
                self.state.updates += 1;
                match &mut self.resident {
                    Some(resident) => resident.learn(&iteration, batch, rate, self.state.updates, share),
                    None => losses.add(&sharded::learn(&mut self.state, &iteration, batch, rate)?, share),
                }
            }
        }
        if let Some(resident) = &mut self.resident {
            losses = resident.finish(&mut self.state)?;
            losses.check(iteration.step)?;
        }
        self.state.seed = rng.random();
        Ok(Report { losses, update_time: started.elapsed() - rollout_time, ..report })
    }
}

fn summary(samples: &[Sample]) -> Report {
    let mean = |of: &dyn Fn(&Sample) -> f32| {
        samples.iter().map(|sample| f64::from(of(sample))).sum::<f64>() / samples.len().max(1) as f64
    };
    let variance = |of: &dyn Fn(&Sample) -> f32| mean(&|sample| of(sample).powi(2)) - mean(of).powi(2);
    let of_returns = variance(&|sample| sample.target());
    let of_advantages = variance(&|sample| sample.advantage);
    Report {
        steps: samples.len(),
        reward: mean(&|sample| sample.reward()) as f32,
        explained_variance: (1.0 - of_advantages / of_returns.max(1e-12)) as f32,
        ..Report::default()
    }
}

/// Checks that `values`, which an error calls `what`, hold no NaN or infinity.
fn finite(values: &[f32], what: &'static str, step: u64) -> Result<(), Error> {
    // A fold, unlike `all`, vectorises.
    let fine = values.iter().fold(true, |fine, value| fine & (value.abs() < f32::INFINITY));
    if fine { Ok(()) } else { Err(Error::NotFinite { what, step }) }
}
