//! The learner as a method inside a placer. It takes the steps of a policy's method, at the same point of each
//! frame, and leaves only the choice of actions to the trainer.

use crate::Recipe;
use label_env::{Board, LabelFrame, Scene, Vec2};
use label_place::{Context, Decision, Episode, Error, Method, Outcome, Steer, Viewer};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// What the learner has left for the trainer.
#[derive(Debug, Default)]
struct Question {
    decision: Decision,
    /// Whether the last frame brought a decision.
    is_open: bool,
    /// One for each label, with a choice or not: the critic needs them all.
    rows: Vec<f32>,
}

#[derive(Clone, Debug)]
struct Learner {
    recipe: Arc<Recipe>,
    question: Arc<Mutex<Question>>,
}

impl Learner {
    fn question(&self) -> MutexGuard<'_, Question> {
        self.question.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn observe(&self, board: &Board) {
        let Question { decision, rows, .. } = &mut *self.question();
        let agent = self.recipe.agent(self.recipe.config.interval());
        rows.clear();
        (0..board.labels().len()).for_each(|index| agent.observe(board, index, decision, rows));
    }
}

impl Steer for Learner {
    type Memory = ();
    const NAME: &'static str = "learner";

    fn steer(&self, board: &mut Board, context: &Context, (): &mut ()) {
        let agent = self.recipe.agent(self.recipe.config.interval());
        let is_open = agent.prepare(board, context.dt, &mut self.question().decision);
        self.question().is_open = is_open;
        if is_open {
            self.observe(board);
        }
    }
}

/// One scene, played from decision to decision.
pub(super) struct Practice {
    pub episode: Episode<'static>,
    learner: Learner,
}

impl Practice {
    /// Plays up to the first decision of a scene of `frames`.
    pub fn new(recipe: &Arc<Recipe>, scene: Scene, frames: usize, viewer: &Viewer) -> Result<Self, Error> {
        let learner = Learner { recipe: recipe.clone(), question: Arc::default() };
        let episode = Episode::started(scene, frames, viewer, Method::custom(learner.clone()))?;
        Ok(Self { episode, learner })
    }

    /// Appends each label's row.
    pub fn observe(&self, rows: &mut Vec<f32>) {
        // A scene may end between two decisions.
        if !self.learner.question().is_open {
            self.learner.observe(self.episode.board());
        }
        rows.extend_from_slice(&self.learner.question().rows);
    }

    /// Takes an action for each label, and plays up to the next decision.
    pub fn step(&mut self, actions: &[f32]) -> Result<&[Outcome], Error> {
        let Self { episode, learner } = self;
        let recipe = &learner.recipe;
        let interval = recipe.config.interval();
        let size = if recipe.config.search.is_some() { 1 } else { 2 };
        for (index, action) in actions.chunks_exact(size).enumerate() {
            recipe.agent(interval).act(episode.board_mut(), index, &learner.question().decision, action);
        }
        let reward = |board: &Board, agent: usize, index, dt| {
            let action = if size == 2 { Vec2::from_slice(&actions[2 * agent..]) } else { Vec2::ZERO };
            recipe.reward(&LabelFrame::new(board, index, dt, action))
        };
        episode.step_until(interval, reward, |_| learner.question().is_open)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Config, Settings};
    use label_env::{Kind, MOVES, Track};
    use label_place::{Policy, Scratch};

    /// Eight objects that circle through each other for three seconds. They come in any frame, and some leave.
    fn scene(kind: Kind, rate: f32) -> Scene {
        let frames = 3 * rate as usize;
        let (scale, middle) =
            if kind == Kind::Tracks { (60.0, Vec2::splat(300.0)) } else { (1.0, Vec2::ZERO) };
        let track = |id: u64| {
            let start = (id as usize).saturating_sub(2) * 5;
            let end = if id % 3 == 1 { frames - 9 } else { frames };
            let turn = |frame| Vec2::from_angle(id as f32 * (1.0 + frame as f32 / rate));
            let positions = Vec::from_iter(
                (start..end).map(|frame| middle + turn(frame) * (0.5 + 0.2 * id as f32) * scale),
            );
            let sizes = vec![Vec2::new(30.0, 70.0); if kind == Kind::Tracks { positions.len() } else { 0 }];
            Track { id, start, positions, sizes, ..Track::default() }
        };
        Scene { rate, tracks: (0..8).map(track).collect(), ..Scene::default() }
    }

    fn arbitrary_policy(config: &Config) -> Policy {
        let guided = config.search.is_some();
        let shape = if guided { config.observation.guided_shape() } else { config.observation.shape() };
        let count = config
            .network
            .weights(shape, guided)
            .iter()
            .map(|weight| weight.shape[0] * weight.shape[1])
            .sum();
        let weights: Vec<f32> = (0..count).map(|index: usize| (index.pow(2) as f32).sin()).collect();
        config.policy(&weights, 0).unwrap()
    }

    fn likeliest_actions(policy: &Policy, rows: &[f32]) -> Vec<f32> {
        let scratch = &mut Scratch::default();
        if !policy.is_guided() {
            return policy.act(rows, scratch).flatten().collect();
        }
        let likeliest = |logits: &[f32]| (0..MOVES).rev().max_by(|&a, &b| logits[a].total_cmp(&logits[b]));
        policy.logits(rows, scratch).chunks(MOVES).map(|logits| likeliest(logits).unwrap() as f32).collect()
    }

    #[test]
    fn a_learner_that_takes_the_likeliest_actions_places_as_the_placer_does() {
        for name in ["guided", "guided-tracks", "default", "tracks"] {
            let mut config = Settings::default().with_source(name).unwrap().config().clone();
            config.step_seconds = config.control.interval;
            config.brake = false;
            let policy = arbitrary_policy(&config);
            let viewer = match config.kind {
                Kind::World => Viewer::World { view: config.view, config: config.world },
                _ => {
                    Viewer::Tracks { size: Vec2::splat(600.0), config: config.tracks, obstacles: Vec::new() }
                }
            };
            let offsets =
                |episode: &Episode| Vec::from_iter(episode.board().labels().iter().map(|label| label.offset));
            for scene in [15.0, 25.0, 60.0, 120.0].map(|rate| scene(config.kind, rate)) {
                let mut placed = Episode::new(&scene, &viewer, &Method::Rl(policy.clone())).unwrap();
                placed.advance().unwrap();
                let recipe = Arc::new(Recipe::new(config.clone()));
                let mut practice = Practice::new(&recipe, scene.clone(), scene.frames(), &viewer).unwrap();
                let first = offsets(&placed);
                while !practice.episode.is_over() {
                    let mut rows = Vec::new();
                    practice.observe(&mut rows);
                    practice.step(&likeliest_actions(&policy, &rows)).unwrap();
                    while placed.frame() < practice.episode.frame() {
                        placed.advance().unwrap();
                    }
                    assert_eq!(
                        offsets(&practice.episode),
                        offsets(&placed),
                        "{name} at {} a second",
                        scene.rate
                    );
                }
                assert_ne!(first[0], offsets(&placed)[0]);
            }
        }
    }
}
