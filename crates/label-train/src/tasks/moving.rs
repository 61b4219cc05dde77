//! Scenes as `ppo` sees them: each label is an agent, and a step lasts from one decision to the next.

use super::augment::Sample;
use super::curriculum::thin_out;
use super::learner::Practice;
use super::validation::Validation;
use super::{SceneSet, Score, Task, reach};
use crate::recipe::Learned;
use crate::{Config, Recipe};
use label_data::{Dataset, Split};
use label_env::Scene;
use label_place::{Episode, Error, Method};
use ppo::{Environment, Fate, Outcome};
use std::sync::Arc;

pub(super) struct MovingTask<'a> {
    recipe: Arc<Recipe>,
    practice: Vec<SceneSet<'a>>,
    validation: Validation,
    /// The most labels in each lesson.
    limits: Vec<Option<usize>>,
}

impl<'a> MovingTask<'a> {
    pub fn new(recipe: &Recipe, datasets: &'a [Dataset]) -> Result<Self, Error> {
        let config = &recipe.config;
        let sets =
            |split| datasets.iter().map(|dataset| scene_set(config, dataset, split)).collect::<Vec<_>>();
        let practice = sets(Split::Practice);
        for set in &practice {
            // An environment cannot fail, so a world that a placer refuses must be found now.
            Episode::new(&Scene::default(), &set.viewer, &Method::None)?;
        }
        let train: Vec<&Scene> = datasets.iter().flat_map(|dataset| dataset.split(Split::Train)).collect();
        let validation = Validation::new(&sets(Split::Validation), config.rough.as_ref());
        Ok(Self {
            recipe: Arc::new(recipe.clone()),
            practice,
            validation,
            limits: config.curriculum.limits(&train),
        })
    }
}

/// A random episode of at most `limit` labels.
pub(super) fn draw(config: &Config, sets: &[SceneSet], seed: u64, limit: Option<usize>) -> Sample {
    let mut sample = config.augment.sample(sets, seed, config.interval());
    if let Some(limit) = limit {
        thin_out(&mut sample.scene, limit);
    }
    if let Some(rough) = config.rough {
        let unit = reach(&sample.viewer, sample.scene.tracks.first());
        rough.apply(&mut sample.scene, unit, seed);
    }
    sample
}

pub(super) fn scene_set<'a>(config: &Config, dataset: &'a Dataset, split: Split) -> SceneSet<'a> {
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
        Box::new(MovingEnvironment { task: self, practice: None, seconds: 0.0 })
    }

    #[cfg(feature = "train")]
    fn examples(&self, count: usize, seed: u64) -> Vec<label_nets::Example> {
        super::examples::draw(&self.practice, self.recipe.config.rough.as_ref(), count, seed)
    }

    fn judge(&self, learned: Learned) -> Result<Score, Error> {
        self.validation.judge(&learned.into_method(), &self.recipe)
    }
}

struct MovingEnvironment<'a> {
    task: &'a MovingTask<'a>,
    /// None before the first reset.
    practice: Option<Practice>,
    /// How long it lasts.
    seconds: f32,
}

const VALID: &str = "the task has checked its viewers, and augmentation numbers its objects";

impl Environment for MovingEnvironment<'_> {
    fn reset(&mut self, seed: u64, lesson: usize) {
        let MovingTask { recipe, practice, limits, .. } = self.task;
        let limit = limits[lesson.min(limits.len() - 1)];
        let Sample { scene, frames, viewer, seconds } = draw(&recipe.config, practice, seed, limit);
        self.practice = Some(Practice::new(recipe, scene, frames, &viewer).expect(VALID));
        self.seconds = seconds;
    }

    fn observe(&self, rows: &mut Vec<f32>) {
        self.practice.iter().for_each(|practice| practice.observe(rows));
    }

    fn step(&mut self, actions: &[f32], outcomes: &mut Vec<Outcome>) -> bool {
        let Some(practice) = &mut self.practice else { return true };
        outcomes.extend(practice.step(actions).expect(VALID).iter().map(|label| Outcome {
            reward: label.reward,
            fate: label.index.map_or(Fate::Left, Fate::Continues),
        }));
        let episode = &practice.episode;
        episode.frame() as f32 * episode.dt() + 1.5 * self.task.recipe.config.interval() > self.seconds
    }
}
