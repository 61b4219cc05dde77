//! The one reader of tables. It finds the separator, the decimal mark and the header by itself.

mod dialect;
mod number;
mod roles;
mod row;
mod shape;
mod skipped;
mod time;
mod totals;
mod units;

pub(crate) use dialect::quoted_cell;
pub(crate) use roles::{Axes, BoxRoles, Part, plain_name};
pub(crate) use row::Row;
pub(crate) use shape::Shape;
pub(crate) use skipped::Skipped;
pub(crate) use time::DateOrder;

use crate::{Error, Input, Reading};
use csv::StringRecord;
use std::path::Path;

const LINES_BETWEEN_REPORTS: u64 = 50_000;

/// An input as rows and columns.
pub(crate) struct Table<'a> {
    pub path: &'a Path,
    pub reading: &'a Reading,
    /// The columns' names as written; empty if there is no header.
    pub header: &'a [String],
    /// How many cells a row has.
    pub width: usize,
    input: &'a Input<'a>,
    shape: &'a Shape,
    evidence: roles::Evidence,
}

impl<'a> Table<'a> {
    pub fn new(input: &'a Input<'a>, shape: &'a Shape) -> Self {
        Self {
            path: input.path,
            reading: input.reading,
            header: &shape.header,
            width: shape.width,
            input,
            shape,
            evidence: roles::Evidence::default(),
        }
    }

    /// Whether a header or the user names its columns.
    pub fn has_names(&self) -> bool {
        !self.header.is_empty() || self.reading.named_columns().next().is_some()
    }

    /// The rows of data, without empty ones and comments.
    pub fn rows(&self) -> impl Iterator<Item = Result<Row<'_>, Error>> {
        let text = &self.input.text;
        let lines = text.bytes().filter(|&byte| byte == b'\n').count();
        let mut reported = 0;
        let records = self.shape.separator.records(text).skip(self.shape.skip);
        let records = records.take_while(|&(line, _)| Some(line) != self.shape.totals);
        records.filter(|(_, cells)| !self.is_comment(cells)).map(move |(line, cells)| {
            if line >= reported + LINES_BETWEEN_REPORTS {
                reported = line;
                (self.input.progress)(line as f32 / lines as f32);
            }
            Row::new(self, line, cells)
        })
    }

    /// Whether most of the first rows pass `test`, so that a bad one does not hide a format.
    pub fn mostly(&self, test: impl Fn(Row) -> bool) -> bool {
        let passes: Vec<bool> = self.rows().take(200).map(|row| row.is_ok_and(&test)).collect();
        2 * passes.iter().filter(|&&passes| passes).count() > passes.len()
    }

    /// `#1 seed,3,4` is none, but a row that lacks its last cells.
    fn is_comment(&self, cells: &StringRecord) -> bool {
        let Some(rest) = cells[0].strip_prefix('#') else { return false };
        cells.len() < self.width
            && (rest.is_empty() || rest.starts_with(' ') || number::count_numbers(cells) < 2)
    }
}
