//! Training on still points: each label slides around its anchor, and a step moves them all.

use super::{Score, Task};
use crate::Config;
use crate::recipe::Learned;
use label_data::PointSet;
use label_env::{Chart, Figures, Instance, PointFigures, PointsConfig, Slider, Vec2};
use label_place::{Error, place_points};
use ppo::{Environment, Fate, Outcome};
use rayon::prelude::*;

/// After these steps most conflicts that can be solved are, so an episode in training seldom runs longer.
const USUAL_LENGTH: usize = 16;

/// One dataset of points. A generator gives fresh instances, so its named ones stay unseen.
pub(super) struct PointDataset {
    pub name: String,
    pub sets: Vec<PointSet>,
}

impl PointDataset {
    pub fn is_generated(&self) -> bool {
        PointSet::generated(&self.name, 0).is_some()
    }

    fn chart(&self, seed: u64) -> Chart {
        match PointSet::generated(&self.name, seed) {
            Some(fresh) => fresh.chart,
            None => self.sets[seed as usize % self.sets.len()].chart.clone(),
        }
    }
}

pub(super) struct PointsTask<'a> {
    pub config: &'a Config,
    pub datasets: &'a [PointDataset],
}

impl Task for PointsTask<'_> {
    fn lessons(&self) -> usize {
        self.config.curriculum.limits(&[]).len()
    }

    fn environment(&self) -> Box<dyn Environment + '_> {
        Box::new(PointsEnvironment { task: self, slider: None, length: 0 })
    }

    /// The share of labels that `learned` leaves hidden, as `occ`; and minus that, as its reward.
    fn judge(&self, learned: Learned) -> Result<Score, Error> {
        let mut charts = Vec::new();
        for dataset in self.datasets {
            let seeds = 1000..1000 + dataset.sets.len().min(60) as u64;
            charts.extend(seeds.map(|seed| dataset.chart(seed)));
        }
        let method = learned.into_point_method();
        let placed = charts.par_iter().map(|chart| place_points(chart, &method, &PointsConfig::default()));
        let mut figures = PointFigures::default();
        for (chart, labels) in charts.iter().zip(placed.collect::<Result<Vec<_>, _>>()?) {
            figures.count(chart, &labels);
        }
        let hidden = 1.0 - figures.clean as f64 / figures.points.max(1) as f64;
        Ok(Score { figures: Figures { occ: hidden, ..Figures::default() }, calmness: None, reward: -hidden })
    }
}

struct PointsEnvironment<'a> {
    task: &'a PointsTask<'a>,
    /// None before the first reset.
    slider: Option<Slider>,
    /// The most steps in this episode.
    length: usize,
}

impl Environment for PointsEnvironment<'_> {
    fn reset(&mut self, seed: u64, _lesson: usize) {
        let datasets = self.task.datasets;
        let chart = datasets[(seed >> 40) as usize % datasets.len()].chart(seed);
        let instance = Instance::new(chart, PointsConfig::default());
        let points = instance.movable();
        self.slider = Some(Slider::new(instance, &points));
        self.length = if (seed >> 32).is_multiple_of(12) { Slider::HORIZON } else { USUAL_LENGTH };
    }

    fn observe(&self, rows: &mut Vec<f32>) {
        let Some(slider) = &self.slider else { return };
        let mut near = Vec::new();
        for index in 0..slider.agents().len() {
            slider.observe(index, &mut near, rows);
        }
    }

    fn step(&mut self, actions: &[f32], outcomes: &mut Vec<Outcome>) -> bool {
        let Some(slider) = &mut self.slider else { return true };
        slider.step(actions.chunks_exact(2).map(Vec2::from_slice));
        let solved = slider.is_solved();
        let outcome = |index| Outcome {
            reward: self.task.config.reward.scale * slider.reward(index),
            fate: if solved { Fate::Ended } else { Fate::Continues(index) },
        };
        outcomes.extend((0..slider.agents().len()).map(outcome));
        solved || slider.steps() >= self.length
    }
}
