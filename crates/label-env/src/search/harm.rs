//! What a label would run into at many places at once. Each loop runs over plain arrays and has no branches,
//! so it becomes vector instructions.

use super::future::Future;
use super::{Pose, Search};
use crate::board::{Costs, max, min};
use crate::{Rect, Segment};
use glam::{Vec2, vec2};

/// One label among its neighbours at one moment.
pub(crate) struct Situation<'a> {
    pub own: &'a Pose,
    pub search: &'a Search,
    pub half_screen: Vec2,
    /// The length that prices are for.
    pub unit: f32,
    future: &'a Future,
    label: usize,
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
        Self { own, search, half_screen: future.half_screen, unit, future, label, moment }
    }

    #[inline(always)]
    pub fn others(&self) -> impl Iterator<Item = &'a Pose> {
        let rows = self.future.neighbours(self.label).iter();
        rows.map(|&row| self.future.pose(row, self.moment)).filter(|other| other.present)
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
    fn new(blur: f32, touching: f32) -> Self {
        Self { steepness: 0.5 / blur, touching }
    }

    /// The same over the share `width` of its blur.
    #[inline(always)]
    pub fn narrowed(self, width: f32) -> Self {
        Self { steepness: self.steepness / width, ..self }
    }

    /// From 0 to 1. `depth` is below zero for things that are apart.
    #[inline(always)]
    pub fn of(self, depth: f32) -> f32 {
        min(max(depth * self.steepness + self.touching, 0.0), 1.0)
    }

    /// How far apart things can be and still count.
    #[inline(always)]
    pub fn range(self) -> Vec2 {
        Vec2::splat(self.touching / self.steepness)
    }
}

/// What each place costs for a second.
#[derive(Clone, Debug, Default)]
pub(crate) struct Harm {
    /// Leaders crossed.
    pub crossings: Vec<f32>,
    /// All else, in overlaps.
    pub overlaps: Vec<f32>,
}

impl Harm {
    #[inline(always)]
    pub fn clear(&mut self, count: usize) {
        for costs in [&mut self.crossings, &mut self.overlaps] {
            costs.clear();
            costs.resize(count, 0.0);
        }
    }

    #[inline(always)]
    pub fn total(&self, place: usize, search: &Search) -> f32 {
        self.overlaps[place] + search.crossing * self.crossings[place]
    }
}

/// A label's rectangle and leader at each of many offsets.
#[derive(Clone, Debug, Default)]
pub(crate) struct Places {
    pub offsets: [Vec<f32>; 2],
    centres: [Vec<f32>; 2],
    halves: [Vec<f32>; 2],
    /// The unit vectors along the leaders.
    directions: [Vec<f32>; 2],
    /// Around all of the rectangles.
    pub bounds: Rect,
}

impl Places {
    /// Makes room for `count` offsets, which the caller then sets.
    #[inline(always)]
    pub fn resize(&mut self, count: usize) -> [&mut [f32]; 2] {
        for pair in [&mut self.offsets, &mut self.centres, &mut self.halves, &mut self.directions] {
            pair[0].resize(count, 0.0);
            pair[1].resize(count, 0.0);
        }
        let [x, y] = &mut self.offsets;
        [x, y]
    }

    /// Finds the rectangles and leaders for a label in `pose`, whose offsets all lie in `span`.
    #[inline(always)]
    pub fn project<C: Costs>(&mut self, pose: &Pose, span: &Rect) {
        let count = self.offsets[0].len();
        let [offset_x, offset_y] = slices(&self.offsets, count);
        let [x, y] = slices_mut(&mut self.centres, count);
        let [half_x, half_y] = slices_mut(&mut self.halves, count);
        let pose = *pose;
        for place in 0..count {
            let label = pose.label_at(vec2(offset_x[place], offset_y[place]));
            (x[place], y[place]) = label.centre.into();
            (half_x[place], half_y[place]) = label.half.into();
        }
        let [along_x, along_y] = slices_mut(&mut self.directions, count);
        for place in 0..count {
            let centre = vec2(x[place], y[place]);
            (along_x[place], along_y[place]) = unit(centre - C::foot(&pose.object, centre)).into();
        }
        let corner = |x: f32, y: f32| pose.label_at(span.centre + span.half * vec2(x, y));
        self.bounds =
            corner(-1.0, -1.0).union(&corner(1.0, 1.0)).union(&corner(-1.0, 1.0).union(&corner(1.0, -1.0)));
    }

    /// Lets `change` work on each place's entry in `costs`.
    #[inline(always)]
    pub fn update(&self, costs: &mut [f32], change: impl Fn(Place, f32) -> f32) {
        let count = costs.len();
        let [offset_x, offset_y] = slices(&self.offsets, count);
        let [x, y] = slices(&self.centres, count);
        let [half_x, half_y] = slices(&self.halves, count);
        let [along_x, along_y] = slices(&self.directions, count);
        for at in 0..count {
            let label = Rect { centre: vec2(x[at], y[at]), half: vec2(half_x[at], half_y[at]) };
            let offset = vec2(offset_x[at], offset_y[at]);
            costs[at] = change(Place { offset, label, direction: vec2(along_x[at], along_y[at]) }, costs[at]);
        }
    }

    /// Adds `price` for each place that overlaps `rect`.
    #[inline(always)]
    pub fn add_overlaps(&self, rect: Rect, fade: Fade, price: f32, costs: &mut [f32]) {
        if self.bounds.overlaps(&rect.grown(fade.range())) {
            self.update(
                costs,
                #[inline(always)]
                move |place, cost| cost + price * fade.of(place.depth_in(&rect)),
            );
        }
    }

    /// Adds 1 for each place whose leader, which ends on `object`, crosses that of `other`.
    #[inline(always)]
    pub fn add_crossings<C: Costs>(&self, object: Rect, other: &Pose, fade: Fade, costs: &mut [f32]) {
        let Segment(start, end) = Segment(C::foot(&other.object, other.label.centre), other.label.centre);
        if !self.bounds.union(&object).overlaps(&Rect::between(start, end).grown(fade.range())) {
            return;
        }
        let theirs = unit(end - start);
        let length = start.distance(end);
        self.update(
            costs,
            #[inline(always)]
            move |place, cost| {
                let centre = place.label.centre;
                let foot = C::foot(&object, centre);
                let parts_theirs =
                    parting(place.direction.perp_dot(start - centre), place.direction.perp_dot(end - centre));
                let parts_ours = parting(theirs.perp_dot(foot - start), theirs.perp_dot(centre - start));
                // Leaders on one line part each other's ends however far apart they are.
                let along = [theirs.dot(foot - start), theirs.dot(centre - start)];
                let beside = min(max(along[0], along[1]), length - min(along[0], along[1]));
                cost + fade.of(min(min(parts_theirs, parts_ours), beside))
            },
        );
    }
}

/// One of [`Places`].
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub offset: Vec2,
    pub label: Rect,
    direction: Vec2,
}

impl Place {
    /// How far the label would have to go to leave `rect`; below zero if it is clear.
    #[inline(always)]
    pub fn depth_in(&self, rect: &Rect) -> f32 {
        let depth = self.label.half + rect.half - (self.label.centre - rect.centre).abs();
        min(depth.x, depth.y)
    }
}

/// How well a line parts two points at these signed distances from it; below zero if it does not.
#[inline(always)]
fn parting(a: f32, b: f32) -> f32 {
    min(max(a, b), -min(a, b))
}

#[inline(always)]
fn unit(vector: Vec2) -> Vec2 {
    vector * (1.0 / (vector.length_squared() + 1e-20).sqrt())
}

/// With one known length, loops need no checks of bounds.
#[inline(always)]
fn slices([x, y]: &[Vec<f32>; 2], count: usize) -> [&[f32]; 2] {
    [&x[..count], &y[..count]]
}

#[inline(always)]
fn slices_mut([x, y]: &mut [Vec<f32>; 2], count: usize) -> [&mut [f32]; 2] {
    [&mut x[..count], &mut y[..count]]
}
