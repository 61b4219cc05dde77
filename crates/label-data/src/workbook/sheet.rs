//! One sheet, as text with tabs between its cells.

use super::package::{Package, damaged};
use super::values::{Values, is_text};
use crate::Error;
use crate::limits::MAX_UNPACKED;
use std::collections::BTreeMap;

/// The most that Excel has.
const MAX_ROWS: usize = 1 << 20;

/// The cells that are not empty, by row and column from 0.
#[derive(Default)]
struct Cells {
    rows: BTreeMap<usize, Vec<(usize, String)>>,
    /// The bytes of all their texts. Many cells may share a long one.
    size: usize,
}

/// A line for each row of the sheet in `part`, so that messages can name them.
pub(super) fn text(package: &Package, part: &str, values: &Values) -> Result<String, Error> {
    let Cells { rows, size } = cells(package, part, values)?;
    let columns = || rows.values().flatten().map(|(column, _)| *column);
    let (Some(first), Some(last)) = (columns().min(), columns().max()) else { return Ok(String::new()) };
    check_size(package, size + rows.len() * (last - first))?;
    let mut text = String::new();
    let mut lines = 0;
    for (row, cells) in rows {
        text += &"\n".repeat(row - lines);
        lines = row;
        let mut column = first;
        for (next, cell) in cells {
            text += &"\t".repeat(next - column);
            text += &cell;
            column = next;
        }
        text += &"\t".repeat(last - column);
    }
    Ok(text)
}

fn cells(package: &Package, part: &str, values: &Values) -> Result<Cells, Error> {
    let mut cells = Cells::default();
    let mut value = String::new();
    // Rows and cells need not say where they are, if they follow the last.
    let mut next_row = 0;
    let mut next_column = 0;
    let mut row_cells = Vec::new();
    let misplaced = || damaged(package.path, "a cell is out of place");
    package.walk(part, |element, around| {
        if around.get(1).is_none_or(|outer| outer.name != "sheetData") {
            return Ok(());
        }
        if element.name == "v" || is_text(element, around) {
            value += &element.text;
        } else if element.name == "c" {
            let column = element.attribute("r").map_or(Some(next_column), column_of);
            let column = column.filter(|&column| column >= next_column).ok_or_else(misplaced)?;
            next_column = column + 1;
            if !value.is_empty() {
                let cell = values.spell(package, element, &std::mem::take(&mut value))?;
                cells.size += cell.len();
                check_size(package, cells.size)?;
                row_cells.push((column, cell));
            }
        } else if element.name == "row" {
            let row = element.attribute("r").map_or(Some(next_row), row_of);
            let row =
                row.filter(|row| *row < MAX_ROWS && !cells.rows.contains_key(row)).ok_or_else(misplaced)?;
            next_row = row + 1;
            next_column = 0;
            if !row_cells.is_empty() {
                cells.rows.insert(row, std::mem::take(&mut row_cells));
            }
        }
        Ok(())
    })?;
    Ok(cells)
}

fn check_size(package: &Package, size: usize) -> Result<(), Error> {
    if size as u64 > MAX_UNPACKED {
        let cause = format!("as text, a sheet is past the limit of {} MB", MAX_UNPACKED >> 20);
        return Err(Error::content(package.path, cause));
    }
    Ok(())
}

fn row_of(number: &str) -> Option<usize> {
    number.parse::<usize>().ok()?.checked_sub(1)
}

/// `AB12` is in column 27.
fn column_of(reference: &str) -> Option<usize> {
    let letters = reference.bytes().take_while(u8::is_ascii_uppercase).take(3);
    letters.fold(0, |column, letter| column * 26 + usize::from(letter - b'A') + 1).checked_sub(1)
}
