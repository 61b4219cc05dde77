//! How a table is written: its separator, decimal mark and header.

use crate::Options;
use crate::dialect::{Separator, Trial};
use crate::header::Header;
use crate::json::Flat;
use crate::lists::{self, List};
use crate::number::{count_numbers, decimal_mark};
use crate::totals;
use csv::StringRecord;

/// Records looked at to tell how a table is written.
const FIRST_RECORDS: usize = 200;

const TABS: Separator = Separator::Byte(b'\t');

pub(crate) struct Shape {
    /// The columns' names; empty if there is no header.
    pub header: Vec<String>,
    /// The header's other rows, if it says the same in several ways.
    pub synonyms: Vec<StringRecord>,
    /// How many cells a row has in the file.
    pub width: usize,
    pub lists: Vec<List>,
    /// The columns that only count or key the rows, the outermost first.
    pub indices: Vec<usize>,
    pub separator: Separator,
    /// The decimal mark, if the user or the first rows have said it.
    pub decimal: Option<char>,
    /// Records before the first row of data.
    pub skip: usize,
    /// The line of a row of totals, with which the data ends.
    pub totals: Option<u64>,
    /// What was made of rows that are not data.
    notes: Vec<String>,
}

impl Shape {
    /// The shape of `text`, or why it is no table.
    pub fn detect(text: &str, options: &Options) -> Result<Self, &'static str> {
        Self::of(&Trial::detect(text, FIRST_RECORDS), text, options, options.decimal_mark)
    }

    /// The same for a workbook's sheet, whose cells we have written with tabs between them.
    pub fn of_sheet(text: &str, options: &Options, decimal: Option<char>) -> Result<Self, &'static str> {
        Self::of(&Trial::by(TABS, text, FIRST_RECORDS), text, options, decimal)
    }

    /// Whether such a sheet has a row with two numbers, as a page of notes has not.
    pub fn sheet_has_numbers(text: &str) -> bool {
        TABS.records(text).take(FIRST_RECORDS).any(|(_, cells)| count_numbers(&cells) >= 2)
    }

    /// That of JSON, with the text that it has become.
    pub fn of_json(Flat { mut header, text, decimal, indices, remarks }: Flat) -> (Self, String) {
        let rows = Trial::by(TABS, &text, FIRST_RECORDS).records;
        let shape = Self {
            width: header.len(),
            lists: lists::find(&mut header, &rows),
            header,
            synonyms: Vec::new(),
            indices,
            separator: TABS,
            decimal: decimal.or_else(|| decimal_mark(rows.iter().flatten())),
            skip: 0,
            totals: None,
            notes: remarks,
        };
        (shape, text)
    }

    fn of(trial: &Trial, text: &str, options: &Options, decimal: Option<char>) -> Result<Self, &'static str> {
        if trial.records.is_empty() {
            return Err("the file is empty");
        }
        let Header { mut names, synonyms, indices, skip, notes } = Header::find(trial, options)?;
        let rows = &trial.records[skip..];
        let shape = Self {
            width: if names.is_empty() { trial.width } else { names.len() },
            lists: lists::find(&mut names, rows),
            header: names,
            synonyms,
            indices,
            separator: trial.separator,
            decimal: decimal.or_else(|| decimal_mark(rows.iter().flatten())),
            skip,
            totals: None,
            notes,
        };
        Ok(Self { totals: totals::find(text, &shape), ..shape })
    }

    /// The rows that are not read as data. `word` is what a line is called.
    pub fn remarks(&self, word: &str) -> Vec<String> {
        let totals =
            self.totals.map(|line| format!("{word} {line} is taken for totals, which end the table"));
        self.notes.iter().cloned().chain(totals).collect()
    }
}
