//! Scenes as `ppo` sees them: each label is an agent, and a step lasts from one decision to the next.

use super::augment::Sample;
use super::curriculum::thin_out;
use super::guided::Guided;
use super::steering::Steering;
use super::validation::Validation;
use super::{SceneSet, Score, Task};
use crate::Config;
use label_data::{Dataset, Split};
use label_env::{Board, Scene, Vec2};
use label_place::{Episode, Error, Method, Policy};
use ppo::{Environment, Fate, Outcome};

pub(super) struct MovingTask<'a> {
    config: &'a Config,
    practice: Vec<SceneSet<'a>>,
    validation: Validation,
    /// The most labels in each lesson.
    limits: Vec<Option<usize>>,
}

impl<'a> MovingTask<'a> {
    pub fn new(config: &'a Config, datasets: &'a [Dataset]) -> Result<Self, Error> {
        let sets =
            |split| datasets.iter().map(|dataset| scene_set(config, dataset, split)).collect::<Vec<_>>();
        let practice = sets(Split::Practice);
        for set in &practice {
            // An environment cannot fail, so a world that a placer refuses must be found now.
            Episode::new(&Scene::default(), &set.viewer, &Method::None)?;
        }
        let train: Vec<&Scene> = datasets.iter().flat_map(|dataset| dataset.split(Split::Train)).collect();
        let validation = Validation::new(&sets(Split::Validation));
        Ok(Self { config, practice, validation, limits: config.curriculum.limits(&train) })
    }
}

fn scene_set<'a>(config: &Config, dataset: &'a Dataset, split: Split) -> SceneSet<'a> {
    let setup = dataset.setup(&config.setup(), config.framing);
    SceneSet {
        scenes: dataset.split(split),
        viewer: dataset.viewer(&setup, config.tracks),
        world: setup.world,
    }
}

impl Task for MovingTask<'_> {
    fn lessons(&self) -> usize {
        self.limits.len()
    }

    fn environment(&self) -> Box<dyn Environment + '_> {
        let agents: Box<dyn Agents> = match self.config.search {
            Some(search) => Box::new(Guided::new(search, self.config.observation)),
            None => Box::new(Steering::new(self.config)),
        };
        Box::new(MovingEnvironment { task: self, agents, episode: None, seconds: 0.0 })
    }

    fn judge(&self, policy: &Policy) -> Result<Score, Error> {
        self.validation.judge(policy, self.config)
    }
}

/// How the labels of one environment observe and act: all that differs between kinds of actor.
pub(super) trait Agents: Send {
    /// Forgets the last episode.
    fn reset(&mut self) {}

    /// Gets ready for a decision, `frames` of `dt` seconds after the last.
    fn prepare(&mut self, _board: &mut Board, _frames: usize, _dt: f32) {}

    /// Appends the row of the label at `index`.
    fn observe(&self, board: &Board, index: usize, rows: &mut Vec<f32>);

    /// Drives each label by its action.
    fn act(&mut self, board: &mut Board, actions: &[f32]);

    /// The acceleration that `agent` asked for, before clipping, which the paper's reward judges.
    fn acceleration(&self, _agent: usize) -> Vec2 {
        Vec2::ZERO
    }
}

struct MovingEnvironment<'a> {
    task: &'a MovingTask<'a>,
    agents: Box<dyn Agents + 'a>,
    /// None before the first reset.
    episode: Option<Episode<'static>>,
    /// How long it lasts.
    seconds: f32,
}

const VALID: &str = "the task has checked its viewers, and augmentation numbers its objects";

impl Environment for MovingEnvironment<'_> {
    fn reset(&mut self, seed: u64, lesson: usize) {
        let MovingTask { config, practice, limits, .. } = self.task;
        let Sample { mut scene, frames, viewer, seconds } =
            config.augment.sample(practice, seed, config.interval());
        if let Some(limit) = limits[lesson.min(limits.len() - 1)] {
            thin_out(&mut scene, limit);
        }
        let mut episode = Episode::for_learner(scene, frames, &viewer, config.interval()).expect(VALID);
        let dt = episode.dt();
        self.agents.reset();
        self.agents.prepare(episode.board_mut(), 1, dt);
        self.episode = Some(episode);
        self.seconds = seconds;
    }

    fn observe(&self, rows: &mut Vec<f32>) {
        let Some(episode) = &self.episode else { return };
        for index in 0..episode.board().labels().len() {
            self.agents.observe(episode.board(), index, rows);
        }
    }

    fn step(&mut self, actions: &[f32], outcomes: &mut Vec<Outcome>) -> bool {
        let Some(episode) = &mut self.episode else { return true };
        let config = self.task.config;
        let dt = episode.dt();
        self.agents.act(episode.board_mut(), actions);
        let reward =
            |board: &_, agent, index, dt| config.reward_of(board, index, dt, self.agents.acceleration(agent));
        let mut frames = 0;
        for label in episode.step(config.interval(), reward, |_| frames += 1).expect(VALID) {
            outcomes.push(Outcome {
                reward: label.reward,
                fate: label.index.map_or(Fate::Left, Fate::Continues),
            });
        }
        self.agents.prepare(episode.board_mut(), frames, dt);
        episode.frame() as f32 * dt + 1.5 * config.interval() > self.seconds
    }
}
