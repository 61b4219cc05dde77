//! What one label means to do, from one search to the next.

use super::Search;
use super::future::Moment;
use crate::Label;
use glam::Vec2;
use serde::{Deserialize, Serialize};

/// A patient label searches again once staying costs this much more than when it last did.
const WORSE: f32 = 1.15;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Plan {
    /// Seconds since its last turn.
    pub waited: f32,
    /// Seconds since its last search.
    pub age: f32,
    /// Seconds after that search, and its offset then. It is empty for a label that stays.
    path: Vec<(f32, Vec2)>,
    /// What staying cost at that search, if it saw no reason to leave yet.
    content: Option<f32>,
    /// Seconds after that search until which it means to stay.
    stays_until: f32,
}

impl Default for Plan {
    fn default() -> Self {
        Self { waited: f32::MAX, age: f32::MAX, path: Vec::new(), content: None, stays_until: f32::INFINITY }
    }
}

impl Plan {
    pub fn pass(&mut self, dt: f32) {
        self.waited += dt;
        self.age += dt;
    }

    /// Takes on the `path` that a search has found for `label`, for which `staying` was the cost of not moving.
    pub fn adopt(&mut self, label: &Label, moments: &[Moment], path: &[Vec2], staying: f32) {
        let resting = path.iter().take_while(|&&offset| offset == label.offset).count();
        self.age = 0.0;
        self.content = (resting > 0).then_some(staying);
        self.stay();
        if resting < path.len() {
            self.stays_until = resting.checked_sub(1).map_or(0.0, |last| moments[last].time);
            self.path.push((0.0, label.offset));
            self.path.extend(moments.iter().map(|moment| moment.time).zip(path.iter().copied()));
        }
    }

    pub fn stay(&mut self) {
        self.path.clear();
        self.stays_until = f32::INFINITY;
    }

    /// Makes room for a path, so that a steady frame allocates nothing.
    pub fn reserve(&mut self, moments: usize) {
        self.path.reserve((moments + 1).saturating_sub(self.path.len()));
    }

    /// The cost of staying up to which `label` need not search.
    pub fn tolerance(&self, label: &Label, search: &Search) -> f32 {
        if label.velocity != Vec2::ZERO {
            return f32::NEG_INFINITY;
        }
        let is_patient = self.age < search.patience && self.age + 100.0 < self.stays_until;
        self.content
            .filter(|_| is_patient)
            .map_or(search.tolerance, |cost| search.tolerance.max(cost * WORSE))
    }

    /// The way that it means to go in the next `seconds`. A label may not be quite where it meant to be: a policy
    /// has its own mind, and boxes push.
    pub fn way_in(&self, seconds: f32) -> Vec2 {
        if self.path.is_empty() {
            Vec2::ZERO
        } else {
            self.offset_at(self.age + seconds) - self.offset_at(self.age)
        }
    }

    fn offset_at(&self, time: f32) -> Vec2 {
        let after = self.path.partition_point(|&(point, _)| point < time).clamp(1, self.path.len() - 1);
        let [(start, from), (end, to)] = [self.path[after - 1], self.path[after]];
        from + (to - from) * ((time - start) / (end - start)).min(1.0)
    }
}
