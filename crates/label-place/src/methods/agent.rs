//! A learned method apart from its network: when labels decide, what they observe, and how they act. Placers and
//! the trainer run these same steps, so training cannot differ from use.

use crate::{Forecaster, Scratch};
use label_env::{
    Board, Brake, Control, DecisionClock, Drive, Lookahead, MOVES, Moves, Observe, Search, Vec2,
};
use serde::{Deserialize, Serialize};

/// Labels in one forward pass: enough to fill the vector units, few enough to stay in the cache.
const BATCH: usize = 48;

/// How labels observe and act.
#[derive(Clone, Copy)]
pub struct Agent<'a> {
    /// What they observe.
    pub observation: &'a dyn Observe,
    /// What their actions are.
    pub acting: Acting<'a>,
}

/// What an action is.
#[derive(Clone, Copy, Debug)]
pub enum Acting<'a> {
    /// An acceleration, which may end in a brake.
    Steering(Control, Option<Brake>),
    /// The index of one of the moves that a search finds.
    Guided(&'a Search, Option<&'a Forecaster>),
}

/// The latest decision, and what an [`Agent`] keeps for the next.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Decision {
    clock: DecisionClock,
    lookahead: Lookahead,
    /// For the forecaster.
    #[serde(skip)]
    scratch: Scratch,
    /// The indices of the labels whose actions count, in order.
    #[serde(skip)]
    choosing: Vec<usize>,
    /// What the search found for each of them.
    #[serde(skip)]
    moves: Vec<Moves>,
    #[serde(skip)]
    rows: Vec<f32>,
    #[serde(skip)]
    outputs: Vec<f32>,
}

impl Agent<'_> {
    /// Steers by a `network`, which appends for each row the mean of its action, or the logits of its moves.
    pub fn steer(
        &self,
        board: &mut Board,
        dt: f32,
        decision: &mut Decision,
        mut network: impl FnMut(&[f32], &mut Vec<f32>),
    ) {
        if !self.prepare(board, dt, decision) {
            return;
        }
        let mut rows = std::mem::take(&mut decision.rows);
        let mut outputs = std::mem::take(&mut decision.outputs);
        // A guided label's moves are a batch by themselves.
        let is_guided = matches!(self.acting, Acting::Guided(..));
        for batch in decision.choosing.chunks(if is_guided { 1 } else { BATCH }) {
            rows.clear();
            outputs.clear();
            batch.iter().for_each(|&index| self.observe(board, index, decision, &mut rows));
            network(&rows, &mut outputs);
            for (&index, output) in batch.iter().zip(outputs.chunks_exact(if is_guided { MOVES } else { 2 }))
            {
                let action = if is_guided { &[likeliest(output) as f32] } else { output };
                self.act(board, index, decision, action);
            }
        }
        decision.rows = rows;
        decision.outputs = outputs;
    }

    /// Takes in a frame of `dt` seconds, and says whether it brings a decision. If so, it drives the labels that
    /// have no choice.
    pub fn prepare(&self, board: &mut Board, dt: f32, decision: &mut Decision) -> bool {
        let Decision { clock, lookahead, scratch, choosing, moves, .. } = decision;
        choosing.clear();
        choosing.reserve(board.labels().len());
        match self.acting {
            Acting::Guided(search, forecaster) => {
                moves.clear();
                moves.reserve(board.labels().len());
                // A label plans against the others' cheapest paths, whatever they then choose. So all can search
                // first, and choose afterwards.
                let mut forecast = forecaster
                    .map(|own| move |pasts: &[_], courses: &mut _| own.forecast(pasts, scratch, courses));
                lookahead.steer_with(
                    board,
                    dt,
                    search,
                    forecast.as_mut().map(|own| own as _),
                    &mut |_, index, found| {
                        // Under a limit, the neediest search first.
                        let place = choosing.partition_point(|&other| other < index);
                        choosing.insert(place, index);
                        moves.insert(place, found.clone());
                        found.best
                    },
                );
                lookahead.has_decided()
            }
            Acting::Steering(..) if board.is_frozen() => {
                clock.hurry();
                board.halt();
                false
            }
            Acting::Steering(control, _) => {
                if !clock.tick(dt, control.interval) {
                    return false;
                }
                for index in 0..board.labels().len() {
                    match control.without_action(board, index) {
                        Some(drive) => board.drive(index, drive),
                        None => choosing.push(index),
                    }
                }
                true
            }
        }
    }

    /// Appends the row of the label at `index`.
    pub fn observe(&self, board: &Board, index: usize, decision: &Decision, rows: &mut Vec<f32>) {
        match self.acting {
            Acting::Steering(..) => self.observation.observe(board, index, rows),
            Acting::Guided(..) => {
                let moves = decision.choosing.binary_search(&index).ok().map(|place| &decision.moves[place]);
                self.observation.observe_guided(board, index, moves, rows);
            }
        }
    }

    /// Drives the label at `index` by `action`, if it has a choice.
    pub fn act(&self, board: &mut Board, index: usize, decision: &Decision, action: &[f32]) {
        let Ok(place) = decision.choosing.binary_search(&index) else { return };
        match (self.acting, action) {
            (Acting::Steering(control, brake), &[right, away]) => {
                let action = Vec2::new(right, away);
                let action = brake.map_or(action, |brake| brake.for_label(action, board, index));
                board.drive(index, control.accelerate(board, index, action));
            }
            (Acting::Guided(..), &[choice]) => {
                if let Some(&velocity) = decision.moves[place].velocities.get(choice as usize) {
                    board.drive(index, Drive::Move(velocity));
                }
            }
            _ => {}
        }
    }
}

/// The index of the greatest; of equals, the first.
fn likeliest(logits: &[f32]) -> usize {
    (1..logits.len()).fold(0, |best, index| if logits[index] > logits[best] { index } else { best })
}
