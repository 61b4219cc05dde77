//! Which points come first.

use super::PointSet;
use glam::DVec2;
use label_env::{Point, Polygon};

/// Gives each point its priority from `values`, which is the highest for the smallest if `reversed`. A point
/// with no value comes last.
pub(super) fn assign(points: &mut [Point], values: &[Option<f64>], reversed: bool) {
    // Subtracting leaves no negative zero, which would rank below zero.
    let priority = |value: f64| if reversed { 0.0 - value } else { value };
    let least = values.iter().flatten().map(|&value| priority(value)).fold(0.0, f64::min);
    let last = if reversed || least < 0.0 { least.next_down().max(f64::MIN) } else { 0.0 };
    for (point, value) in points.iter_mut().zip(values) {
        point.priority = value.map_or(last, priority);
    }
}

impl PointSet {
    /// Leaves a label only to the `count` points of highest priority, and of equals to the largest areas and
    /// then the first. The others stay as dots, and only those may be covered. Labels must have their sizes.
    pub fn keep_top(&mut self, count: usize) {
        self.chart.keep_named_dots_clear = true;
        let area = |index: usize| self.chart.areas.get(&index).map_or(0.0, Polygon::area);
        let points = self.chart.points.iter_mut().enumerate().filter(|(_, point)| point.has_label());
        let mut labelled: Vec<(&mut Point, f64)> =
            points.map(|(index, point)| (point, area(index))).collect();
        labelled.sort_by(|a, b| b.0.priority.total_cmp(&a.0.priority).then(b.1.total_cmp(&a.1)));
        for (point, _) in labelled.into_iter().skip(count) {
            point.size = DVec2::ZERO;
            point.pinned = None;
        }
    }
}
