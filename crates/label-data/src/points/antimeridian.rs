//! Longitudes from -180 to 180, for inputs that count them up to 360.

use serde_json::Value;

pub(super) fn wrapped(longitude: f64) -> f64 {
    if longitude.abs() > 180.0 { longitude - 360.0_f64.copysign(longitude) } else { longitude }
}

/// Wraps each point, line and polygon that lies wholly past the 180th meridian. One across it stays whole.
pub(super) fn wrap_geometry(geometry: &mut Value) {
    let is_multiple = geometry["type"].as_str().is_some_and(|kind| kind.starts_with("Multi"));
    if let Some(Value::Array(members)) = geometry.get_mut("geometries") {
        members.iter_mut().for_each(wrap_geometry);
    }
    match geometry.get_mut("coordinates") {
        Some(Value::Array(parts)) if is_multiple => parts.iter_mut().for_each(wrap_part),
        Some(part) => wrap_part(part),
        None => {}
    }
}

fn wrap_part(part: &mut Value) {
    let mut cells = Vec::new();
    gather_longitudes(part, &mut cells);
    let longitudes: Vec<f64> = cells.iter().filter_map(|cell| cell.as_f64()).collect();
    let Some(past) = longitudes.iter().find(|longitude| longitude.abs() > 180.0) else { return };
    if longitudes.iter().all(|longitude| longitude * past.signum() >= 180.0) {
        for (cell, longitude) in cells.into_iter().zip(&longitudes) {
            *cell = (longitude - 360.0_f64.copysign(*past)).into();
        }
    }
}

fn gather_longitudes<'a>(coordinates: &'a mut Value, cells: &mut Vec<&'a mut Value>) {
    let Value::Array(items) = coordinates else { return };
    if items.first().is_some_and(Value::is_number) {
        cells.extend(items.first_mut());
    } else {
        items.iter_mut().for_each(|item| gather_longitudes(item, cells));
    }
}
