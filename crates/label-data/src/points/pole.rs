//! A polygon's pole of inaccessibility: the point in it that is furthest from its rings.

use super::fit::bounds_of;
use glam::{DVec2, dvec2};
use std::collections::VecDeque;
use std::f64::consts::SQRT_2;

/// In pixels.
const PRECISION: f64 = 0.25;
/// A polygon that is thinner than a pixel would otherwise be searched along all its length.
const MOST_CELLS: usize = 20_000;

/// Quarters square cells for as long as they could hold a deeper point. The middle wins a tie.
pub(super) fn pole(rings: &[Vec<DVec2>]) -> Option<DVec2> {
    let bounds = bounds_of(rings.first()?)?;
    let precision = PRECISION.min(bounds.size().min_element() / 64.0);
    let mut best = bounds.centre();
    let mut best_depth = depth(rings, best);
    let mut cells = VecDeque::from([(best, bounds.size().max_element() / 2.0)]);
    for _ in 0..MOST_CELLS {
        let Some((centre, half)) = cells.pop_front() else { break };
        let depth = depth(rings, centre);
        if depth > best_depth + 1e-6 {
            best = centre;
            best_depth = depth;
        }
        let slack = if best_depth > 0.0 { precision } else { 0.0 };
        if depth + half * SQRT_2 > best_depth + slack {
            let corners = [dvec2(-1.0, -1.0), dvec2(1.0, -1.0), dvec2(-1.0, 1.0), dvec2(1.0, 1.0)];
            cells.extend(corners.map(|corner| (centre + corner * half / 2.0, half / 2.0)));
        }
    }
    Some(if best_depth >= 0.0 { best } else { rings[0][0] })
}

/// How far `point` is from the nearest ring; below zero outside the polygon.
fn depth(rings: &[Vec<DVec2>], point: DVec2) -> f64 {
    let mut is_inside = false;
    let mut nearest = f64::INFINITY;
    for &[from, to] in rings.iter().flat_map(|ring| ring.array_windows()) {
        let edge = to - from;
        let spans = (from.y > point.y) != (to.y > point.y);
        is_inside ^= spans && point.x < from.x + edge.x * (point.y - from.y) / edge.y;
        nearest = nearest.min(point.distance_squared(nearest_on([from, to], point)));
    }
    if is_inside { nearest.sqrt() } else { -nearest.sqrt() }
}

/// The point of a segment that is nearest to `point`.
pub(super) fn nearest_on([from, to]: [DVec2; 2], point: DVec2) -> DVec2 {
    let edge = to - from;
    let along = (point - from).dot(edge) / edge.length_squared().max(f64::MIN_POSITIVE);
    from + edge * along.clamp(0.0, 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ring(corners: &[[f64; 2]]) -> Vec<DVec2> {
        corners.iter().chain(&corners[..1]).copied().map(DVec2::from).collect()
    }

    #[test]
    fn a_triangles_pole_is_the_centre_of_its_incircle() {
        let found = pole(&[ring(&[[0.0, 0.0], [400.0, 0.0], [0.0, 300.0]])]).unwrap();
        assert!(found.distance(dvec2(100.0, 100.0)) < 1.0, "{found}");
    }

    #[test]
    fn a_rectangles_pole_is_its_middle_unless_a_hole_is_there() {
        let outline = ring(&[[0.0, 0.0], [300.0, 0.0], [300.0, 100.0], [0.0, 100.0]]);
        assert_eq!(pole(std::slice::from_ref(&outline)), Some(dvec2(150.0, 50.0)));
        let hole = ring(&[[10.0, 10.0], [10.0, 90.0], [200.0, 90.0], [200.0, 10.0]]);
        let found = pole(&[outline, hole]).unwrap();
        assert!(found.distance(dvec2(250.0, 50.0)) < 1.0, "{found}");
    }
}
