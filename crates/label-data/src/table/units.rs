//! A row of units under the header.

use super::number::count_numbers;
use crate::error::quoted;
use crate::reading::{metres_in, seconds_in};
use csv::StringRecord;

/// Units that show a row to be one of units, though nothing is converted by them.
const OTHERS: [&str; 26] = [
    "deg",
    "degree",
    "degrees",
    "degrees_east",
    "degrees_north",
    "°",
    "utc",
    "frame",
    "frames",
    "%",
    "kg",
    "g",
    "m/s",
    "km/h",
    "mph",
    "knots",
    "hz",
    "mi",
    "miles",
    "nmi",
    "µm",
    "um",
    "micron",
    "nm",
    "°c",
    "rad",
];

/// Whether `record` holds units, above the numbers of `next`.
pub(super) fn are_units(record: &StringRecord, next: &StringRecord) -> bool {
    let is_unit = |cell: &str| {
        let is_bracketed = bare(cell).len() + 2 == cell.len();
        is_bracketed || usable(cell).is_some() || OTHERS.contains(&cell.to_lowercase().as_str())
    };
    let has_digit = |cell: &str| cell.contains(|mark: char| mark.is_ascii_digit());
    count_numbers(record) == 0
        && record.iter().zip(next).any(|(cell, below)| is_unit(cell) && has_digit(below))
}

/// Writes the units that can be used into the names, as in `x (ft)`, and says so.
pub(super) fn add_to_header(header: &mut [String], units: &StringRecord) -> String {
    let mut used = Vec::new();
    for (name, unit) in header.iter_mut().zip(units) {
        if let Some(unit) = usable(unit).filter(|_| !name.ends_with([')', ']'])) {
            *name = format!("{name} ({unit})");
            used.push(quoted(name));
        }
    }
    let used = if used.is_empty() { "none that is converted".into() } else { used.join(", ") };
    format!("the row under the header is taken for units: {used}")
}

fn bare(cell: &str) -> &str {
    cell.trim_start_matches(['(', '[']).trim_end_matches([')', ']'])
}

/// A unit of length or time, as a column's name would state it.
fn usable(cell: &str) -> Option<String> {
    let unit = bare(cell).trim().to_lowercase();
    let unit = match unit.as_str() {
        "metre" | "meter" => "m",
        "foot" => "ft",
        "yard" => "yd",
        "inch" => "in",
        "second" | "secs" => "s",
        "msec" | "milliseconds" => "ms",
        "minutes" => "min",
        "h" | "hr" | "hour" => "hours",
        "pixel" | "pixels" => "px",
        other => other,
    };
    (metres_in(unit).or(seconds_in(unit)).is_some() || unit == "px").then(|| unit.into())
}
