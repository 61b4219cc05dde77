//! Scenes as `ppo` sees them: each label is an agent, and a step lasts from one decision to the next.

use super::augment::Sample;
use super::curriculum::thin_out;
use super::validation::Validation;
use super::{SceneSet, Score, Task};
use crate::Config;
use label_data::{Dataset, Split};
use label_env::{Scene, Vec2};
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
        Box::new(MovingEnvironment { task: self, episode: None, seconds: 0.0, actions: Vec::new() })
    }

    fn judge(&self, policy: &Policy) -> Result<Score, Error> {
        self.validation.judge(policy, &self.config.reward)
    }
}

struct MovingEnvironment<'a> {
    task: &'a MovingTask<'a>,
    /// None before the first reset.
    episode: Option<Episode<'static>>,
    /// How long it lasts.
    seconds: f32,
    actions: Vec<Vec2>,
}

const VALID: &str = "the task has checked its viewers, and augmentation numbers its objects";

impl Environment for MovingEnvironment<'_> {
    fn reset(&mut self, seed: u64, lesson: usize) {
        let MovingTask { config, practice, limits, .. } = self.task;
        let Sample { mut scene, frames, viewer, seconds } =
            config.augment.sample(practice, seed, config.step_seconds);
        if let Some(limit) = limits[lesson.min(limits.len() - 1)] {
            thin_out(&mut scene, limit);
        }
        self.episode = Some(Episode::for_learner(scene, frames, &viewer, config.step_seconds).expect(VALID));
        self.seconds = seconds;
    }

    fn observe(&self, rows: &mut Vec<f32>) {
        let Some(episode) = &self.episode else { return };
        for index in 0..episode.board().labels().len() {
            self.task.config.observation.observe(episode.board(), index, rows);
        }
    }

    fn step(&mut self, actions: &[f32], outcomes: &mut Vec<Outcome>) -> bool {
        let Some(episode) = &mut self.episode else { return true };
        let config = self.task.config;
        self.actions.clear();
        self.actions.extend(actions.chunks_exact(2).map(Vec2::from_slice));
        for (index, &action) in self.actions.iter().enumerate() {
            config.control.apply(episode.board_mut(), index, action);
        }
        for label in episode.step(config.step_seconds, &config.reward, &self.actions, |_| ()).expect(VALID) {
            outcomes.push(Outcome {
                reward: label.reward,
                fate: label.index.map_or(Fate::Left, Fate::Continues),
            });
        }
        episode.frame() as f32 * episode.dt() + 1.5 * config.step_seconds > self.seconds
    }
}
