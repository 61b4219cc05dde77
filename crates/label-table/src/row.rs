use crate::Error;
use crate::dialect::Separator;
use crate::error::quoted;
use crate::limits::MAX_TEXT;
use crate::{Table, number};
use csv::StringRecord;
use glam::{DVec2, dvec2};
use std::borrow::Cow;
use std::cell::RefCell;

/// One row of a table, whose errors name the file, line, column and value.
pub struct Row<'a> {
    table: &'a Table<'a>,
    /// Where it starts, from 1.
    pub line: u64,
    cells: StringRecord,
    /// The last error for which it may be skipped, in words.
    excuse: RefCell<String>,
}

impl<'a> Row<'a> {
    pub(crate) fn new(table: &'a Table<'a>, line: u64, mut cells: StringRecord) -> Result<Self, Error> {
        let width = table.shape.width;
        let too_many = cells.iter().skip(width).any(|cell| !cell.is_empty());
        if too_many || table.header.is_empty() && cells.len() < width {
            let cause = format!("{} cells where the table has {width} columns", cells.len());
            return Err(Error::at(table.path, format!("line {line}"), cause));
        }
        if !table.lists.is_empty() {
            let written = std::mem::take(&mut cells);
            let cell = |column| written.get(column).unwrap_or("");
            cells.extend((0..width).map(cell));
            table.lists.iter().for_each(|list| list.split(cell(list.column), &mut cells));
        }
        Ok(Self { table, line, cells, excuse: RefCell::default() })
    }

    /// Empty past the row's end, as spreadsheets drop trailing empty cells.
    pub fn text(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or("")
    }

    /// Empty if there is no such column.
    pub fn text_or_empty(&self, column: Option<usize>) -> &str {
        column.map_or("", |column| self.text(column))
    }

    /// `column`, unless its cell is empty.
    pub fn filled(&self, column: Option<usize>) -> Option<usize> {
        column.filter(|&column| !self.text(column).is_empty())
    }

    /// A finite number.
    pub fn number(&self, column: usize) -> Result<f64, Error> {
        match self.parse(column)? {
            Some(number) if number.is_finite() => Ok(number),
            Some(_) => Err(self.impossible(column, "is not a finite number")),
            None => Err(self.error(column, "is not a number")),
        }
    }

    /// The number in a cell, if any. It is an error if it could be either of two.
    fn parse(&self, column: usize) -> Result<Option<f64>, Error> {
        let text = self.text(column);
        let shape = self.table.shape;
        // Semicolons are the habit of those who group thousands with points.
        let likely_point = shape.decimal.map_or(shape.separator != Separator::Byte(b';'), |mark| mark == '.');
        let is_of_list = column >= shape.width;
        if (likely_point || is_of_list)
            && let Ok(plain) = text.parse()
        {
            return Ok(Some(plain));
        }
        match number::meanings(text) {
            [Some(by_point), Some(by_comma)] if text.contains(['.', ',']) => match shape.decimal {
                Some('.') => Ok(Some(by_point)),
                Some(_) => Ok(Some(by_comma)),
                // No degree runs into the thousands.
                None if self.table.holds_degrees(column) => {
                    Ok(Some(if by_point.abs() < by_comma.abs() { by_point } else { by_comma }))
                }
                None => {
                    let complaint = format!(
                        "could be {by_point} or {by_comma}; say which with --decimal point or --decimal comma"
                    );
                    Err(self.error(column, &complaint))
                }
            },
            [by_point, by_comma] => Ok(by_point.or(by_comma)),
        }
    }

    /// The numbers in two columns.
    pub fn pair(&self, [x, y]: [usize; 2]) -> Result<DVec2, Error> {
        Ok(dvec2(self.number(x)?, self.number(y)?))
    }

    /// Whether a cell holds what data frames write for a missing number.
    pub fn is_missing(&self, column: usize) -> bool {
        number::is_missing(self.text(column))
    }

    /// Whether a cell holds text rather than a number or nothing.
    pub fn is_word(&self, column: usize) -> bool {
        !self.is_missing(column) && !number::is_number(self.text(column))
    }

    /// A whole number.
    pub fn integer(&self, column: usize) -> Result<i64, Error> {
        let number = self.number(column)?;
        if number.fract() == 0.0 && number.abs() < 9e15 {
            Ok(number as i64)
        } else {
            Err(self.error(column, "is not a whole number"))
        }
    }

    /// A width or height.
    pub fn size(&self, column: usize) -> Result<f64, Error> {
        let size = self.number(column)?;
        if (0.0..=1e9).contains(&size) {
            Ok(size)
        } else {
            Err(self.impossible(column, "is not a size from 0 to 1e9"))
        }
    }

    /// A text within [`MAX_TEXT`]; empty if there is no such column.
    pub fn short_text(&self, column: Option<usize>) -> Result<&str, Error> {
        match column {
            Some(column) if self.text(column).len() > MAX_TEXT => {
                Err(self.error(column, &format!("is longer than the limit of {MAX_TEXT} bytes")))
            }
            _ => Ok(self.text_or_empty(column)),
        }
    }

    /// An id, which must not be empty; empty if there is no such column. `7.0` is `7`, as data frames turn
    /// one into the other.
    pub fn name(&self, column: Option<usize>) -> Result<Cow<'_, str>, Error> {
        let text = self.short_text(column)?;
        let Some(column) = column else { return Ok("".into()) };
        if text.is_empty() {
            return Err(self.error(column, "is not an id"));
        }
        let Some((_, decimals)) = text.split_once(['.', ',']) else { return Ok(text.into()) };
        let looks_whole = decimals.bytes().all(|digit| digit == b'0') || decimals.contains("e+");
        if looks_whole && let Ok(number) = self.integer(column) {
            return Ok(number.to_string().into());
        }
        Ok(text.into())
    }

    /// An id that is made of several `columns`; empty if there are none.
    pub fn joined_name(&self, columns: &[usize]) -> Result<String, Error> {
        let parts: Result<Vec<_>, _> = columns.iter().map(|&column| self.name(Some(column))).collect();
        Ok(parts?.join("/"))
    }

    /// `complaint` follows the cell's value. If that is missing, the row [may be skipped](Self::is_excused).
    pub fn error(&self, column: usize, complaint: &str) -> Error {
        if self.is_missing(column) {
            self.impossible(column, complaint)
        } else {
            self.fault(column, complaint)
        }
    }

    /// The same for a number that cannot be, such as a latitude of 91. Its row may be skipped too.
    pub fn impossible(&self, column: usize, complaint: &str) -> Error {
        let error = self.fault(column, complaint);
        self.excuse.replace(error.to_string());
        error
    }

    /// Whether `error` reads as its last about a missing or impossible value, for which it may be skipped.
    pub fn is_excused(&self, error: &impl ToString) -> bool {
        *self.excuse.borrow() == error.to_string()
    }

    fn fault(&self, column: usize, complaint: &str) -> Error {
        let list = self.table.lists.iter().find(|list| list.parts.contains(&column));
        let column = list.map_or(column, |list| list.column);
        let name = self.table.header.get(column).map_or(String::new(), |name| format!(" ({})", quoted(name)));
        let value =
            if self.text(column).is_empty() { "an empty cell".into() } else { quoted(self.text(column)) };
        Error::at(
            self.table.path,
            format!("{} {}, column {}{name}", self.table.contents.word_for_line(), self.line, column + 1),
            format!("{value} {complaint}"),
        )
    }
}
