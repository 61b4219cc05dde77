//! How a table is written: its separator, decimal mark and header.

use crate::Options;
use crate::dialect::{Separator, Trial};
use crate::number::{count_numbers, decimal_mark, is_number};
use crate::{totals, units};
use csv::StringRecord;
use std::ops::Range;

/// Records looked at to tell how a table is written.
const FIRST_RECORDS: usize = 200;

const YEARS: Range<u16> = 1500..2200;

const TABS: Separator = Separator::Byte(b'\t');

pub(crate) struct Shape {
    /// The columns' names as written; empty if there is no header.
    pub header: Vec<String>,
    /// How many cells a row has.
    pub width: usize,
    pub separator: Separator,
    /// The decimal mark, if the user or the first rows have said it.
    pub decimal: Option<char>,
    /// Records before the first row of data.
    pub skip: usize,
    /// The line of a row of totals, with which the data ends.
    pub totals: Option<u64>,
    /// What was made of a row of units.
    units: Option<String>,
}

impl Shape {
    /// The shape of `text`, or why it is no table.
    pub fn detect(text: &str, options: &Options) -> Result<Self, &'static str> {
        Self::of(&Trial::detect(text, FIRST_RECORDS), text, options, options.decimal_mark)
    }

    /// The same for a workbook's sheet, whose cells we have written with tabs between them.
    pub fn of_sheet(text: &str, options: &Options) -> Result<Self, &'static str> {
        Self::of(&Trial::by(TABS, text, FIRST_RECORDS), text, options, options.decimal_mark.or(Some('.')))
    }

    /// Whether such a sheet has a row with two numbers, as a page of notes has not.
    pub fn sheet_has_numbers(text: &str) -> bool {
        TABS.records(text).take(FIRST_RECORDS).any(|(_, cells)| count_numbers(&cells) >= 2)
    }

    /// Rows with tabs between their cells, whose header is known.
    pub fn of_records(header: Vec<String>) -> Self {
        let width = header.len();
        Self { header, width, separator: TABS, decimal: Some('.'), skip: 0, totals: None, units: None }
    }

    fn of(trial: &Trial, text: &str, options: &Options, decimal: Option<char>) -> Result<Self, &'static str> {
        let records = &trial.records;
        if records.is_empty() {
            return Err("the file is empty");
        }
        let wordy = records.iter().take_while(|record| count_numbers(record) == 0).count();
        let header_at = known_header(trial, options).or_else(|| wordy_header(trial, wordy));
        let header_at = header_at.or_else(|| is_header_of_years(records, wordy).then_some(wordy));
        let units_at = header_at.map(|at| at + 1).filter(|&at| holds_units(trial, at));
        let skip = units_at.or(header_at).map_or(wordy, |at| at + 1);
        let mut header = header_at.map(|at| names(trial, at)).unwrap_or_default();
        if skip == records.len() {
            return Err(match known_header(trial, options) {
                Some(_) => "it has a header but no rows, so there is nothing to label",
                None => "it is not a table of numbers",
            });
        }
        let units = units_at.map(|at| units::add_to_header(&mut header, &records[at]));
        let shape = Self {
            width: if header.is_empty() { trial.width } else { header.len() },
            header,
            separator: trial.separator,
            decimal: decimal.or_else(|| decimal_mark(&records[skip..])),
            skip,
            totals: None,
            units,
        };
        Ok(Self { totals: totals::find(text, &shape), ..shape })
    }

    /// The rows that are not read as data. `word` is what a line is called.
    pub fn remarks(&self, word: &str) -> Vec<String> {
        let totals =
            self.totals.map(|line| format!("{word} {line} is taken for totals, which end the table"));
        self.units.clone().into_iter().chain(totals).collect()
    }
}

fn holds_units(trial: &Trial, at: usize) -> bool {
    let Some([record, next]) = trial.records.get(at..at + 2) else { return false };
    // Between spaces, a column without a unit leaves no gap to show which it is.
    let is_aligned = trial.separator != Separator::Spaces || record.len() == trial.width;
    is_aligned && units::are_units(record, next)
}

/// The last of the first `wordy` records, which have no numbers; or the one above it, if that holds units.
fn wordy_header(trial: &Trial, wordy: usize) -> Option<usize> {
    let full = |at: &usize| is_full(&trial.records[*at], trial.width);
    let above_units = wordy.checked_sub(2).filter(|&at| holds_units(trial, at + 1));
    above_units.filter(full).or(wordy.checked_sub(1).filter(full))
}

/// Statistics have a column for each year, as in `country,1990,2020`.
fn is_header_of_years(records: &[StringRecord], at: usize) -> bool {
    let lists_years = |record: &StringRecord| {
        let numbers = record.iter().filter(|cell| is_number(cell));
        let years: Option<Vec<u16>> =
            numbers.map(|cell| cell.parse().ok().filter(|year| YEARS.contains(year))).collect();
        years.is_some_and(|years| years.len() > 1 && years.is_sorted_by(|a, b| a < b))
    };
    let Some([record, next]) = records.get(at..at + 2) else { return false };
    !is_number(&record[0]) && lists_years(record) && !lists_years(next)
}

/// R and pandas give the column of their rows' names no name.
fn is_full(record: &StringRecord, width: usize) -> bool {
    let nameless = usize::from(width > 2 && record[0].is_empty());
    record.iter().filter(|cell| !cell.is_empty()).count() + nameless == width.max(2)
}

/// The record above the data with the most names of roles, if one has two.
fn known_header(trial: &Trial, options: &Options) -> Option<usize> {
    let records = &trial.records;
    let known = |at: usize| records[at].iter().filter(|cell| (options.is_name)(cell)).count();
    let is_data = |at: usize| records[at].len() >= trial.width && count_numbers(&records[at]) >= 2;
    let next_data = |from: usize| (from..records.len()).find(|&at| is_data(at)).unwrap_or(records.len());
    let best =
        |among: Range<usize>| among.filter(|&at| known(at) >= 2 && !is_data(at)).max_by_key(|&at| known(at));

    let data = next_data(0);
    if let Some(header) = best(0..data) {
        return Some(header);
    }
    // A title such as `Towns,2023,2024` looks like a row of data.
    let may_be_title = !is_number(&records.get(data)?[0]);
    if may_be_title { best(data..next_data(data + 1)) } else { None }
}

/// The columns' names, from the record `at`.
fn names(trial: &Trial, at: usize) -> Vec<String> {
    let mut names: Vec<String> = trial.records[at].iter().map(String::from).collect();
    if names.len() == trial.width + 1 && names[0] == "#" {
        // NumPy writes its header as a comment.
        names.remove(0);
    }
    let lacks_one = !names.is_empty() && names.len() + 1 == trial.width;
    if lacks_one && trial.separator == Separator::Spaces && are_numbered(&trial.records[at + 1..]) {
        // R gives the column of its rows' numbers no name.
        names.insert(0, String::new());
    }
    names
}

fn are_numbered(rows: &[StringRecord]) -> bool {
    rows.iter().zip(1_u32..).all(|(row, number)| row[0].parse() == Ok(number))
}
