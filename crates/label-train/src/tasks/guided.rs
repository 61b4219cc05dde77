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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Settings;
    use label_env::{MOVES, Scene, Track, Vec2};
    use label_place::{Episode, Method, Policy, Scratch, Viewer};

    /// Six objects that circle through each other for three seconds.
    fn scene(rate: f32) -> Scene {
        let track = |id: u64| {
            let at =
                |frame| Vec2::from_angle(id as f32 * (1.0 + frame as f32 / rate)) * (0.5 + 0.2 * id as f32);
            Track { id, positions: (0..3 * rate as usize).map(at).collect(), ..Track::default() }
        };
        Scene { rate, tracks: (0..6).map(track).collect(), ..Scene::default() }
    }

    fn likeliest_moves(agents: &Guided, board: &Board, policy: &Policy) -> Vec<f32> {
        let mut rows = Vec::new();
        (0..board.labels().len()).for_each(|index| agents.observe(board, index, &mut rows));
        let likeliest = |logits: &[f32]| (0..MOVES).rev().max_by(|&a, &b| logits[a].total_cmp(&logits[b]));
        let scratch = &mut Scratch::default();
        policy.logits(&rows, scratch).chunks(MOVES).map(|logits| likeliest(logits).unwrap() as f32).collect()
    }

    #[test]
    fn a_learner_that_takes_the_likeliest_moves_places_as_the_placer_does() {
        let config = Settings::default().with_source("guided").unwrap().config().clone();
        let tensors = config.network.guided_tensors(config.observation.guided_shape());
        let count = tensors.iter().map(|(_, [rows, columns])| rows * columns).sum();
        let weights: Vec<f32> = (0..count).map(|index: usize| (index.pow(2) as f32).sin()).collect();
        let policy = config.policy(&weights, 0).unwrap();
        let viewer = Viewer::World { view: config.view, config: config.world };
        let offsets =
            |episode: &Episode| Vec::from_iter(episode.board().labels().iter().map(|label| label.offset));
        for scene in [15.0, 25.0, 60.0, 120.0].map(scene) {
            let mut placed = Episode::new(&scene, &viewer, &Method::Rl(policy.clone())).unwrap();
            while placed.advance().unwrap() {}

            let mut learned =
                Episode::for_learner(scene.clone(), scene.frames(), &viewer, config.interval()).unwrap();
            let mut agents = Guided::new(config.search.unwrap(), config.observation);
            let mut frames = 1;
            let mut overruled = false;
            while !learned.is_over() {
                agents.prepare(learned.board_mut(), std::mem::take(&mut frames), placed.dt());
                let choices = likeliest_moves(&agents, learned.board(), &policy);
                for (moves, &choice) in agents.moves.iter().zip(&choices) {
                    overruled |= moves.as_ref().is_some_and(|moves| moves.best != choice as usize);
                }
                agents.act(learned.board_mut(), &choices);
                learned.step(config.interval(), |_, _, _, _| 0.0, |_| frames += 1).unwrap();
            }
            assert!(overruled);
            assert_eq!(offsets(&learned), offsets(&placed), "at {} frames a second", scene.rate);
        }
    }
}
