//! A row of totals at a table's end.

use crate::number::{count_numbers, meanings};
use crate::shape::Shape;
use csv::StringRecord;

const WORDS: [&str; 20] = [
    "total",
    "totals",
    "grand total",
    "sum",
    "average",
    "mean",
    "overall",
    "gesamt",
    "summe",
    "insgesamt",
    "totale",
    "totaal",
    "totalt",
    "suma",
    "итого",
    "всего",
    "合计",
    "总计",
    "合計",
    "합계",
];
/// Lines of notes that may follow the totals.
const NOTES: usize = 10;

/// The line of the totals, if the last row with numbers is one. A place may be called `Total` too, so the
/// numbers must be sums, or the row must lack what the one before it has.
pub(crate) fn find(text: &str, shape: &Shape) -> Option<u64> {
    let last_lines = text.lines().rev().flat_map(|line| shape.separator.records(line)).take(NOTES);
    let last = last_lines.map(|(_, cells)| cells).find(|cells| count_numbers(cells) > 0)?;
    let is_named =
        last.iter().any(|cell| WORDS.contains(&cell.trim_end_matches(':').to_lowercase().as_str()));
    if !is_named && !last[0].is_empty() && !last[0].to_lowercase().starts_with("total ") {
        return None;
    }
    let above = Above::the_last(&last, text, shape)?;
    let mut are_sums = last.iter().zip(&above.sums).filter_map(|(cell, sum)| {
        value(cell, shape).map(|total| total != 0.0 && (total - sum).abs() <= 1e-3 * total.abs())
    });
    let is_total = if is_named {
        let lacks = |(column, cell): (usize, &str)| {
            value(cell, shape).is_some() && last.get(column).and_then(|own| value(own, shape)).is_none()
        };
        are_sums.any(|is_sum| is_sum) || above.row.iter().enumerate().any(lacks)
    } else {
        above.rows > 2 && are_sums.all(|is_sum| is_sum)
    };
    is_total.then_some(above.line_below)
}

/// The rows above a table's last.
#[derive(Default)]
struct Above {
    rows: usize,
    sums: Vec<f64>,
    /// The lowest of them.
    row: StringRecord,
    line_below: u64,
}

impl Above {
    fn the_last(last: &StringRecord, text: &str, shape: &Shape) -> Option<Self> {
        let mut above = Self { sums: vec![0.0; last.len()], ..Self::default() };
        let records = shape.separator.records(text).skip(shape.skip);
        let mut records = records.filter(|(_, cells)| count_numbers(cells) > 0).peekable();
        while let Some((line, cells)) = records.next() {
            if records.peek().is_none() {
                return (cells == *last && above.rows > 1).then_some(Self { line_below: line, ..above });
            }
            for (sum, cell) in above.sums.iter_mut().zip(&cells) {
                *sum += value(cell, shape).unwrap_or(0.0);
            }
            above.rows += 1;
            above.row = cells;
        }
        None
    }
}

fn value(cell: &str, shape: &Shape) -> Option<f64> {
    let [by_point, by_comma] = meanings(cell);
    let value = if shape.decimal == Some(',') { by_comma.or(by_point) } else { by_point.or(by_comma) };
    value.filter(|value| value.is_finite())
}
