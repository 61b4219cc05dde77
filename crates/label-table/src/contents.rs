//! A file of any form, as text.

use crate::encoding::{Decoded, decode_file};
use crate::json;
use crate::json::Rows;
use crate::shape::Shape;
use crate::workbook::{self, Chosen};
use crate::{Error, Table};
use encoding_rs::Encoding;
use std::cell::OnceCell;
use std::io::{self, BufReader};
use std::path::Path;

/// What the caller knows of a file. What it leaves open is told from the file.
pub struct Options<'a> {
    /// Of a text file.
    pub encoding: Option<&'static Encoding>,
    /// A point or a comma.
    pub decimal_mark: Option<char>,
    /// Of a workbook.
    pub sheet: Option<&'a str>,
    /// Whether a cell could be a column's name, which tells a header from a title.
    pub is_name: Box<dyn Fn(&str) -> bool + 'a>,
    /// Whether a key of JSON names a coordinate, which tells the list of rows from others.
    pub is_coordinate: fn(&str) -> bool,
    /// The columns of a header that hold degrees, in which `1,234` cannot mean a thousand.
    pub degrees: fn(&[String]) -> Vec<usize>,
    /// Told the share that is read, now and then.
    pub progress: &'a dyn Fn(f32),
}

/// What the text was made from.
#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Text,
    Sheet,
    Records,
}

/// A file as text. A workbook's sheet and flattened JSON have a line for each row.
pub struct Contents<'a> {
    /// What messages call the file.
    pub path: &'a Path,
    /// Every line ends in `\n`.
    pub text: String,
    /// What was assumed in decoding it.
    pub warning: Option<String>,
    pub(crate) options: Options<'a>,
    origin: Origin,
    // Several readers may ask for it, so it is worked out once.
    shape: OnceCell<Result<Shape, &'static str>>,
}

impl<'a> Contents<'a> {
    /// Decodes the `bytes` of the file at `path`.
    pub fn new(bytes: Vec<u8>, path: &'a Path, options: Options<'a>) -> Result<Self, Error> {
        if workbook::is_one(&bytes) {
            let Chosen { text, decimal, warning } = workbook::read(&bytes, path, &options)?;
            let shape = Shape::of_sheet(&text, &options, decimal).into();
            return Ok(Self { path, text, warning, options, origin: Origin::Sheet, shape });
        }
        let Decoded { text, warning } = decode_file(bytes, path, options.encoding)?;
        let plain = Self { path, text, warning, options, origin: Origin::Text, shape: OnceCell::new() };
        // An object may be of a format that the caller knows, such as GeoJSON.
        let is_list = plain.is_json() && plain.text.trim_start().starts_with('[');
        if is_list || json::is_lines(&plain.text) { plain.flattened() } else { Ok(plain) }
    }

    /// The same for `text` that is known to be JSON.
    pub fn of_json(text: String, path: &'a Path, options: Options<'a>) -> Result<Self, Error> {
        Self { path, text, warning: None, options, origin: Origin::Text, shape: OnceCell::new() }
            .flattened_at(Rows::Outermost)
    }

    /// Makes a table of its text, which is JSON.
    pub fn flattened(self) -> Result<Self, Error> {
        self.flattened_at(Rows::Likeliest)
    }

    fn flattened_at(self, rows: Rows) -> Result<Self, Error> {
        let (shape, text) = Shape::of_json(json::flatten(&self, rows)?);
        Ok(Self { text, shape: Ok(shape).into(), origin: Origin::Records, ..self })
    }

    /// Whether the table is a workbook's sheet.
    pub fn is_sheet(&self) -> bool {
        self.origin == Origin::Sheet
    }

    /// Whether the table was made from JSON.
    pub fn is_list(&self) -> bool {
        self.origin == Origin::Records
    }

    /// What messages call a line of the text.
    pub(crate) fn word_for_line(&self) -> &'static str {
        match self.origin {
            Origin::Text => "line",
            Origin::Sheet => "row",
            Origin::Records => "record",
        }
    }

    /// What the user should know of how it was read, besides `warning`.
    pub fn remarks(&self) -> Vec<String> {
        let shape = self.shape.get().and_then(|shape| shape.as_ref().ok());
        let mut remarks = shape.map_or(Vec::new(), |shape| shape.remarks(self.word_for_line()));
        if self.options.sheet.is_some() && !self.is_sheet() {
            remarks.push("it is no workbook, so --sheet has no effect".into());
        }
        remarks
    }

    /// The text as a table.
    pub fn table(&self) -> Result<Table<'_>, Error> {
        match self.shape.get_or_init(|| Shape::detect(&self.text, &self.options)) {
            Ok(shape) => Ok(Table::new(self, shape)),
            Err(cause) => Err(Error::content(self.path, cause)),
        }
    }

    /// Whether the text is JSON. A table's title may start with a bracket too.
    pub fn is_json(&self) -> bool {
        let mut marks = self.text.chars().filter(|mark| !mark.is_whitespace());
        self.origin == Origin::Text
            && matches!((marks.next(), marks.next()), (Some('{'), _) | (Some('['), Some('{' | '[' | ']')))
    }

    /// Parses the text as JSON of the form `name`.
    pub fn json<T: serde::de::DeserializeOwned>(&self, name: &str) -> Result<T, Error> {
        let text = Reporting { contents: self, rest: self.text.as_bytes() };
        serde_json::from_reader(BufReader::with_capacity(1 << 20, text))
            .map_err(|error| self.refuse_json(name, &error))
    }

    pub(crate) fn refuse_json(&self, name: &str, error: &serde_json::Error) -> Error {
        let place = format!("line {}, column {}", error.line(), error.column());
        let cause = error.to_string();
        let cause = cause.rsplit_once(" at line ").map_or(cause.as_str(), |(cause, _)| cause);
        Error::at(self.path, place, format!("not {name}: {cause}"))
    }
}

/// Reads the rest of a text, and reports how far it has come.
struct Reporting<'a> {
    contents: &'a Contents<'a>,
    rest: &'a [u8],
}

impl io::Read for Reporting<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let share_left = self.rest.len() as f32 / self.contents.text.len().max(1) as f32;
        (self.contents.options.progress)(1.0 - share_left);
        self.rest.read(buffer)
    }
}
