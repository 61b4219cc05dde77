//! Times as people write them: plain numbers, clock times and dates.

use crate::Error;
use crate::error::quoted;
use crate::{Row, Table};
use chrono::{Month, NaiveDate, NaiveTime};
use std::collections::HashSet;
use std::ops::Range;

const HALF_A_DAY: f64 = 12.0 * 3600.0;
/// A spreadsheet's numbers for the days of 1982 to 2064. They are the seconds of a morning or an afternoon too.
const SERIAL_DATES: Range<f64> = 30_000.0..60_000.0;

/// What comes first in a date such as `03/04/2031`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DateOrder {
    /// The 3rd of April.
    DayFirst,
    /// March the 4th.
    MonthFirst,
}

impl Row<'_> {
    /// The time in a cell, in seconds. `unit` is the seconds in a plain number's unit, if that is known.
    pub fn seconds(&self, column: usize, unit: Option<f64>, order: DateOrder) -> Result<f64, Error> {
        let text = self.text(column);
        if let Some(seconds) = date_and_time(text, order) {
            return Ok(seconds);
        }
        if !text.contains(':') {
            let number = self.number(column)?;
            return Ok(number * unit.unwrap_or_else(|| unit_by_size(number)));
        }
        clock(text).ok_or_else(|| {
            self.error(column, "is not a time such as 12.5, 14:03:12.5 or 2024-05-31T14:03:12.5")
        })
    }

    /// Whether a cell holds a date, with a time or without.
    pub fn is_date(&self, column: usize) -> bool {
        let orders = [DateOrder::DayFirst, DateOrder::MonthFirst];
        orders.into_iter().any(|order| date_and_time(self.text(column), order).is_some())
    }
}

impl Table<'_> {
    /// How far the times in `column` lie apart, if all could be a spreadsheet's dates.
    pub fn span_of_serial_dates(&self, column: usize) -> Option<f64> {
        let mut span: Option<Range<f64>> = None;
        for row in self.rows().flatten().filter(|row| !row.is_missing(column)) {
            let time = row.number(column).ok().filter(|time| SERIAL_DATES.contains(time))?;
            span = Some(span.map_or(time..time, |span| span.start.min(time)..span.end.max(time)));
        }
        span.map(|span| span.end - span.start)
    }

    /// How the dates in `column` are written: as the first shows that has one meaning.
    pub fn date_order(&self, column: usize, warnings: &mut Vec<String>) -> Result<DateOrder, Error> {
        let mut first_open = None;
        let mut days = HashSet::new();
        for row in self.rows().flatten() {
            let text = split_at_time(row.text(column)).0;
            match (date(text, DateOrder::DayFirst), date(text, DateOrder::MonthFirst)) {
                (None, None) => {}
                (None, Some(_)) => return Ok(DateOrder::MonthFirst),
                (Some(day), Some(other)) if !is_unmistakable(text) => {
                    days.insert(day);
                    first_open = first_open.or_else(|| (day != other).then(|| quoted(text)));
                }
                (Some(_), _) => return Ok(DateOrder::DayFirst),
            }
        }
        let Some(first) = first_open else { return Ok(DateOrder::DayFirst) };
        // One day's times lie equally far apart either way, and those who put the month first seldom write points.
        if days.len() > 1 && !first.contains('.') {
            let cause = format!(
                "dates such as {first} could have the day or the month first; say which with --time-units day-first or --time-units month-first"
            );
            return Err(Error::content(self.path, cause));
        }
        warnings.push(format!(
            "{first} is read with the day first; if that is the month, give --time-units month-first"
        ));
        Ok(DateOrder::DayFirst)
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
    let parse = |part: &str| part.replace(',', ".").parse().ok().filter(|part| (0.0..1e6).contains(part));
    let parts: Vec<f64> = text.split(':').map(parse).collect::<Option<_>>()?;
    let is_clock = parts.len() <= 3 && parts[1..].iter().all(|&part| part < 61.0);
    is_clock.then(|| parts.iter().fold(0.0, |sum, part| sum * 60.0 + part))
}

/// In Unix seconds.
fn date_and_time(text: &str, order: DateOrder) -> Option<f64> {
    let (day, time) = split_at_time(text);
    let midnight = date(day, order)?.and_time(NaiveTime::MIN).and_utc().timestamp();
    let seconds = if time.is_empty() { 0.0 } else { time_of_day(time)? };
    Some(midnight as f64 + seconds)
}

/// What stands before the hour, and the rest.
fn split_at_time(text: &str) -> (&str, &str) {
    let Some(colon) = text.find(':') else { return (text, "") };
    let before = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
    (before.trim_end_matches([' ', 'T', ',', '_']), &text[before.len()..])
}

/// The year leads, or the month has a name.
fn is_unmistakable(date: &str) -> bool {
    let year_leads = date.bytes().take_while(u8::is_ascii_digit).count() == 4;
    year_leads || date.contains(char::is_alphabetic)
}

fn date(text: &str, order: DateOrder) -> Option<NaiveDate> {
    let mut parts = text.split(['-', '/', '.', ' ', ',']).filter(|part| !part.is_empty());
    let (Some(first), Some(second), Some(third), None) =
        (parts.next(), parts.next(), parts.next(), parts.next())
    else {
        return None;
    };
    let named = |month: &str| month.parse::<Month>().ok().map(|month| month.number_from_month());
    let month_leads = named(first).is_some() || order == DateOrder::MonthFirst && named(second).is_none();
    let [year, month, day] = match (first.len() == 4 && named(first).is_none(), month_leads) {
        (true, _) => [first, second, third],
        (false, true) => [third, first, second],
        (false, false) => [third, second, first],
    };
    // In `24-05-31` either end could be the year.
    let may_be_short = !text.contains('-') || named(month).is_some();
    let year = match (year.len(), year.parse::<i32>().ok()?) {
        (4, year) => year,
        (2, year @ ..69) if may_be_short => 2000 + year,
        (2, year) if may_be_short => 1900 + year,
        _ => return None,
    };
    NaiveDate::from_ymd_opt(year, named(month).or(month.parse().ok())?, day.parse().ok()?)
}

/// The seconds from midnight in UTC of `14:03`, `2:03:12.5 PM` or `14:03:12+02:00`.
fn time_of_day(text: &str) -> Option<f64> {
    let end = text.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c)).unwrap_or(text.len());
    let (digits, rest) = text.split_at(end);
    let lacks_seconds = digits.matches(':').count() == 1;
    let seconds = clock(digits)? * if lacks_seconds { 60.0 } else { 1.0 };
    if seconds > 2.0 * HALF_A_DAY + 1.0 {
        return None;
    }
    let rest = rest.trim().to_ascii_uppercase();
    let (seconds, zone) = match rest.split_at_checked(2) {
        Some(("AM", zone)) => (seconds % HALF_A_DAY, zone),
        Some(("PM", zone)) => (seconds % HALF_A_DAY + HALF_A_DAY, zone),
        _ => (seconds, rest.as_str()),
    };
    Some(seconds - zone_offset(zone)?)
}

/// The seconds by which a zone such as `Z`, `UTC`, `+02` or `-0330` is ahead.
fn zone_offset(zone: &str) -> Option<f64> {
    let offset =
        ["UTC", "GMT", "Z", ":", " "].iter().fold(zone.to_owned(), |rest, mark| rest.replace(mark, ""));
    let (sign, digits) = match offset.split_at_checked(1) {
        Some(("+", digits)) => (1.0, digits),
        Some(("-", digits)) => (-1.0, digits),
        _ => return offset.is_empty().then_some(0.0),
    };
    let number = digits.parse::<u16>().ok()?;
    let minutes = if digits.len() <= 2 { number * 60 } else { number / 100 * 60 + number % 100 };
    Some(sign * 60.0 * f64::from(minutes))
}
