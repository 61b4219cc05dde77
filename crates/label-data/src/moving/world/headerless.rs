//! What the formats that are rows of numbers with no header have in common.

use super::comments::commented_metres;
use crate::moving::rate::common_rate;
use crate::moving::samples::{Sample, Samples};
use crate::{Error, Input};
use label_table::Row;

/// The metres in a unit of position.
pub(super) fn metres(input: &Input) -> f64 {
    input.reading.metres().or_else(|| commented_metres(input)).unwrap_or(1.0)
}

/// Adds a row of `frame id ...`, whose position is in the columns `axes`.
pub(super) fn push_row(
    samples: &mut Samples,
    row: &Row,
    axes: [usize; 2],
    metres: f64,
) -> Result<Sample, Error> {
    let id = row.integer(1)?;
    let frame = row.integer(0)?;
    let position = row.pair(axes)? * metres;
    Ok(samples.push("", &id.to_string(), frame as f64, position, Some(row.line)))
}

/// The frame rate of sorted `samples`, if they are one every 0.4 s, as the pedestrian benchmarks keep.
pub(super) fn rate_from_step(samples: &Samples) -> Option<f64> {
    common_rate(samples.usual_step()? / 0.4).filter(|&rate| rate <= 30.0)
}
