//! Labels for a map that zooms. Each keeps its size and its offset from its anchor, and shows from one
//! magnification on.
//!
//! Two labels are in each other's way over one [`span`] of magnifications, so one of them must wait for its
//! end. The [`schedule`] keeps to that, and the [`search`] chooses who waits and on which side each stands.

mod ground;
mod index;
mod schedule;
mod search;
mod span;
mod stance;

use super::{PointMethod, place_still};
use label_env::{Chart, Instance, PointLabel, PointsConfig};
use schedule::Schedule;
use std::collections::HashMap;

/// The magnification of a label that has no room at any.
const NEVER: f64 = f64::INFINITY;

/// `Greedy` gives each label, by priority, the position that is free soonest, and `Solve` improves on that. Any
/// other method chooses the positions of the labels that it shows at 1.
pub(super) fn place(
    chart: &Chart,
    method: &PointMethod,
    config: &PointsConfig,
    zoom: f64,
) -> Vec<PointLabel> {
    let searches = matches!(method, PointMethod::Solve);
    // As on a still map, only `solve` draws leaders.
    let reach = if searches { config.reach } else { 0.0 };
    let instance = Instance::new(chart.clone(), PointsConfig { reach, ..*config });
    let kept = kept(&instance, method, config);
    let mut schedule = Schedule::new(&instance, stance::all(&instance, &kept, zoom), zoom);
    let order = instance.movable();
    for &point in order.iter().filter(|point| kept.contains_key(point)) {
        schedule.show_soonest(point);
    }
    if searches {
        search::fill(&mut schedule, &instance, &order);
    } else {
        for &point in &order {
            schedule.show_soonest(point);
        }
    }
    schedule.labels()
}

/// By point, the labels that stand as on a still map, which has more ways to name an area or a crowded spot.
fn kept(instance: &Instance, method: &PointMethod, config: &PointsConfig) -> HashMap<usize, PointLabel> {
    let chart = &instance.chart;
    let spot = |point: usize| chart.points[point].anchor.to_array().map(f64::to_bits);
    let mut points = instance.movable();
    if matches!(method, PointMethod::Solve | PointMethod::Greedy) {
        let mut crowds = HashMap::new();
        for &point in &points {
            *crowds.entry(spot(point)).or_insert(0) += 1;
        }
        points.retain(|&point| chart.areas.contains_key(&point) || crowds[&spot(point)] > 2);
    }
    if points.is_empty() {
        return HashMap::new();
    }
    let still = place_still(chart, method, config);
    points.into_iter().map(|point| (point, still[point])).filter(|(_, label)| label.shown).collect()
}
