//! The polygons and lines under a map's points.

use crate::canvas::Pen;
use crate::{Canvas, Colour};
use glam::{DVec2, Vec2};
use label_env::{Basemap, Bounds, Polygon};

const LAND: Colour = Colour::hex(0xf3f0e7);
const BORDER: Colour = Colour::hex(0xa39d8c);
const LINE: Colour = Colour::hex(0x7f9fbd);
const OBSTACLE: Colour = Colour::hex(0xd5e2ee);

/// A map's polygons, each with its bounds.
pub(super) struct Land(Vec<(Bounds, Polygon)>);

impl Land {
    pub fn of(basemap: &Basemap) -> Self {
        let polygons = land(basemap).cloned().map(Polygon::new);
        Self(polygons.filter_map(|polygon| Some((polygon.bounds()?, polygon))).collect())
    }

    /// The colour of the ground at `point`.
    pub fn colour(&self, point: DVec2) -> Colour {
        let mut near = self.0.iter().filter(|(bounds, _)| bounds.nearest(point) == point);
        if near.any(|(_, polygon)| polygon.contains(point)) { LAND } else { Colour::WHITE }
    }
}

/// The rings of each polygon on which labels may stand.
fn land(basemap: &Basemap) -> impl Iterator<Item = &Vec<Vec<DVec2>>> {
    basemap.land.iter().chain(basemap.features.iter().flat_map(|feature| &feature.geometry.polygons))
}

/// All areas lie under all lines.
pub(super) fn draw(canvas: &mut Canvas, basemap: &Basemap) {
    let geometries = || basemap.features.iter().map(|feature| &feature.geometry);
    for rings in land(basemap) {
        fill(canvas, rings, LAND);
    }
    for rings in &basemap.scenery.polygons {
        fill(canvas, rings, OBSTACLE);
    }
    for ring in land(basemap).flatten() {
        canvas.path(corners(ring), Pen::stroke(BORDER, 0.8));
    }
    for ring in basemap.scenery.polygons.iter().flatten() {
        canvas.path(corners(ring), Pen::stroke(LINE, 0.8));
    }
    for line in geometries().chain([&basemap.scenery]).flat_map(|geometry| &geometry.lines) {
        canvas.path(corners(line), Pen::stroke(LINE, 1.4));
    }
}

/// One path goes to each hole and back the same way, which encloses nothing.
fn fill(canvas: &mut Canvas, rings: &[Vec<DVec2>], colour: Colour) {
    let start = rings.iter().flatten().next().map(DVec2::as_vec2);
    canvas.path(rings.iter().flat_map(|ring| corners(ring).chain(start)), Pen::fill(colour));
}

fn corners(path: &[DVec2]) -> impl Iterator<Item = Vec2> {
    path.iter().map(DVec2::as_vec2)
}
