//! From the input's coordinates to pixels.

use super::PointSet;
use crate::limits::MAX_POINTS;
use crate::{Error, Input};
use glam::{DVec2, dvec2};

const USUAL_FRAME: DVec2 = dvec2(1280.0, 800.0);
/// The share of the frame that stays free on each side, for the outermost labels.
const MARGIN: f64 = 0.04;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Space {
    /// With y down, and the frame's size if it is stated.
    Pixels(Option<DVec2>),
    /// Any two quantities, with y up.
    Plot,
    /// Longitude and latitude.
    Globe,
}

/// Points that are still in the input's coordinates.
pub(crate) struct Unfitted {
    pub(super) set: PointSet,
    pub(super) space: Space,
}

/// Puts a reader's points into a frame.
pub(crate) fn fit(Unfitted { mut set, space }: Unfitted, input: &Input) -> Result<PointSet, Error> {
    let count = set.chart.points.len();
    if count > MAX_POINTS {
        return Err(Error::content(input.path, format!("{count} points are past the limit of {MAX_POINTS}")));
    }
    set.name = input.path.display().to_string();
    set.warnings.extend(input.warning.clone());
    let asked = input.reading.frame().map(|size| size.as_dvec2());
    let anchors = set.chart.points.iter().map(|point| point.anchor);
    let anchors: Vec<DVec2> = anchors.filter(|anchor| anchor.is_finite()).collect();
    if let Space::Pixels(stated) = space {
        set.chart.size = asked.or(stated).unwrap_or_else(|| guess_frame(&anchors, &mut set.warnings));
        return Ok(set);
    }
    set.chart.size = asked.unwrap_or(USUAL_FRAME);
    let projection = Projection::new(&anchors, space, set.chart.size);
    for point in &mut set.chart.points {
        point.anchor = projection.pixels(point.anchor);
        point.pinned = point.pinned.map(|pin| projection.pixels(pin));
    }
    Ok(set)
}

fn guess_frame(anchors: &[DVec2], warnings: &mut Vec<String>) -> DVec2 {
    let furthest = anchors.iter().copied().fold(DVec2::splat(100.0), DVec2::max);
    let size = furthest.ceil().min(DVec2::splat(1e9));
    warnings.push(format!(
        "the file gives no frame size, so {}x{} is taken from its points; set it with --size",
        size.x, size.y
    ));
    size
}

/// From a plot's or the globe's coordinates to pixels.
struct Projection {
    seam: Option<f64>,
    /// The middle and the size of the anchors' bounds, once [`flattened`].
    middle: DVec2,
    span: DVec2,
    frame: DVec2,
    /// The pixels that `span` takes up.
    extent: DVec2,
}

impl Projection {
    fn new(anchors: &[DVec2], space: Space, frame: DVec2) -> Self {
        let seam = if space == Space::Globe { seam(anchors) } else { None };
        let flat = || anchors.iter().map(|&at| flattened(at, seam));
        let min = flat().reduce(DVec2::min).unwrap_or_default();
        let max = flat().reduce(DVec2::max).unwrap_or_default();
        let span = max - min;
        let middle = min.midpoint(max);
        let mut extent = frame * (1.0 - 2.0 * MARGIN);
        if space == Space::Globe {
            // Equirectangular, true to shape at the middle latitude.
            let narrowing = (2.0 * middle.y).to_radians().cos().max(0.05);
            let shape = (span * dvec2(narrowing, 1.0)).max(DVec2::splat(1e-12));
            extent = shape * (extent / shape).min_element();
        }
        Self { seam, middle, span, frame, extent }
    }

    fn pixels(&self, at: DVec2) -> DVec2 {
        if !at.is_finite() {
            return at;
        }
        let offset = flattened(at, self.seam) - self.middle;
        let share = DVec2::select(self.span.cmpgt(DVec2::ZERO), offset / self.span, DVec2::ZERO);
        let pixels = self.frame / 2.0 + share * self.extent;
        // Rounded, so that the same picture in other units gives the same layout.
        (pixels * 1024.0).round() / 1024.0
    }
}

/// With y down, and what lies west of `seam` moved to the east. Halved, so that the span of the largest
/// numbers is still finite.
fn flattened(at: DVec2, seam: Option<f64>) -> DVec2 {
    let x = if seam.is_some_and(|seam| at.x < seam) { at.x + 360.0 } else { at.x };
    dvec2(x, -at.y) / 2.0
}

/// The longitude at the map's left edge: the end of the widest empty stretch, if that is clearly wider than
/// the one across the 180th meridian.
fn seam(places: &[DVec2]) -> Option<f64> {
    let mut longitudes: Vec<f64> = places.iter().map(|place| place.x).collect();
    longitudes.sort_by(f64::total_cmp);
    let across = 360.0 + (longitudes.first()? - longitudes.last()?);
    let [from, to] = longitudes.array_windows().max_by(|[a, b], [c, d]| (b - a).total_cmp(&(d - c)))?;
    (to - from > across + 40.0).then_some(*to)
}
