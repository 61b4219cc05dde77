//! Labels that choose among the moves of a search.

use super::moving::Agents;
use label_env::{Board, Drive, Lookahead, Moves, Observation, Search};

pub(super) struct Guided {
    search: Search,
    observation: Observation,
    lookahead: Lookahead,
    /// What each label may do now; none for one that did not search, and stays.
    moves: Vec<Option<Moves>>,
}

impl Guided {
    pub fn new(search: Search, observation: Observation) -> Self {
        Self { search, observation, lookahead: Lookahead::default(), moves: Vec::new() }
    }
}

impl Agents for Guided {
    fn reset(&mut self) {
        self.lookahead = Lookahead::default();
    }

    /// A label plans against the others' cheapest paths, whatever they then choose. So all can search first
    /// and choose afterwards, and still see what they would see in a placer.
    fn prepare(&mut self, board: &mut Board, frames: usize, dt: f32) {
        self.moves.clear();
        self.moves.resize_with(board.labels().len(), || None);
        // Its clock must count every frame, like the episode's. Only the last brings a decision.
        for _ in 0..frames {
            self.lookahead.steer_by(board, dt, &self.search, |_, index, moves| {
                self.moves[index] = Some(moves.clone());
                moves.best
            });
        }
    }

    fn observe(&self, board: &Board, index: usize, rows: &mut Vec<f32>) {
        self.observation.observe_guided(board, index, self.moves[index].as_ref(), rows);
    }

    fn act(&mut self, board: &mut Board, actions: &[f32]) {
        for (index, (moves, &choice)) in self.moves.iter().zip(actions).enumerate() {
            if let Some(&velocity) = moves.as_ref().and_then(|moves| moves.velocities.get(choice as usize)) {
                board.drive(index, Drive::Move(velocity));
            }
        }
    }
}
