//! Which points come first.

use super::PointSet;
use glam::DVec2;
use label_env::Point;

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
    /// Leaves a label only to the `count` points of highest priority, and of equals to the first. The others
    /// stay as dots. Labels must have their sizes.
    pub fn keep_top(&mut self, count: usize) {
        let mut labelled: Vec<&mut Point> =
            self.chart.points.iter_mut().filter(|point| point.has_label()).collect();
        labelled.sort_by(|a, b| b.priority.total_cmp(&a.priority));
        for point in labelled.into_iter().skip(count) {
            point.size = DVec2::ZERO;
            point.pinned = None;
        }
    }
}
