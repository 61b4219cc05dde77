//! One label among its neighbours at one moment, and how sure their conflicts are.

use super::future::Future;
use super::{Pose, Search, Wide};
use crate::Rect;
use glam::Vec2;
use pulp::Simd;

pub(crate) struct Situation<'a> {
    pub own: &'a Pose,
    pub search: &'a Search,
    pub half_screen: Vec2,
    /// The length that prices are for.
    pub unit: f32,
    future: &'a Future,
    moment: usize,
}

impl<'a> Situation<'a> {
    #[inline(always)]
    pub(super) fn new(
        future: &'a Future,
        label: usize,
        moment: usize,
        search: &'a Search,
        unit: f32,
    ) -> Self {
        let own = future.pose(label, moment);
        Self { own, search, half_screen: future.half_screen, unit, future, moment }
    }

    /// The areas that labels keep out of.
    #[inline(always)]
    pub fn obstacles(&self) -> &'a [Rect] {
        &self.future.obstacles
    }

    /// The neighbours whose object, label or leader may reach into `area`.
    #[inline(always)]
    pub fn others(&self, area: Rect) -> impl Iterator<Item = &'a Pose> {
        let is_near = move |other: &&Pose| {
            let blur = Vec2::splat(self.own.blur + other.blur);
            other.present && other.zone.overlaps(&area.grown(blur))
        };
        let rows = self.future.neighbours.iter();
        rows.map(|&row| self.future.pose(row, self.moment)).filter(is_near)
    }

    /// How conflicts with `other` fade.
    #[inline(always)]
    pub fn fade(&self, other: &Pose) -> Fade {
        Fade::new(0.5 * (self.own.blur + other.blur), self.search.margin)
    }

    /// How those with what moves as the label does fade, as there is little doubt of them.
    #[inline(always)]
    pub fn own_fade(&self) -> Fade {
        Fade::new(self.search.blur * self.own.label.size().y, self.search.margin)
    }
}

/// Turns how deep one thing is in another into how likely they are to conflict.
#[derive(Clone, Copy)]
pub(crate) struct Fade {
    steepness: f32,
    touching: f32,
}

impl Fade {
    #[inline(always)]
    pub(super) fn new(blur: f32, touching: f32) -> Self {
        Self { steepness: 0.5 / blur, touching }
    }

    /// The same over the share `width` of its blur.
    #[inline(always)]
    pub fn narrowed(self, width: f32) -> Self {
        Self { steepness: self.steepness / width, ..self }
    }

    /// From 0 to 1. `depth` is below zero for things that are apart.
    #[inline(always)]
    pub fn of<S: Simd>(self, depth: Wide<S>) -> Wide<S> {
        (depth * self.steepness + self.touching).clamp(0.0, 1.0)
    }

    /// How far apart things can be and still count.
    #[inline(always)]
    pub fn range(self) -> f32 {
        self.touching / self.steepness
    }
}
