use crate::rows::{open, rows, settings};
use label_place::{Axis, Bounds, Chart, DVec2, Point, PointLabel, PointMethod, Polygon, Polyline};
use wasm_bindgen::prelude::*;

fn point([x, y, width, height, priority, side_x, side_y, pin_x, pin_y]: [f64; 9]) -> Point {
    let given = |pair: DVec2| pair.is_finite().then_some(pair);
    Point {
        priority,
        preferred: given(DVec2::new(side_x, side_y)),
        pinned: given(DVec2::new(pin_x, pin_y)),
        ..Point::new([x, y], [width, height])
    }
}

fn bounds([left, top, width, height]: [f64; 4]) -> Bounds {
    Bounds::between(DVec2::new(left, top), DVec2::new(left + width, top + height))
}

/// From rows of a ring's number and a corner.
fn polygon(corners: &[f64]) -> Polygon {
    let rings = corners.as_chunks::<3>().0.chunk_by(|a, b| a[0] == b[0]);
    Polygon::new(rings.map(|ring| ring.iter().map(|&[_, x, y]| [x, y])))
}

fn label_row(label: &PointLabel) -> [f64; 9] {
    let corner = label.bounds.min;
    let size = label.bounds.max - corner;
    let leader = label.leader.unwrap_or(DVec2::NAN);
    let min_zoom = label.min_zoom.unwrap_or(f64::NAN);
    [
        corner.x,
        corner.y,
        size.x,
        size.y,
        leader.x,
        leader.y,
        label.shown.into(),
        label.forced.into(),
        min_zoom,
    ]
}

/// A chart, which is filled shape by shape.
#[wasm_bindgen]
pub struct Points(Chart);

#[wasm_bindgen]
impl Points {
    /// From rows of anchor, size, priority, preferred side and pin. NaN stands for none.
    #[wasm_bindgen(constructor)]
    pub fn new(width: f64, height: f64, points: &[f64]) -> Self {
        Self(Chart::new([width, height], rows(points).map(point)))
    }

    pub fn set_obstacles(&mut self, obstacles: &[f64]) {
        self.0.obstacles = rows(obstacles).map(bounds).collect();
    }

    pub fn add_line(&mut self, path: &[f64], width: f64) {
        self.0.lines.push(Polyline::new(rows::<2>(path), width));
    }

    pub fn add_circle(&mut self, x: f64, y: f64, radius: f64) {
        self.0.lines.push(Polyline::disc([x, y], radius));
    }

    pub fn add_polygon(&mut self, corners: &[f64]) {
        self.0.polygons.push(polygon(corners));
    }

    pub fn set_area(&mut self, point: usize, corners: &[f64]) {
        self.0.areas.insert(point, polygon(corners));
    }

    pub fn set_start(&mut self, point: usize, x: f64, y: f64) {
        self.0.starts.insert(point, DVec2::new(x, y));
    }

    /// `only_move` is the index of an axis.
    pub fn set_wishes(&mut self, only_move: Option<usize>, keep_dots_clear: bool, show_all: bool) {
        self.0.only_move = only_move.map(|axis| if axis == 0 { Axis::X } else { Axis::Y });
        self.0.keep_dots_clear = keep_dots_clear;
        self.0.show_all = show_all;
    }

    pub fn set_zoom(&mut self, zoom: f64) {
        self.0.zoom = Some(zoom);
    }

    /// Rows of label, the leader's end, whether it is shown, whether it is forced, and its least magnification.
    /// NaN stands for none.
    pub fn place(&self, method: &str, policy: Option<Vec<u8>>, config: &str) -> Result<Vec<f64>, JsError> {
        let method = PointMethod::named(method, open(policy)?)?;
        let labels = label_place::place_points(&self.0, &method, &settings(config)?)?;
        Ok(labels.iter().flat_map(label_row).collect())
    }
}
