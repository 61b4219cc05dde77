use label_place::{Policy, Rect, Vec2};
use serde::de::DeserializeOwned;
use wasm_bindgen::JsError;

/// Settings from JSON, over their defaults. An unknown key is refused with the known ones.
pub fn settings<T: DeserializeOwned>(json: &str) -> Result<T, JsError> {
    // By way of a value, so that an error names no line of a text that the user never saw.
    Ok(serde_json::from_value(serde_json::from_str(json)?)?)
}

pub fn open(policy: Option<Vec<u8>>) -> Result<Option<Policy>, label_place::Error> {
    Ok(policy.as_deref().map(Policy::from_bytes).transpose()?)
}

pub fn rows<const N: usize>(values: &[f64]) -> impl Iterator<Item = [f64; N]> {
    values.as_chunks().0.iter().copied()
}

/// An id from a whole number, which may be negative.
pub fn id(number: f64) -> u64 {
    (number as i64).cast_unsigned()
}

pub fn id_number(id: u64) -> f64 {
    id.cast_signed() as f64
}

pub fn pair(x: f64, y: f64) -> Vec2 {
    Vec2::new(x as f32, y as f32)
}

pub fn rect([left, top, width, height]: [f64; 4]) -> Rect {
    Rect::from_corner(pair(left, top), pair(width, height))
}

/// Left, top, width and height.
pub fn rect_row(rect: Rect) -> impl Iterator<Item = f32> {
    [rect.min(), rect.size()].into_iter().flat_map(|pair| pair.to_array())
}
