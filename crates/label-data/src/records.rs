//! The one writer of rows, as CSV or as a JSON array of objects.

use std::io::{self, Write};

/// How rows are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RecordsFormat {
    /// With a header. Text that a spreadsheet would run as a formula gets a `'` in front.
    Csv,
    /// An array with one object a row.
    Json,
}

#[derive(Clone, Copy)]
pub(crate) enum Cell<'a> {
    Integer(i64),
    /// Written to six decimals.
    Number(f64),
    Text(&'a str),
    /// A number if it reads as one, else text.
    Id(&'a str),
    /// In JSON, null.
    Empty,
}

pub(crate) enum Records<W: Write> {
    Csv(Box<csv::Writer<W>>),
    Json { out: W, columns: &'static [&'static str], started: bool },
}

/// A cell as it is written: a number needs no quotes, and text does.
enum Spelling<'a> {
    Number(String),
    Text(&'a str),
    Empty,
}

impl<'a> Cell<'a> {
    fn spelling(self) -> Spelling<'a> {
        match self {
            Self::Integer(number) => Spelling::Number(number.to_string()),
            // Adding zero turns -0 into 0.
            Self::Number(number) => Spelling::Number(((number * 1e6).round() / 1e6 + 0.0).to_string()),
            Self::Id(id) if is_integer(id) => Spelling::Number(id.into()),
            Self::Id(text) | Self::Text(text) => Spelling::Text(text),
            Self::Empty => Spelling::Empty,
        }
    }

    fn to_csv(self) -> String {
        match self.spelling() {
            Spelling::Number(number) => number,
            Spelling::Text(text) if is_formula(text) => format!("'{text}"),
            Spelling::Text(text) => text.into(),
            Spelling::Empty => String::new(),
        }
    }

    fn to_json(self) -> serde_json::Result<String> {
        match self.spelling() {
            Spelling::Number(number) => Ok(number),
            Spelling::Text(text) => serde_json::to_string(text),
            Spelling::Empty => Ok("null".into()),
        }
    }
}

/// `007` is none, as it would not be read back the same.
fn is_integer(text: &str) -> bool {
    text.parse::<i64>().is_ok_and(|number| number.to_string() == text)
}

/// Whether a spreadsheet would run `text`.
fn is_formula(text: &str) -> bool {
    text.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r', '\n'])
}

impl<W: Write> Records<W> {
    pub fn new(format: RecordsFormat, columns: &'static [&'static str], mut out: W) -> io::Result<Self> {
        if format == RecordsFormat::Json {
            out.write_all(b"[")?;
            return Ok(Self::Json { out, columns, started: false });
        }
        let mut writer = csv::Writer::from_writer(out);
        writer.write_record(columns)?;
        Ok(Self::Csv(Box::new(writer)))
    }

    pub fn write(&mut self, cells: &[Cell]) -> io::Result<()> {
        match self {
            Self::Csv(writer) => Ok(writer.write_record(cells.iter().map(|cell| cell.to_csv()))?),
            Self::Json { out, columns, started } => {
                let mut before = if *started { ",\n{" } else { "\n{" };
                *started = true;
                for (name, cell) in columns.iter().zip(cells) {
                    write!(out, "{before}\"{name}\":{}", cell.to_json()?)?;
                    before = ",";
                }
                out.write_all(b"}")
            }
        }
    }

    pub fn finish(self) -> io::Result<()> {
        match self {
            Self::Csv(mut writer) => writer.flush(),
            Self::Json { mut out, .. } => out.write_all(b"\n]\n").and_then(|()| out.flush()),
        }
    }
}
