//! Gathering experience. Environments are stepped in groups, each of which has its own random numbers.

use super::distribution::Predicted;
use super::finite;
use super::gae::{self, Transition};
use super::transfer::numbers;
use crate::{Batch, Config, Environment, Episode, Error, Fate, Model, Observations, Outcome};
use burn::tensor::{Device, Tensor};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;
use std::ops::Range;

/// What stays the same while one rollout is gathered and learned from.
pub(crate) struct Iteration<'a, M> {
    /// With the weights that the rollout is gathered with.
    pub model: &'a M,
    pub device: &'a Device,
    pub config: &'a Config,
    /// The share of the run that was done before it.
    pub progress: f32,
    /// The lesson of the episodes that it starts.
    pub lesson: usize,
    /// Steps taken before it.
    pub step: u64,
}

/// A group's last rollout. Some rows were observed only for their value, and have no transition.
#[derive(Default)]
pub(crate) struct Rollout {
    observations: Vec<f32>,
    values: Vec<f32>,
    /// For each row, how many the model was shown before it, of all groups that were gathered together.
    places: Vec<usize>,
    advantages: Vec<f32>,
    transitions: Vec<Transition>,
    /// One for each transition, as sampled.
    actions: Vec<f32>,
}

pub(crate) struct Group<E> {
    pub members: Vec<(E, Episode)>,
    pub rollout: Rollout,
    /// The rows of each member's latest observation.
    latest: Vec<Range<usize>>,
    rng: Xoshiro256PlusPlus,
}

/// Gives each of `groups` a new rollout, with one forward pass a step for them all. `keep` may put a pass's
/// observations on the device. Of several errors, the first group's is returned.
pub(crate) fn collect<P: Predicted>(
    groups: &mut [Group<impl Environment>],
    iteration: &Iteration<impl Model<P>>,
    mut keep: impl FnMut(Observations) -> Option<Tensor<2>>,
) -> Result<(), Error> {
    let Iteration { model, device, config, .. } = *iteration;
    let size = model.observation_size();
    groups.iter_mut().try_for_each(|group| group.begin(size))?;
    let mut shown = 0;
    // The last pass only gives values, for the returns to go on from.
    for acts in (0..=config.rollout).map(|step| step < config.rollout) {
        let rows: Vec<_> = groups.iter().flat_map(|group| group.rollout.unjudged(size)).collect();
        let observations = Observations { rows: &rows, device };
        let outputs = Outputs::of(observations, iteration, &mut keep)?;
        let mut first = 0;
        let mut jobs = Vec::new();
        for group in groups.iter_mut() {
            let own = first..first + group.rollout.unjudged(size).len();
            let first_row = group.rollout.values.len();
            group.rollout.values.extend(own.clone().map(|row| outputs.value(row)));
            group.rollout.places.extend(own.clone().map(|row| shown + row));
            jobs.push((group, first_row, first));
            first = own.end;
        }
        shown += first;
        if acts {
            let step = |(group, first_row, first): (&mut Group<_>, usize, usize)| {
                group.step(iteration, |row| outputs.parameters(first + row - first_row))
            };
            let results: Vec<_> = jobs.into_par_iter().map(step).collect();
            results.into_iter().collect::<Result<(), _>>()?;
        }
    }
    for Rollout { transitions, values, advantages, .. } in groups.iter_mut().map(|group| &mut group.rollout) {
        gae::estimate(transitions, values, config.gamma, config.lambda, advantages);
    }
    Ok(())
}

/// What one forward pass gave, read back at once: for each row its value, and then its distribution's parameters.
#[derive(Default)]
struct Outputs {
    numbers: Vec<f32>,
    width: usize,
}

impl Outputs {
    fn of<P: Predicted>(
        observations: Observations,
        iteration: &Iteration<impl Model<P>>,
        keep: impl FnOnce(Observations) -> Option<Tensor<2>>,
    ) -> Result<Self, Error> {
        let Iteration { model, config, step, .. } = *iteration;
        let rows = observations.rows.len();
        if rows == 0 {
            return Ok(Self::default());
        }
        observations.rows.iter().try_for_each(|row| finite(row, "an observation", step))?;
        let prediction = model.predict_batch(&Batch { observations, resident: keep(observations) });
        if prediction.action_size() != model.action_size() {
            return Err(Error::Model("predicts actions of another size than its `action_size`"));
        }
        let mut parts = prediction.parameters(config);
        if prediction.value().dims() != [rows, 1] || parts.iter().any(|part| part.dims()[0] != rows) {
            return Err(Error::Model("must give one row for each observation, and its value in one column"));
        }
        parts.insert(0, prediction.value());
        let numbers = numbers(Tensor::cat(parts, 1))?;
        let outputs = Self { width: numbers.len() / rows, numbers };
        (0..rows).try_for_each(|row| finite(outputs.parameters(row), "the actor's output", step))?;
        finite(&outputs.numbers, "the critic's output", step)?;
        Ok(outputs)
    }

    fn value(&self, row: usize) -> f32 {
        self.numbers[row * self.width]
    }

    fn parameters(&self, row: usize) -> &[f32] {
        &self.numbers[row * self.width..][1..self.width]
    }
}

impl<E: Environment> Group<E> {
    /// Starts an episode in each of `environments`.
    pub fn start(environments: Vec<E>, lesson: usize, rng: &mut Xoshiro256PlusPlus) -> Self {
        let mut members = Vec::new();
        for mut environment in environments {
            let episode = Episode::start(&mut environment, rng.random(), lesson);
            members.push((environment, episode));
        }
        Self { members, rollout: Rollout::default(), latest: Vec::new(), rng: rng.clone() }
    }

    /// Sets the random numbers of its next rollout.
    pub fn seed(&mut self, seed: u64) {
        self.rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    }

    fn begin(&mut self, size: usize) -> Result<(), Error> {
        self.rollout.clear();
        self.latest.clear();
        for (environment, _) in &self.members {
            self.latest.push(self.rollout.observe(environment, size)?);
        }
        Ok(())
    }

    /// Steps each member once. `parameters` gives those of a row's distribution.
    fn step<'a, P: Predicted>(
        &mut self,
        iteration: &Iteration<impl Model<P>>,
        parameters: impl Fn(usize) -> &'a [f32],
    ) -> Result<(), Error> {
        let Self { members, rollout, latest, rng } = self;
        let Iteration { model, config, progress, .. } = *iteration;
        let size = model.observation_size();
        let mut outcomes = Vec::new();
        for ((environment, episode), rows) in members.iter_mut().zip(latest) {
            let first_transition = rollout.transitions.len();
            let first_action = rollout.actions.len();
            for row in rows.clone() {
                let log_probability = P::sample(parameters(row), config, progress, rng, &mut rollout.actions);
                let had_choice = model.has_choice(&rollout.observations[row * size..][..size]);
                rollout.transitions.push(Transition {
                    row,
                    reward: 0.0,
                    next: None,
                    log_probability,
                    had_choice,
                });
            }
            outcomes.clear();
            let is_over = environment.step(&rollout.actions[first_action..], &mut outcomes);
            episode.record(&rollout.actions[first_action..]);
            *rows = rollout.observe(environment, size)?;
            link(&mut rollout.transitions[first_transition..], &outcomes, rows, iteration.step)?;
            if is_over {
                *episode = Episode::start(environment, rng.random(), iteration.lesson);
                *rows = rollout.observe(environment, size)?;
            }
        }
        Ok(())
    }
}

/// Gives each transition its reward, and the row that its return goes on from.
fn link(
    transitions: &mut [Transition],
    outcomes: &[Outcome],
    next: &Range<usize>,
    step: u64,
) -> Result<(), Error> {
    if outcomes.len() != transitions.len() {
        return Err(Error::Environment("did not give one outcome for each agent"));
    }
    for (transition, &Outcome { reward, fate }) in transitions.iter_mut().zip(outcomes) {
        finite(&[reward], "a reward", step)?;
        transition.reward = reward;
        transition.next = match fate {
            Fate::Continues(row) if row < next.len() => Some(next.start + row),
            Fate::Continues(_) => return Err(Error::Environment("named a row that it then did not observe")),
            Fate::Left => Some(transition.row),
            Fate::Ended => None,
        };
    }
    Ok(())
}

impl Rollout {
    fn clear(&mut self) {
        self.observations.clear();
        self.values.clear();
        self.places.clear();
        self.transitions.clear();
        self.actions.clear();
    }

    fn observe(&mut self, environment: &impl Environment, size: usize) -> Result<Range<usize>, Error> {
        let start = self.observations.len() / size;
        environment.observe(&mut self.observations);
        if !self.observations.len().is_multiple_of(size) {
            return Err(Error::Environment("gave an observation of another size than the model takes"));
        }
        Ok(start..self.observations.len() / size)
    }

    /// The rows that have no value yet.
    fn unjudged(&self, size: usize) -> impl ExactSizeIterator<Item = &[f32]> {
        self.observations[self.values.len() * size..].chunks_exact(size)
    }

    /// Its transitions, to learn from.
    pub fn samples(&self) -> impl Iterator<Item = Sample<'_>> {
        self.transitions.iter().enumerate().map(|(index, &Transition { row, .. })| Sample {
            rollout: self,
            index,
            row,
            advantage: self.advantages[row],
        })
    }
}

/// One transition of one rollout.
#[derive(Clone, Copy)]
pub(crate) struct Sample<'a> {
    rollout: &'a Rollout,
    index: usize,
    row: usize,
    pub advantage: f32,
}

impl<'a> Sample<'a> {
    pub fn observation(&self, size: usize) -> &'a [f32] {
        &self.rollout.observations[self.row * size..][..size]
    }

    /// How many rows the model was shown before its own.
    pub fn place(&self) -> usize {
        self.rollout.places[self.row]
    }

    pub fn action(&self, size: usize) -> &'a [f32] {
        &self.rollout.actions[self.index * size..][..size]
    }

    pub fn reward(&self) -> f32 {
        self.rollout.transitions[self.index].reward
    }

    pub fn had_choice(&self) -> bool {
        self.rollout.transitions[self.index].had_choice
    }

    /// That of its action when it was drawn.
    pub fn log_probability(&self) -> f32 {
        self.rollout.transitions[self.index].log_probability
    }

    /// The estimate of its return, which the critic learns.
    pub fn target(&self) -> f32 {
        self.rollout.values[self.row] + self.advantage
    }
}
