//! One sheet, as text with tabs between its cells.

use super::Workbook;
use super::package::damaged;
use crate::Error;
use crate::dialect::quoted_cell;
use crate::limits::MAX_UNPACKED;
use calamine::{DataRef, ExcelDateTime};
use std::path::Path;

/// Fewer days than this are a time of day or a duration, not a date.
const LONGEST_DURATION: f64 = 1000.0;

/// A cell that is not empty. Rows and columns count from 0.
struct Cell {
    row: usize,
    column: usize,
    text: String,
}

/// A line for each row of the sheet `name`, so that messages can name them.
pub(super) fn text(
    workbook: &mut Workbook,
    name: &str,
    decimal_mark: char,
    path: &Path,
) -> Result<String, Error> {
    let cells = cells(workbook, name, decimal_mark, path)?;
    let columns = || cells.iter().map(|cell| cell.column);
    let (Some(first), Some(last)) = (columns().min(), columns().max()) else { return Ok(String::new()) };
    let rows = || cells.chunk_by(|a, b| a.row == b.row);
    let filled: usize = cells.iter().map(|cell| cell.text.len()).sum();
    check_size(filled + rows().count() * (last - first), path)?;
    let mut text = String::new();
    let mut lines = 0;
    for row in rows() {
        text += &"\n".repeat(row[0].row - lines);
        lines = row[0].row;
        let mut column = first;
        for cell in row {
            text += &"\t".repeat(cell.column - column);
            text += &cell.text;
            column = cell.column;
        }
        text += &"\t".repeat(last - column);
    }
    Ok(text)
}

/// In the order of reading. They are taken one by one, as a range would have room for all the empty ones.
fn cells(workbook: &mut Workbook, name: &str, decimal_mark: char, path: &Path) -> Result<Vec<Cell>, Error> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(|error| damaged(path, error))?;
    let mut cells = Vec::new();
    // Many cells may share a long text.
    let mut size = 0;
    while let Some(cell) = reader.next_cell().map_err(|error| damaged(path, error))? {
        let text = spelled(cell.get_value(), decimal_mark);
        size += text.len();
        check_size(size, path)?;
        let (row, column) = cell.get_position();
        if !text.is_empty() {
            cells.push(Cell { row: row as usize, column: column as usize, text });
        }
    }
    let place = |cell: &Cell| (cell.row, cell.column);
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

/// `value` as a table would write it.
fn spelled(value: &DataRef, decimal_mark: char) -> String {
    let number = |number: f64| number.to_string().replace('.', &decimal_mark.to_string());
    match value {
        DataRef::Int(whole) => whole.to_string(),
        DataRef::Float(value) => number(*value),
        DataRef::DateTime(time) => spelled_time(time).unwrap_or_else(|| number(time.as_f64())),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => quoted_cell(text),
        DataRef::SharedString(text) => quoted_cell(text),
        DataRef::Bool(truth) => truth.to_string().to_uppercase(),
        DataRef::Error(error) => quoted_cell(&error.to_string()),
        DataRef::Empty => String::new(),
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
