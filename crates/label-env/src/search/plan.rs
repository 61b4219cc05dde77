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
    /// Whether it keeps to the path up to its end.
    is_promised: bool,
}

impl Default for Plan {
    fn default() -> Self {
        Self {
            waited: f32::MAX,
            age: f32::MAX,
            path: Vec::new(),
            content: None,
            stays_until: f32::INFINITY,
            is_promised: false,
        }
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
        self.is_promised = false;
    }

    /// Stays, as nothing better than the cost of `staying` is to be had.
    pub fn give_up(&mut self, staying: f32) {
        self.stay();
        self.content.get_or_insert(staying);
    }

    /// Makes it keep to its path.
    pub fn promise(&mut self) {
        self.is_promised = true;
    }

    /// Whether some of a promised path is still to go.
    pub fn is_promised(&self) -> bool {
        self.is_promised && self.way_in(f32::MAX) != Vec2::ZERO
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
        // It looks again well before it means to leave.
        let is_patient = self.age < search.patience && self.age + search.patience / 2.0 < self.stays_until;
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

    /// The way from `offset` to where it means to be in `seconds`. This makes up for having been held back, as by the
    /// corner of its box.
    pub fn way_from(&self, offset: Vec2, seconds: f32) -> Vec2 {
        if self.path.is_empty() { Vec2::ZERO } else { self.offset_at(self.age + seconds) - offset }
    }

    fn offset_at(&self, time: f32) -> Vec2 {
        let after = self.path.partition_point(|&(point, _)| point < time).clamp(1, self.path.len() - 1);
        let [(start, from), (end, to)] = [self.path[after - 1], self.path[after]];
        if time < end { from + (to - from) * ((time - start) / (end - start)) } else { to }
    }
}
