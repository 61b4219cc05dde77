use crate::table::{Shape, Table};
use crate::text::read_encoded;
use crate::{Error, Reading};
use label_env::Kind;
use serde_json::Value;
use std::cell::OnceCell;
use std::io::{self, BufReader};
use std::path::Path;

/// A text file being read, with what the user said about it.
pub(crate) struct Input<'a> {
    pub path: &'a Path,
    pub text: String,
    pub reading: &'a Reading,
    /// What was assumed in decoding it.
    pub warning: Option<String>,
    /// Told the share that is done, now and then.
    pub progress: &'a dyn Fn(f32),
    // Several readers ask for these, so each is worked out once.
    shape: OnceCell<Result<Shape, &'static str>>,
    document: OnceCell<Value>,
}

impl<'a> Input<'a> {
    pub fn open(path: &'a Path, reading: &'a Reading, progress: &'a dyn Fn(f32)) -> Result<Self, Error> {
        reading.validate().map_err(|error| Error::content(path, error))?;
        let (text, guessed) = read_encoded(path, reading.encoding())?;
        let warning = if guessed { encoding_warning(&text) } else { None };
        Ok(Self { path, text, reading, warning, progress, shape: OnceCell::new(), document: OnceCell::new() })
    }

    /// Whether the user asked for `kind`, or for none.
    pub fn may_hold(&self, kind: Kind) -> bool {
        self.reading.kind.is_none_or(|asked| asked == kind)
    }

    /// The text as a table.
    pub fn table(&self) -> Result<Table<'_>, Error> {
        match self.shape.get_or_init(|| Shape::detect(&self.text, self.reading)) {
            Ok(shape) => Ok(Table::new(self, shape)),
            Err(cause) => Err(Error::content(self.path, cause)),
        }
    }

    /// The text as a table, if it is one and its header or the user names its columns.
    pub fn named_table(&self) -> Option<Table<'_>> {
        self.any_table().filter(Table::has_names)
    }

    /// The text as a table, if it is one and only their order says what its columns are. Points are never
    /// read so.
    pub fn headerless_table(&self) -> Option<Table<'_>> {
        self.any_table().filter(|table| !table.has_names() && self.reading.kind != Some(Kind::Points))
    }

    fn any_table(&self) -> Option<Table<'_>> {
        if self.is_json() { None } else { self.table().ok() }
    }

    /// A table's title may start with a bracket too.
    pub fn is_json(&self) -> bool {
        let mut marks = self.text.chars().filter(|mark| !mark.is_whitespace());
        matches!((marks.next(), marks.next()), (Some('{'), _) | (Some('['), Some('{' | '[' | ']')))
    }

    /// Parses the text as JSON of the form `name`.
    pub fn json<T: serde::de::DeserializeOwned>(&self, name: &str) -> Result<T, Error> {
        let text = Reporting { input: self, rest: self.text.as_bytes() };
        serde_json::from_reader(BufReader::with_capacity(1 << 20, text)).map_err(|error| {
            let place = format!("line {}, column {}", error.line(), error.column());
            let cause = error.to_string();
            let cause = cause.rsplit_once(" at line ").map_or(cause.as_str(), |(cause, _)| cause);
            Error::at(self.path, place, format!("not {name}: {cause}"))
        })
    }

    /// The text as JSON of any form.
    pub fn document(&self) -> Result<&Value, Error> {
        if let Some(document) = self.document.get() {
            return Ok(document);
        }
        let document = self.json("valid JSON")?;
        Ok(self.document.get_or_init(|| document))
    }
}

fn encoding_warning(text: &str) -> Option<String> {
    let line = text.lines().position(|line| !line.is_ascii())? + 1;
    Some(format!(
        "it is not UTF-8, so Windows-1252 is assumed; if line {line} comes out wrong, give its --encoding"
    ))
}

/// Reads the rest of an input, and reports how far it has come.
struct Reporting<'a> {
    input: &'a Input<'a>,
    rest: &'a [u8],
}

impl io::Read for Reporting<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let share_left = self.rest.len() as f32 / self.input.text.len().max(1) as f32;
        (self.input.progress)(1.0 - share_left);
        self.rest.read(buffer)
    }
}
