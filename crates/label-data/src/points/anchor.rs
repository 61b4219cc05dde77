//! Where the label of a polygon, a line or several points belongs.

use super::PointSet;
use super::geometry::signed_area;
use super::pole::pole;
use glam::DVec2;
use label_env::{Polygon, Projection};

/// Gives each feature that is more than a point its anchor. Their geometries are in pixels already.
pub(super) fn anchor_features(set: &mut PointSet, projection: &Projection) {
    let chart = &mut set.chart;
    for (index, feature) in chart.basemap.features.iter().enumerate() {
        let point = &mut chart.points[index];
        let geometry = &feature.geometry;
        // A shape with no text is only drawn.
        let is_scenery = set.identities[index].text.is_empty() && geometry.points.is_empty();
        if point.anchor.is_finite() || is_scenery {
            continue;
        }
        if let Some(rings) = greatest(&geometry.polygons, |rings| area(rings)) {
            point.anchor = pole(rings).unwrap_or(point.anchor);
            chart.areas.insert(index, Polygon::new(rings.clone()));
        } else if let Some(line) = greatest(&geometry.lines, |line| length(line)) {
            let [from, to] = halfway(line);
            point.anchor = from;
            point.preferred = Some(side_above(to - from));
        } else if let Some(&central) = most_central(&geometry.points) {
            point.anchor = central;
        }
        set.coordinates[index] = projection.coordinates(point.anchor);
    }
}

fn greatest<T>(parts: &[T], measure: impl Fn(&T) -> f64) -> Option<&T> {
    let measured = parts.iter().map(|part| (measure(part), part));
    measured.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, part)| part)
}

fn area(rings: &[Vec<DVec2>]) -> f64 {
    rings.iter().map(|ring| signed_area(ring)).sum::<f64>().abs()
}

pub(super) fn length(line: &[DVec2]) -> f64 {
    line.array_windows().map(|[from, to]| from.distance(*to)).sum()
}

/// The middle of a line, and the corner that follows it.
fn halfway(line: &[DVec2]) -> [DVec2; 2] {
    let mut left = length(line) / 2.0;
    for &[from, to] in line.array_windows() {
        if from.distance(to) > left {
            return [from.move_towards(to, left), to];
        }
        left -= from.distance(to);
    }
    [line[0]; 2]
}

/// The upper corner that a line of this direction does not run through.
fn side_above(direction: DVec2) -> DVec2 {
    let rises = direction.x * direction.y < 0.0;
    DVec2::new(if rises { -1.0 } else { 1.0 }, -1.0)
}

fn most_central(points: &[DVec2]) -> Option<&DVec2> {
    let mean = points.iter().sum::<DVec2>() / points.len() as f64;
    greatest(points, |point| -point.distance(mean))
}
