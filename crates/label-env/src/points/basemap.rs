//! What lies under a chart's points. It is drawn and written back, and moves no label.

use super::{Bounds, Scale};
use glam::DVec2;
use std::collections::BTreeMap;

const Y_DOWN: DVec2 = DVec2::new(1.0, -1.0);

/// The coordinates and the shapes that a chart was made from.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Basemap {
    /// What the input's coordinates mean.
    pub space: Space,
    /// How its x and y axes space them.
    pub scales: [Scale; 2],
    /// How their [places on those axes](super::Chart::scaled) became pixels; none if they were pixels already.
    pub projection: Option<Projection>,
    /// The input's `crs` member, as JSON.
    pub crs: Option<String>,
    /// Each point's feature, if the input has features.
    pub features: Vec<Feature>,
    /// Shapes that belong to no point, in pixels.
    pub scenery: Geometry,
    /// The rings of polygons that belong to no point, and on which labels may stand, in pixels.
    pub land: Vec<Vec<Vec<DVec2>>>,
    /// By a point's index, its text as it is drawn, if that was broken into lines to fit its area.
    pub wrapped: BTreeMap<usize, String>,
    /// Which columns of a table gave the coordinates and the rest, in words.
    pub columns: String,
    /// By a point's index, the size of its text in pixels, where the input or a measurement gave it one.
    pub font_sizes: BTreeMap<usize, f32>,
}

impl Basemap {
    /// The part of a frame of `size` that is for points and labels. A plot's axes take the rest.
    pub fn room(&self, size: DVec2) -> Bounds {
        if !matches!(self.space, Space::Plot(_)) {
            return Bounds::between(DVec2::ZERO, size);
        }
        let top_left = DVec2::new(68.0, 30.0).min(size / 4.0);
        let bottom_right = DVec2::new(16.0, 44.0).min(size / 4.0);
        Bounds::between(top_left, size - bottom_right)
    }
}

/// What a pair of coordinates means.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Space {
    /// Pixels of the frame.
    #[default]
    Pixels,
    /// Any two quantities, by their names, with y up.
    Plot([String; 2]),
    /// Lengths in one unit, with y up.
    Projected,
    /// Longitude and latitude.
    Globe,
}

/// What one point stands for.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Feature {
    /// Its shape, in pixels.
    pub geometry: Geometry,
    /// Its `id` and `geometry` members in the input's coordinates, as a JSON object.
    pub members: String,
}

/// Any number of points, lines and polygons.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Geometry {
    /// Its points.
    pub points: Vec<DVec2>,
    /// The corners of each line.
    pub lines: Vec<Vec<DVec2>>,
    /// The closed rings of each polygon: its outline, then its holes, which run the other way round.
    pub polygons: Vec<Vec<Vec<DVec2>>>,
}

impl Geometry {
    /// Each point, line and ring.
    pub fn paths(&self) -> impl Iterator<Item = &[DVec2]> {
        let rings = self.polygons.iter().flatten();
        self.points.chunks(1).chain(self.lines.iter().chain(rings).map(Vec::as_slice))
    }

    /// Turns the input's coordinates into pixels.
    pub fn project(&mut self, projection: &Projection) {
        let rings = self.polygons.iter_mut().flatten();
        let paths = self.lines.iter_mut().chain(rings).map(Vec::as_mut_slice);
        for path in self.points.chunks_mut(1).chain(paths) {
            projection.project(path);
        }
    }
}

/// From coordinates with y up to pixels with y down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Projection {
    /// The coordinates at the middle of `area`.
    pub middle: DVec2,
    /// From there to the edges of `area`, above zero. Half a span is finite even for the largest numbers.
    pub half_span: DVec2,
    /// The pixels that the data takes up.
    pub area: Bounds,
    /// Whether x is a longitude on a map that lies across the 180th meridian.
    pub wraps: bool,
}

impl Projection {
    /// Where `at` is in the frame.
    pub fn pixel(&self, at: DVec2) -> DVec2 {
        self.scaled(at + self.turn(at.x))
    }

    /// What `pixel` stands for.
    pub fn coordinates(&self, pixel: DVec2) -> DVec2 {
        let half_size = self.area.size() / 2.0;
        let share = (pixel - self.area.centre()) / half_size;
        self.middle + share * self.half_span * Y_DOWN
    }

    /// A path moves as a whole, so the map's edge never tears it.
    fn project(&self, path: &mut [DVec2]) {
        let west = path.iter().map(|at| at.x).fold(f64::INFINITY, f64::min);
        let east = path.iter().map(|at| at.x).fold(f64::NEG_INFINITY, f64::max);
        let turn = self.turn(west.midpoint(east));
        for at in path {
            *at = self.scaled(*at + turn);
        }
    }

    /// The whole turns that bring `longitude` nearest to the map.
    fn turn(&self, longitude: f64) -> DVec2 {
        let turns = if self.wraps { ((self.middle.x - longitude) / 360.0).round() } else { 0.0 };
        DVec2::X * 360.0 * turns
    }

    fn scaled(&self, at: DVec2) -> DVec2 {
        if !at.is_finite() {
            return at;
        }
        let share = (at - self.middle) / self.half_span * Y_DOWN;
        let pixel = self.area.centre() + share * self.area.size() / 2.0;
        // Rounded, so that the same picture in other units gives the same layout.
        (pixel * 1024.0).round() / 1024.0
    }
}
