use crate::shape::Shape;
use crate::{Contents, Error, List, Row, number};
use csv::StringRecord;
use std::cell::OnceCell;
use std::path::Path;

const LINES_BETWEEN_REPORTS: u64 = 50_000;

/// A file as rows and columns.
pub struct Table<'a> {
    /// What messages call the file.
    pub path: &'a Path,
    /// The columns' names; empty if there is no header.
    pub header: &'a [String],
    /// How many cells a row has.
    pub width: usize,
    /// The columns whose cells are split.
    pub lists: &'a [List],
    /// The columns that only count or key the rows, or the lists that those lie in; the outermost first.
    pub indices: &'a [usize],
    pub(crate) contents: &'a Contents<'a>,
    pub(crate) shape: &'a Shape,
    degrees: OnceCell<Vec<usize>>,
}

impl<'a> Table<'a> {
    pub(crate) fn new(contents: &'a Contents<'a>, shape: &'a Shape) -> Self {
        let Shape { header, lists, indices, .. } = shape;
        let width = lists.last().map_or(shape.width, |list| list.parts.end);
        Self { path: contents.path, header, width, lists, indices, contents, shape, degrees: OnceCell::new() }
    }

    /// What the header's other rows call `column`.
    pub fn synonyms(&self, column: usize) -> impl Iterator<Item = &str> {
        self.shape.synonyms.iter().filter_map(move |names| names.get(column))
    }

    pub(crate) fn holds_degrees(&self, column: usize) -> bool {
        self.degrees.get_or_init(|| (self.contents.options.degrees)(self.header)).contains(&column)
    }

    /// The rows of data, without empty ones and comments.
    pub fn rows(&self) -> impl Iterator<Item = Result<Row<'_>, Error>> {
        let text = &self.contents.text;
        let lines = text.bytes().filter(|&byte| byte == b'\n').count();
        let mut reported = 0;
        let records = self.shape.separator.records(text).skip(self.shape.skip);
        let records = records.take_while(|&(line, _)| Some(line) != self.shape.totals);
        records.filter(|(_, cells)| !self.is_comment(cells)).map(move |(line, cells)| {
            if line >= reported + LINES_BETWEEN_REPORTS {
                reported = line;
                (self.contents.options.progress)(line as f32 / lines as f32);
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
        cells.len() < self.shape.width
            && (rest.is_empty() || rest.starts_with(' ') || number::count_numbers(cells) < 2)
    }
}
