/// What became of an agent in one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// It is the agent in this row of the next observation. Its return goes on from that row's value, also
    /// when the episode's time is up.
    Continues(usize),
    /// Its task is over: nothing follows this reward.
    Ended,
    /// It went out of sight for reasons of no concern to it. Its return goes on from its last value.
    Left,
}

/// One agent's result of one step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Outcome {
    /// What it earned.
    pub reward: f32,
    /// What became of it.
    pub fate: Fate,
}

/// A world of agents that share one policy. There may be any number of them, none included.
///
/// It must be deterministic: the same seed, lesson and actions give the same episode. That is how a saved
/// run is resumed, so an environment needs no way to save itself.
pub trait Environment: Send {
    /// Starts an episode.
    fn reset(&mut self, seed: u64, lesson: usize);

    /// Appends one observation for each agent present.
    fn observe(&self, rows: &mut Vec<f32>);

    /// Takes one action for each agent, in the order of their observations and not clipped, and appends
    /// an outcome for each. A categorical action is the index of the choice. Returns whether the episode is
    /// over.
    fn step(&mut self, actions: &[f32], outcomes: &mut Vec<Outcome>) -> bool;
}

impl<E: Environment + ?Sized> Environment for Box<E> {
    fn reset(&mut self, seed: u64, lesson: usize) {
        E::reset(self, seed, lesson);
    }

    fn observe(&self, rows: &mut Vec<f32>) {
        E::observe(self, rows);
    }

    fn step(&mut self, actions: &[f32], outcomes: &mut Vec<Outcome>) -> bool {
        E::step(self, actions, outcomes)
    }
}
