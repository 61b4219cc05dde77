//! A cell of a workbook or of JSON, which knows whether it is a number. Such files become text with tabs.

use crate::number::decimal_mark;

/// The cells that are looked at for a decimal mark.
const FIRST_CELLS: usize = 10_000;

#[derive(Clone)]
pub(crate) enum Cell {
    Empty,
    /// With a decimal point.
    Number(String),
    Text(String),
}

impl Cell {
    pub fn as_str(&self) -> &str {
        match self {
            Self::Empty => "",
            Self::Number(text) | Self::Text(text) => text,
        }
    }

    pub fn into_text(self) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Number(text) | Self::Text(text) => text,
        }
    }

    /// Adds it to the text of a table whose decimal mark is `mark`, if that is known.
    pub fn write(&self, mark: Option<char>, table: &mut String) {
        match self {
            Self::Empty => {}
            Self::Number(number) if mark == Some(',') => *table += &number.replace('.', ","),
            Self::Number(number) => *table += number,
            Self::Text(text) => *table += &format!("\"{}\"", text.replace('"', "\"\"")),
        }
    }
}

/// The decimal mark of the numbers that were typed as text, if they show one.
pub(crate) fn mark_of_texts<'a>(cells: impl Iterator<Item = &'a Cell>) -> Option<char> {
    decimal_mark(cells.take(FIRST_CELLS).filter(|cell| matches!(cell, Cell::Text(_))).map(Cell::as_str))
}
