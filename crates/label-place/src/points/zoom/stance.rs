//! The ways in which a label can stand by its anchor, and when two labels are in each other's way.

use super::NEVER;
use super::ground::Ground;
use super::span::Span;
use crate::points::sides::{FEW, sides};
use glam::DVec2;
use label_env::{Bounds, Instance, PointLabel, PointsConfig, Positions};
use std::collections::HashMap;

/// By this many pixels, a label with no leader is nearer to its own dot than to any other that has a label.
const PLAINLY_NEARER: f64 = 2.01;
/// Dots that are never further apart than this many pixels look like one.
const ONE_DOT: f64 = 1.0;
/// A leader stays when there is long since room without it, so it has to be worth that.
const LEADER_HANDICAP: f64 = 1.25;
/// In label heights.
const LEADER_LENGTH: f64 = 0.75;

/// One position of a label, seen from its anchor.
#[derive(Clone, Copy)]
pub(super) struct Stance {
    pub label: Bounds,
    /// Where its leader ends.
    pub leader: Option<DVec2>,
    /// The magnification from which the ground lets it show.
    pub floor: f64,
    /// It is chosen only if it is free this many times sooner than a stance with none.
    pub handicap: f64,
    /// Holds all that it keeps clear, and its dot.
    pub extent: Bounds,
    /// How far it keeps from other labels' dots, so as not to be taken for theirs.
    berth: f64,
    has_dot: bool,
}

impl Stance {
    fn new(instance: &Instance, point: usize, label: Bounds, leader: Option<DVec2>) -> Self {
        let PointsConfig { radius, padding, .. } = instance.config;
        let has_dot = !instance.chart.areas.contains_key(&point);
        let is_beside = has_dot && leader.is_none();
        let berth = if is_beside { label.distance(DVec2::ZERO) + PLAINLY_NEARER } else { 0.0 };
        let berth = berth.max(radius + padding);
        let extent = label.grown(berth).union(&Bounds::default());
        Self { label, leader, floor: 1.0, handicap: 1.0, extent, berth, has_dot }
    }

    /// With the label at `claim` on the chart.
    fn at(instance: &Instance, point: usize, claim: Bounds) -> Self {
        let anchor = instance.chart.points[point].anchor;
        let leader = instance.leader(point, &claim).map(|[_, end]| end - anchor);
        Self::new(instance, point, claim.grown(-instance.config.padding).shifted(-anchor), leader)
    }

    /// The magnification from which it and `other`, whose anchor is `apart` from its own, can both show.
    #[inline]
    pub fn parts_from(&self, other: &Self, apart: DVec2, config: &PointsConfig, zoom: f64) -> f64 {
        let claims = Span::on_label(&self.label.grown(2.0 * config.padding), apart, &other.label);
        let mut end = claims.over_at(zoom);
        let is_one_dot = apart.length_squared() * zoom * zoom <= ONE_DOT * ONE_DOT;
        for (own, other, apart) in [(self, other, apart), (other, self, -apart)] {
            if other.has_dot && !is_one_dot {
                end = end.max(Span::on_dot(&own.label, apart, own.berth).over_at(zoom));
            }
            if let Some(leader) = other.leader {
                end = end.max(Span::on_leader(&own.label, apart, leader).over_at(zoom));
            }
        }
        match self.leader.zip(other.leader) {
            Some((own, other)) => end.max(Span::of_leaders(own, apart, other).over_at(zoom)),
            None => end,
        }
    }
}

/// By point, the stances that have room at some magnification, the best liked first.
pub(super) fn all(instance: &Instance, kept: &HashMap<usize, PointLabel>, zoom: f64) -> Vec<Vec<Stance>> {
    let points = &instance.chart.points;
    let pinned =
        |point| Vec::from_iter(instance.pinned(point).map(|claim| Stance::at(instance, point, claim)));
    let mut all: Vec<Vec<Stance>> = (0..points.len()).map(pinned).collect();
    let mut ground = Ground::new(instance, zoom);
    for point in instance.movable() {
        let anchor = points[point].anchor;
        let mut stances = match kept.get(&point) {
            Some(still) => {
                let leader = still.leader.map(|end| end - anchor);
                vec![Stance::new(instance, point, still.bounds.shifted(-anchor), leader)]
            }
            None if instance.chart.areas.contains_key(&point) => of_area(instance, &ground, point, zoom),
            None => beside(instance, point),
        };
        for stance in &mut stances {
            let claim = stance.label.grown(instance.config.padding);
            stance.floor = stance.floor.max(ground.clear_from(point, &claim));
        }
        stances.retain(|stance| stance.floor < NEVER);
        all[point] = stances;
    }
    all
}

fn beside(instance: &Instance, point: usize) -> Vec<Stance> {
    let mut sides = sides(instance.config.positions, FEW + 1);
    if instance.chart.points[point].preferred.is_some() {
        let preferred = instance.preferred(point);
        sides.sort_by(|a, b| a.distance(preferred).total_cmp(&b.distance(preferred)));
    }
    let touching = sides.into_iter().map(|side| Stance::at(instance, point, instance.claim(point, side)));
    touching
        .chain(on_leaders(instance, point).map(|stance| Stance { handicap: LEADER_HANDICAP, ..stance }))
        .collect()
}

fn on_leaders(instance: &Instance, point: usize) -> impl Iterator<Item = Stance> {
    let length = instance.config.reach.min(LEADER_LENGTH) * instance.chart.points[point].size.y;
    let anchor = instance.chart.points[point].anchor;
    let sides = sides(Positions::Eight, 0).into_iter().filter(move |_| length > 0.0);
    sides.map(move |side| {
        let claim = instance.claim(point, side).shifted(side.normalize() * length);
        let label = claim.grown(-instance.config.padding).shifted(-anchor);
        Stance::new(instance, point, label, Some(label.nearest(DVec2::ZERO)))
    })
}

/// An area's name is centred on its anchor once it fits there. One that never does gets a leader for the last
/// doubling, so that it comes after the names of larger areas.
fn of_area(instance: &Instance, ground: &Ground, point: usize, zoom: f64) -> Vec<Stance> {
    let size = instance.chart.points[point].size;
    let centred = Bounds::around(DVec2::ZERO, size);
    let floor =
        ground.inside_from(&instance.chart.areas[&point], instance.chart.points[point].anchor, &centred);
    if floor < NEVER {
        return vec![Stance { floor, ..Stance::new(instance, point, centred, None) }];
    }
    on_leaders(instance, point).map(|stance| Stance { floor: zoom / 2.0, ..stance }).collect()
}
