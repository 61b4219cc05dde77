//! What the readers of points in JSON have in common.

use super::PointSet;
use crate::{Error, Input};
use glam::{DVec2, dvec2};
use label_env::Kind;
use label_table::MAX_TEXT;
use serde_json::Value;

/// Whether `input` is JSON of points that `fits` a format. One that cannot be parsed counts too, so that
/// reading it says why.
pub(super) fn holds(input: &Input, fits: fn(&Value) -> bool) -> bool {
    // A SportVU game is too large to parse just to find out what it is.
    let has_keyword = || ["\"Feature", "\"screen\""].iter().any(|word| input.text.contains(word));
    input.may_hold(Kind::Points) && input.is_json() && has_keyword() && input.document().map_or(true, fits)
}

pub(super) fn pair(value: &Value) -> Option<DVec2> {
    Some(dvec2(value[0].as_f64()?, value[1].as_f64()?))
}

/// A string or a number, as text.
pub(super) fn text(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    }
}

pub(super) fn check_texts(set: &PointSet, input: &Input) -> Result<(), Error> {
    let Some(long) = set.identities.iter().find(|identity| identity.text.len() > MAX_TEXT) else {
        return Ok(());
    };
    let cause = format!("its text is longer than the limit of {MAX_TEXT} bytes");
    Err(Error::at(input.path, format!("label {}", long.name), cause))
}
