use crate::rows::{open, rows, settings};
use label_place::{Bounds, Chart, DVec2, Point, PointLabel, PointMethod};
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

fn label_row(label: &PointLabel) -> [f64; 7] {
    let corner = label.bounds.min;
    let size = label.bounds.max - corner;
    let leader = label.leader.unwrap_or(DVec2::NAN);
    [corner.x, corner.y, size.x, size.y, leader.x, leader.y, label.shown.into()]
}

/// From rows of anchor, size, priority, preferred side and pin, to rows of label, the leader's end and whether it
/// is shown. NaN stands for none.
#[wasm_bindgen]
pub fn place_points(
    method: &str,
    policy: Option<Vec<u8>>,
    config: &str,
    width: f64,
    height: f64,
    points: &[f64],
    obstacles: &[f64],
) -> Result<Vec<f64>, JsError> {
    let method = PointMethod::named(method, open(policy)?)?;
    let mut chart = Chart::new([width, height], rows(points).map(point));
    chart.obstacles = rows(obstacles).map(bounds).collect();
    let labels = label_place::place_points(&chart, &method, &settings(config)?)?;
    Ok(labels.iter().flat_map(label_row).collect())
}
