//! Times as people write them: plain numbers, clock times and ISO dates.

use super::Row;
use crate::Error;
use chrono::{DateTime, NaiveDateTime};

impl Row<'_> {
    /// The time in a cell, in seconds. `unit` is the seconds in a plain number's unit, if that is known.
    pub fn seconds(&self, column: usize, unit: Option<f64>) -> Result<f64, Error> {
        if !self.text(column).contains(':') {
            let number = self.number(column)?;
            return Ok(number * unit.unwrap_or_else(|| unit_by_size(number)));
        }
        let text = self.text(column).replace(',', ".");
        clock(&text).or_else(|| date(&text)).ok_or_else(|| {
            self.error(column, "is not a time such as 12.5, 14:03:12.5 or 2024-05-31T14:03:12.5")
        })
    }
}

/// Unix times say their unit by their size.
fn unit_by_size(time: f64) -> f64 {
    match time {
        1e17.. => 1e-9,
        1e14.. => 1e-6,
        1e11.. => 1e-3,
        _ => 1.0,
    }
}

/// `minutes:seconds` or `hours:minutes:seconds`.
fn clock(text: &str) -> Option<f64> {
    let parse = |part: &str| part.parse().ok().filter(|part| (0.0..1e6).contains(part));
    let parts: Vec<f64> = text.split(':').map(parse).collect::<Option<_>>()?;
    let is_clock = parts.len() <= 3 && parts[1..].iter().all(|&part| part < 61.0);
    is_clock.then(|| parts.iter().fold(0.0, |sum, part| sum * 60.0 + part))
}

fn date(text: &str) -> Option<f64> {
    let text = text.replacen(' ', "T", 1);
    let zoned = DateTime::parse_from_str(&text, "%Y-%m-%dT%H:%M:%S%.f%#z").map(|time| time.to_utc());
    let plain = |format| NaiveDateTime::parse_from_str(&text, format).map(|time| time.and_utc());
    let time = zoned.or_else(|_| plain("%Y-%m-%dT%H:%M:%S%.f")).or_else(|_| plain("%Y-%m-%dT%H:%M")).ok()?;
    Some(time.timestamp_micros() as f64 / 1e6)
}
