//! The lines of a stream, as JSON.

use crate::Error;
use label_table::quoted;
use serde_json::{Map, Value};
use std::io::{BufRead, Read};
use std::path::Path;

/// The longest line, in bytes.
const MAX_LINE: u64 = 16 << 20;

pub(super) type Record = Map<String, Value>;

/// One frame.
pub(super) struct Line<'a> {
    pub path: &'a Path,
    number: u64,
    /// All but its boxes.
    pub fields: Record,
    pub boxes: Vec<Record>,
}

pub(super) struct Lines<'a, R> {
    path: &'a Path,
    input: R,
    number: u64,
}

impl<'a, R: BufRead> Lines<'a, R> {
    pub fn new(path: &'a Path, input: R) -> Self {
        Self { path, input, number: 0 }
    }

    fn read(&mut self) -> Result<Option<Line<'a>>, Error> {
        loop {
            let mut bytes = Vec::new();
            let mut limited = self.input.by_ref().take(MAX_LINE + 1);
            if limited.read_until(b'\n', &mut bytes).map_err(Error::io("read", self.path))? == 0 {
                return Ok(None);
            }
            self.number += 1;
            if bytes.len() as u64 > MAX_LINE {
                return Err(Error::on_line(self.path, Some(self.number), "it is past the limit of 16 MB"));
            }
            let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes).trim_ascii_end();
            if !text.is_empty() {
                return Line::parse(self.path, self.number, text).map(Some);
            }
        }
    }
}

impl<'a, R: BufRead> Iterator for Lines<'a, R> {
    type Item = Result<Line<'a>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read().transpose()
    }
}

impl<'a> Line<'a> {
    fn parse(path: &'a Path, number: u64, text: &[u8]) -> Result<Self, Error> {
        let mut line = Self { path, number, fields: Record::new(), boxes: Vec::new() };
        line.fields = serde_json::from_slice(text).map_err(|error| line.no_json(&error))?;
        let boxes = match line.fields.remove("boxes") {
            Some(Value::Array(boxes)) => boxes,
            Some(other) => return Err(line.error(format!("`boxes` is {}, not a list", shown(&other)))),
            None => return Err(line.error("it has no `boxes`; for a frame without any, give an empty list")),
        };
        for (index, value) in boxes.into_iter().enumerate() {
            let Value::Object(record) = value else {
                return Err(line.error_in_box(index, format!("{} is not an object", shown(&value))));
            };
            line.boxes.push(record);
        }
        Ok(line)
    }

    fn no_json(&self, error: &serde_json::Error) -> Error {
        let cause = error.to_string();
        let cause = cause.rsplit_once(" at line ").map_or(cause.as_str(), |(cause, _)| cause);
        let hint = "each line must be one JSON object, and a video needs --tracks or --model";
        self.error_at(&format!("column {}", error.column()), format!("{cause}; {hint}"))
    }

    pub fn error(&self, cause: impl ToString) -> Error {
        Error::on_line(self.path, Some(self.number), cause)
    }

    pub fn error_in_box(&self, index: usize, cause: impl ToString) -> Error {
        self.error_at(&format!("box {}", index + 1), cause)
    }

    fn error_at(&self, place: &str, cause: impl ToString) -> Error {
        Error::at(self.path, format!("line {}, {place}", self.number), cause)
    }

    /// An error about a table that was made of this line, or of one of its boxes, in the stream's own terms.
    pub fn restate(&self, error: Error, of_box: Option<usize>) -> Error {
        let Error::Content { place, cause, .. } = error else { return error };
        // A table's place ends in the column's name, between brackets.
        let field = place.as_deref().and_then(|place| place.split_once('(')?.1.strip_suffix(')'));
        let cause = cause.replace("an empty cell", "a missing value");
        let parts =
            [of_box.map(|index| format!("box {}", index + 1)), field.map(|name| format!("field {name}"))];
        let parts: Vec<_> = parts.into_iter().flatten().collect();
        if parts.is_empty() { self.error(cause) } else { self.error_at(&parts.join(", "), cause) }
    }
}

fn shown(value: &Value) -> String {
    quoted(&value.to_string())
}
