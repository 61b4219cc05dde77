//! Units, and a row of them under the header.

use crate::error::quoted;
use crate::number::count_numbers;
use csv::StringRecord;

/// Units that show a row to be one of units, though nothing is converted by them.
const OTHERS: [&str; 24] = [
    "deg",
    "degree",
    "degrees",
    "degrees_east",
    "degrees_north",
    "°",
    "utc",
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

/// The metres in a unit of length, if it is one.
pub fn metres_in(unit: &str) -> Option<f64> {
    Some(match unit.to_lowercase().as_str() {
        "m" | "metres" | "meters" => 1.0,
        "cm" => 0.01,
        "mm" => 0.001,
        "km" => 1000.0,
        "ft" | "feet" => 0.3048,
        "in" | "inches" => 0.0254,
        "yd" | "yards" => 0.9144,
        _ => return None,
    })
}

/// The seconds in a unit of time, if it is one.
pub fn seconds_in(unit: &str) -> Option<f64> {
    Some(match unit.to_lowercase().as_str() {
        "s" | "sec" | "seconds" => 1.0,
        "ms" => 1e-3,
        "us" | "µs" => 1e-6,
        "ns" => 1e-9,
        "min" => 60.0,
        "hours" => 3600.0,
        "days" => 86_400.0,
        _ => return None,
    })
}

/// Whether `record` holds units, above the numbers of `next`.
pub(crate) fn are_units(record: &StringRecord, next: &StringRecord) -> bool {
    let is_unit = |cell: &str| {
        let is_bracketed = bare(cell).len() + 2 == cell.len();
        is_bracketed || usable(cell).is_some() || OTHERS.contains(&cell.to_lowercase().as_str())
    };
    let has_digit = |cell: &str| cell.contains(|mark: char| mark.is_ascii_digit());
    count_numbers(record) == 0
        && record.iter().zip(next).any(|(cell, below)| is_unit(cell) && has_digit(below))
}

/// Writes the units that can be used into the names, as in `x (ft)`, and says so.
pub(crate) fn add_to_header(header: &mut [String], units: &StringRecord) -> String {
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

/// A unit of length or time, or frames, as a column's name would state it.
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
        "frame" => "frames",
        other => other,
    };
    (metres_in(unit).or(seconds_in(unit)).is_some() || ["px", "frames"].contains(&unit)).then(|| unit.into())
}
