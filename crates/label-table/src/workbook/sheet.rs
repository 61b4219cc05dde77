//! One sheet, as text with tabs between its cells.

use super::package::damaged;
use super::{Chosen, Workbook};
use crate::Error;
use crate::cell::{Cell, mark_of_texts};
use crate::limits::MAX_UNPACKED;
use calamine::{DataRef, ExcelDateTime};
use std::path::Path;

/// Fewer days than this are a time of day or a duration, not a date.
const LONGEST_DURATION: f64 = 1000.0;

/// A cell that is not empty. Rows and columns count from 0.
struct Entry {
    row: usize,
    column: usize,
    cell: Cell,
}

/// A line for each row of the sheet `name`, so that messages can name them.
pub(super) fn read(
    workbook: &mut Workbook,
    name: &str,
    decimal: Option<char>,
    path: &Path,
) -> Result<Chosen, Error> {
    let cells = cells(workbook, name, path)?;
    let decimal = decimal.or_else(|| mark_of_texts(cells.iter().map(|entry| &entry.cell)));
    Ok(Chosen { text: text(&cells, decimal, path)?, decimal, warning: None })
}

fn text(cells: &[Entry], decimal: Option<char>, path: &Path) -> Result<String, Error> {
    let columns = || cells.iter().map(|cell| cell.column);
    let (Some(first), Some(last)) = (columns().min(), columns().max()) else { return Ok(String::new()) };
    let rows = || cells.chunk_by(|a, b| a.row == b.row);
    let filled: usize = cells.iter().map(|entry| entry.cell.as_str().len()).sum();
    check_size(filled + rows().count() * (last - first), path)?;
    let mut text = String::new();
    let mut lines = 0;
    for row in rows() {
        text += &"\n".repeat(row[0].row - lines);
        lines = row[0].row;
        let mut column = first;
        for entry in row {
            text += &"\t".repeat(entry.column - column);
            entry.cell.write(decimal, &mut text);
            column = entry.column;
        }
        text += &"\t".repeat(last - column);
    }
    Ok(text)
}

/// In the order of reading. They are taken one by one, as a range would have room for all the empty ones.
fn cells(workbook: &mut Workbook, name: &str, path: &Path) -> Result<Vec<Entry>, Error> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(|error| damaged(path, error))?;
    let mut cells = Vec::new();
    // Many cells may share a long text.
    let mut size = 0;
    while let Some(cell) = reader.next_cell().map_err(|error| damaged(path, error))? {
        let (row, column) = cell.get_position();
        let cell = typed(cell.get_value());
        size += cell.as_str().len();
        check_size(size, path)?;
        if !matches!(cell, Cell::Empty) {
            cells.push(Entry { row: row as usize, column: column as usize, cell });
        }
    }
    let place = |entry: &Entry| (entry.row, entry.column);
    cells.sort_unstable_by_key(place);
    if cells.array_windows().any(|[a, b]| place(a) == place(b)) {
        return Err(damaged(path, "a cell is given twice"));
    }
    Ok(cells)
}

fn check_size(size: usize, path: &Path) -> Result<(), Error> {
    if size as u64 > MAX_UNPACKED {
        let cause = format!("as text, a sheet is past the limit of {} MB", MAX_UNPACKED >> 20);
        return Err(Error::content(path, cause));
    }
    Ok(())
}

fn typed(value: &DataRef) -> Cell {
    let number = |number: f64| Cell::Number(number.to_string());
    match value {
        DataRef::Int(whole) => Cell::Number(whole.to_string()),
        DataRef::Float(value) => number(*value),
        DataRef::DateTime(time) => spelled_time(time).map_or_else(|| number(time.as_f64()), Cell::Text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            Cell::Text(text.clone())
        }
        DataRef::SharedString(text) => Cell::Text(text.to_string()),
        DataRef::Bool(truth) => Cell::Text(truth.to_string().to_uppercase()),
        DataRef::Error(error) => Cell::Text(error.to_string()),
        DataRef::Empty => Cell::Empty,
    }
}

/// Nothing for a number that is styled as a time, but is none.
fn spelled_time(time: &ExcelDateTime) -> Option<String> {
    /// The last day of the year 9999, where Excel's calendar ends.
    const LAST_DAY: f64 = 2_958_465.0;
    let fraction = |milliseconds: u64| match milliseconds {
        0 => String::new(),
        _ => format!(".{milliseconds:03}"),
    };
    match time.as_f64() {
        days @ 0.0..LONGEST_DURATION => {
            let milliseconds = (days * 86_400_000.0).round() as u64;
            let seconds = milliseconds / 1000;
            let rest = fraction(milliseconds % 1000);
            Some(format!("{:02}:{:02}:{:02}{rest}", seconds / 3600, seconds / 60 % 60, seconds % 60))
        }
        LONGEST_DURATION..LAST_DAY => {
            let (year, month, day, hour, minute, second, milliseconds) = time.to_ymd_hms_milli();
            let rest = fraction(milliseconds.into());
            Some(format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}{rest}"))
        }
        _ => None,
    }
}
