//! The positions of labels that do not simply stand beside their anchors.

use glam::{DVec2, dvec2};
use label_env::{Axis, Bounds, Instance, Polygon};

/// Steps to each side of an area's anchor, across the whole area and again across the label's own size.
const AREA_STEPS: i32 = 10;
/// The most positions that are kept in one area.
const MOST_IN_AREA: usize = 200;
/// What a label height from the anchor costs, as a share of the label that lies outside its area.
const STRAYING: f64 = 0.01;
/// Steps along an axis for each label height, and the most to each side.
const STEPS_PER_HEIGHT: f64 = 4.0;
const MOST_STEPS: f64 = 200.0;

/// The claims that `point` tries before those beside its anchor, or in place of them; the best liked first.
pub(super) fn positions(instance: &Instance, point: usize) -> Vec<Bounds> {
    let chart = &instance.chart;
    let start = instance.start(point);
    if let Some(axis) = chart.only_move {
        let first = start.unwrap_or_else(|| instance.claim(point, instance.preferred(point)));
        return along(axis, first, instance.config.reach * chart.points[point].size.y);
    }
    let inside = chart.areas.get(&point).map(|area| inside(instance, point, area));
    start.into_iter().chain(inside.into_iter().flatten()).collect()
}

/// A label may pass to the other side of its anchor, and then `reach` pixels further.
fn along(axis: Axis, first: Bounds, reach: f64) -> Vec<Bounds> {
    let direction = match axis {
        Axis::X => DVec2::X,
        Axis::Y => DVec2::NEG_Y,
    };
    let furthest = reach + first.size().dot(direction).abs();
    let steps = (furthest / first.size().y * STEPS_PER_HEIGHT).ceil().min(MOST_STEPS);
    let shifts = (1..=steps as u32).map(|step| direction * furthest * f64::from(step) / steps);
    let moved = shifts.flat_map(|shift| [first.shifted(shift), first.shifted(-shift)]);
    std::iter::once(first).chain(moved).collect()
}

/// Those wholly inside come first, the nearest to the anchor first; then those that are most inside.
fn inside(instance: &Instance, index: usize, area: &Polygon) -> Vec<Bounds> {
    let point = &instance.chart.points[index];
    let extent = area.bounds().unwrap_or_default();
    let furthest = (extent.max - point.anchor).max(point.anchor - extent.min);
    let steps = || (-AREA_STEPS..=AREA_STEPS).map(|step| f64::from(step) / f64::from(AREA_STEPS));
    let lattice = |span: DVec2| steps().flat_map(move |x| steps().map(move |y| dvec2(x, y) * span));
    let mut ranked = Vec::new();
    for shift in lattice(furthest).chain(lattice(point.size / 2.0)) {
        let label = Bounds::around(point.anchor + shift, point.size);
        let claim = label.grown(instance.config.padding);
        if instance.is_in_area(index, &claim) && instance.has_room(&claim) {
            let outside = 1.0 - area.share_of(&label);
            let distance = shift.length() / point.size.y;
            let is_partly_out = outside > 1e-6;
            ranked.push(((is_partly_out, outside + STRAYING * distance), claim));
        }
    }
    ranked.sort_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    ranked.into_iter().take(MOST_IN_AREA).map(|(_, claim)| claim).collect()
}
