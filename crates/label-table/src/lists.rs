//! Cells that hold a list of numbers, such as `[100, 80, 140, 200]`. Each number gets a column of its own.

use crate::limits::{MAX_LIST, MAX_NAMES};
use crate::number::{is_missing, is_number};
use csv::StringRecord;
use std::ops::Range;

/// A column of lists.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct List {
    /// Where the lists are written.
    pub column: usize,
    /// The columns of their numbers, which follow all those of the file.
    pub parts: Range<usize>,
}

/// The columns in which most of the first `rows` have a list of one length. Their parts are added to `header`.
pub(crate) fn find(header: &mut Vec<String>, rows: &[StringRecord]) -> Vec<List> {
    let mut lists = Vec::new();
    for column in 0..header.len() {
        let cells = || rows.iter().filter_map(|row| row.get(column)).filter(|cell| !is_missing(cell));
        // `1 234` and `1,5` are one number each.
        let length = |cell: &str| numbers_in(cell).filter(|_| !is_number(cell)).map(|numbers| numbers.len());
        let Some(count) = cells().take(3).find_map(length).filter(|&count| count > 1) else { continue };
        if 2 * cells().filter(|cell| length(cell) == Some(count)).count() > cells().count()
            && lists.len() < MAX_NAMES
        {
            lists.push(List { column, parts: header.len()..header.len() + count });
            let name = header[column].clone();
            header.extend((1..=count).map(|part| {
                if name.is_empty() { format!("number_{part}") } else { format!("{name}_{part}") }
            }));
        }
    }
    lists
}

impl List {
    /// Adds the numbers of `cell` to `row`. What is no such list is added as it is, for a message to show.
    pub(crate) fn split(&self, cell: &str, row: &mut StringRecord) {
        match numbers_in(cell).filter(|numbers| numbers.len() == self.parts.len()) {
            Some(numbers) => numbers.iter().for_each(|number| row.push_field(number)),
            None if ["[]", "()"].contains(&cell) => self.parts.clone().for_each(|_| row.push_field("")),
            None => self.parts.clone().for_each(|_| row.push_field(cell)),
        }
    }
}

/// The numbers of a list, each with a decimal point. A word may lead it, as in `POINT (8.1 50.2)`.
pub(crate) fn numbers_in(cell: &str) -> Option<Vec<String>> {
    const OPENING: [char; 3] = ['[', '(', '{'];
    let inner = match cell.split_once(OPENING) {
        Some((word, rest)) if word.chars().all(|c| c.is_ascii_alphabetic() || " .".contains(c)) => {
            rest.trim_start_matches(OPENING).trim_end_matches([']', ')', '}'])
        }
        _ => cell,
    };
    // Between semicolons, a comma is a decimal mark.
    let has_semicolons = inner.contains(';');
    let parts = inner.split(|c: char| c.is_whitespace() || c == ';' || c == ',' && !has_semicolons);
    let parts = parts.filter(|part| !part.is_empty()).take(MAX_LIST + 1);
    // NumPy writes each as `np.float32(1.5)`.
    let bare = |part: &str| {
        part.strip_prefix("np.")
            .and_then(|part| part.split(['(', ')']).nth(1))
            .unwrap_or(part)
            .replace(',', ".")
    };
    let number = |part: &str| Some(bare(part)).filter(|number| number.parse::<f64>().is_ok());
    parts.map(number).collect::<Option<Vec<_>>>().filter(|numbers| (1..=MAX_LIST).contains(&numbers.len()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_are_known_in_each_spelling() {
        for cell in [
            "[1.5, -2]",
            "(1.5,-2)",
            "1.5 -2",
            "{1.5;-2}",
            "1,5; -2",
            "POINT (1.5 -2)",
            "tensor([1.5, -2])",
            "[np.float32(1.5), np.int64(-2)]",
        ] {
            assert_eq!(numbers_in(cell).unwrap(), ["1.5", "-2"], "{cell}");
        }
        for cell in ["", "[]", "[1, two]", "12:30", "Route 66 (1926)", &"1 ".repeat(MAX_LIST + 1)] {
            assert_eq!(numbers_in(cell), None, "{cell}");
        }
    }
}
