//! From the input's coordinates to pixels.

use super::{PointSet, anchor};
use crate::input::NOTHING_TO_LABEL;
use crate::limits::MAX_POINTS;
use crate::{Error, Input};
use glam::{DVec2, dvec2};
use label_env::{Bounds, Chart, Point, Projection, Space};
use std::ops::Range;

const USUAL_FRAME: DVec2 = dvec2(1280.0, 800.0);
/// The share of the frame that stays free on each side, for the outermost labels.
const MARGIN: f64 = 0.04;

/// Points and features that are still in the input's coordinates.
pub(crate) struct Unfitted {
    pub(super) set: PointSet,
    /// The frame's size, if the input states it.
    pub(super) frame: Option<DVec2>,
}

/// Puts a reader's points into a frame.
pub(crate) fn fit(Unfitted { mut set, frame }: Unfitted, input: &Input) -> Result<PointSet, Error> {
    let count = set.chart.points.len();
    if count > MAX_POINTS {
        return Err(Error::content(input.path, format!("{count} points are past the limit of {MAX_POINTS}")));
    }
    if count == 0 {
        set.warnings.push(NOTHING_TO_LABEL.into());
    }
    set.name = input.path.display().to_string();
    set.warnings.extend(input.warning.clone());
    let asked = input.reading.frame().map(|size| size.as_dvec2());
    let chart = &mut set.chart;
    if chart.basemap.space == Space::Pixels {
        chart.size = asked.or(frame).unwrap_or_else(|| guess_frame(&parts(chart), &mut set.warnings));
        move_points(chart, Chart::scaled);
        return Ok(set);
    }
    move_points(chart, Chart::scaled);
    chart.size = asked.unwrap_or(USUAL_FRAME);
    let room = chart.basemap.room(chart.size);
    if matches!(chart.basemap.space, Space::Plot(_)) {
        chart.obstacles.extend(margins(room, chart.size));
    }
    let projection = projection(parts(chart), &chart.basemap.space, room);
    chart.basemap.projection = Some(projection);
    move_points(chart, |_, at| projection.pixel(at));
    for feature in &mut chart.basemap.features {
        feature.geometry.project(&projection);
    }
    anchor::anchor_features(&mut set, &projection);
    Ok(set)
}

fn move_points(chart: &mut Chart, moved: impl Fn(&Chart, DVec2) -> DVec2) {
    let moved_point = |point: &Point| Point {
        anchor: moved(chart, point.anchor),
        pinned: point.pinned.map(|pin| moved(chart, pin)),
        ..*point
    };
    chart.points = chart.points.iter().map(moved_point).collect();
}

/// The bounds of each point, line and ring.
fn parts(chart: &Chart) -> Vec<Bounds> {
    let anchors = chart.points.iter().map(|point| std::slice::from_ref(&point.anchor));
    let paths = chart.basemap.features.iter().flat_map(|feature| feature.geometry.paths());
    anchors.chain(paths).filter_map(bounds_of).collect()
}

pub(super) fn bounds_of(path: &[DVec2]) -> Option<Bounds> {
    let corners = path.iter().filter(|at| at.is_finite());
    corners.map(|&at| Bounds::between(at, at)).reduce(|all, next| all.union(&next))
}

fn guess_frame(parts: &[Bounds], warnings: &mut Vec<String>) -> DVec2 {
    let furthest = parts.iter().map(|part| part.max).fold(DVec2::splat(100.0), DVec2::max);
    let size = furthest.ceil().min(DVec2::splat(1e9));
    warnings.push(format!(
        "the file gives no frame size, so {}x{} is taken from its points; set it with --size",
        size.x, size.y
    ));
    size
}

/// The four strips of `frame` around `room`.
fn margins(room: Bounds, frame: DVec2) -> [Bounds; 4] {
    [
        Bounds::between(DVec2::ZERO, dvec2(room.min.x, frame.y)),
        Bounds::between(DVec2::ZERO, dvec2(frame.x, room.min.y)),
        Bounds::between(dvec2(room.max.x, 0.0), frame),
        Bounds::between(dvec2(0.0, room.max.y), frame),
    ]
}

/// The projection that shows all `parts` as large as `room` lets it.
fn projection(parts: Vec<Bounds>, space: &Space, room: Bounds) -> Projection {
    let seam = if *space == Space::Globe { seam(&parts) } else { None };
    let east_of_seam = |part: Bounds| match seam {
        Some(seam) if part.min.x < seam => part.shifted(DVec2::X * 360.0),
        _ => part,
    };
    let all = parts.into_iter().map(east_of_seam).reduce(|all, next| all.union(&next)).unwrap_or_default();
    let middle = all.min / 2.0 + all.max / 2.0;
    let half_span = all.max / 2.0 - all.min / 2.0;
    let extent = room.size() * (1.0 - 2.0 * MARGIN);
    let half_span = match space {
        // Equirectangular, true to shape at the middle latitude.
        Space::Globe => in_proportion(half_span, extent / dvec2(middle.y.to_radians().cos().max(0.05), 1.0)),
        Space::Projected => in_proportion(half_span, extent),
        // An axis on which all values are the same still needs a scale.
        _ => DVec2::select(half_span.cmpgt(DVec2::ZERO), half_span, middle.abs().max(DVec2::ONE)),
    };
    Projection { middle, half_span, area: Bounds::around(room.centre(), extent), wraps: seam.is_some() }
}

/// The least size with the proportions of `shape` that holds `size`.
fn in_proportion(size: DVec2, shape: DVec2) -> DVec2 {
    let shape = shape / shape.max_element();
    let scale = (size / shape).max_element();
    if scale > 0.0 { shape * scale } else { shape }
}

/// The longitude at the map's left edge: the end of the widest empty stretch, if that is clearly wider than
/// the one across the 180th meridian.
pub(super) fn seam(parts: &[Bounds]) -> Option<f64> {
    let mut stretches: Vec<Range<f64>> = parts.iter().map(|part| part.min.x..part.max.x).collect();
    stretches.sort_by(|a, b| a.start.total_cmp(&b.start));
    let west = stretches.first()?.start;
    let mut east = west;
    let mut widest = west..west;
    for stretch in stretches {
        if stretch.start - east >= widest.end - widest.start {
            widest = east..stretch.start;
        }
        east = east.max(stretch.end);
    }
    let across = 360.0 + west - east;
    (widest.end - widest.start > across + 40.0).then_some(widest.end)
}
