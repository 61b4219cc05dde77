//! From the input's coordinates to pixels.

use super::PointSet;
use crate::Input;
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

/// A set whose points are still in the input's coordinates.
pub(super) struct Unfitted {
    pub set: PointSet,
    pub space: Space,
}

pub(super) fn fit(Unfitted { mut set, space }: Unfitted, input: &Input) -> PointSet {
    let asked = input.reading.frame().map(|size| size.as_dvec2());
    let known: Vec<DVec2> =
        set.chart.points.iter().map(|point| point.anchor).filter(|anchor| anchor.is_finite()).collect();
    set.warnings.extend(input.warning.clone());
    set.name = input.path.display().to_string();
    if let Space::Pixels(stated) = space {
        set.chart.size = asked.or(stated).unwrap_or_else(|| {
            let far = known
                .iter()
                .fold(DVec2::splat(100.0), |far, &anchor| far.max(anchor))
                .ceil()
                .min(DVec2::splat(1e9));
            set.warnings.push(format!(
                "the file gives no frame size, so {}x{} is taken from its points; set it with --size",
                far.x, far.y
            ));
            far
        });
        return set;
    }
    let seam = if space == Space::Globe { seam(&known) } else { f64::NEG_INFINITY };
    // Halved, so that the span of the largest numbers is still finite.
    let unwrapped = |at: DVec2| dvec2(if at.x < seam { at.x + 360.0 } else { at.x }, -at.y) / 2.0;
    let [min, max] = [DVec2::min, DVec2::max]
        .map(|pick| known.iter().map(|&at| unwrapped(at)).reduce(pick).unwrap_or_default());
    let (frame, span, middle) = (asked.unwrap_or(USUAL_FRAME), max - min, min.midpoint(max));
    let mut extent = frame * (1.0 - 2.0 * MARGIN);
    if space == Space::Globe {
        // Equirectangular, true to shape at the middle latitude.
        let shape =
            (span * dvec2((2.0 * middle.y).to_radians().cos().max(0.05), 1.0)).max(DVec2::splat(1e-12));
        extent = shape * (extent / shape).min_element();
    }
    let to_pixels = |at: DVec2| {
        let share = DVec2::select(span.cmpgt(DVec2::ZERO), (unwrapped(at) - middle) / span, DVec2::ZERO);
        // Rounded, so that the same picture in other units gives the same layout.
        if at.is_finite() { ((frame / 2.0 + share * extent) * 1024.0).round() / 1024.0 } else { at }
    };
    for point in &mut set.chart.points {
        (point.anchor, point.pinned) = (to_pixels(point.anchor), point.pinned.map(to_pixels));
    }
    set.chart.size = frame;
    set
}

/// The longitude at the map's left edge: the end of the widest empty stretch, if that is clearly wider than
/// the one across the 180th meridian.
fn seam(places: &[DVec2]) -> f64 {
    let mut longitudes: Vec<f64> = places.iter().map(|place| place.x).collect();
    longitudes.sort_by(f64::total_cmp);
    let across = 360.0 + longitudes.first().zip(longitudes.last()).map_or(0.0, |(first, last)| first - last);
    let widest = longitudes.array_windows().max_by(|[a, b], [c, d]| (b - a).total_cmp(&(d - c)));
    widest.filter(|[from, to]| to - from > across + 40.0).map_or(f64::NEG_INFINITY, |[_, to]| *to)
}
