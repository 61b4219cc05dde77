//! Which of a table's first records name its columns.

use crate::dialect::{Separator, Trial};
use crate::limits::MAX_HEADER_ROWS;
use crate::number::{count_numbers, is_number};
use crate::{Options, stacked, units};
use csv::StringRecord;
use std::ops::Range;

const YEARS: Range<u16> = 1500..2200;

#[derive(Default)]
pub(crate) struct Header {
    /// Empty if there is no header.
    pub names: Vec<String>,
    /// Other rows that name the same columns.
    pub synonyms: Vec<StringRecord>,
    /// The first column, if it only counts the rows.
    pub indices: Vec<usize>,
    /// Records before the first row of data.
    pub skip: usize,
    /// What was made of them.
    pub notes: Vec<String>,
}

impl Header {
    pub fn find(trial: &Trial, options: &Options) -> Result<Self, &'static str> {
        let records = &trial.records;
        let wordy = records.iter().take_while(|record| count_numbers(record) == 0).count();
        let known = known_header(trial, options);
        let single = known.or_else(|| wordy_header(trial, wordy));
        let single = single.or_else(|| is_header_of_years(records, wordy).then_some(wordy));
        let mut header = match (stacked::find(trial, options), single) {
            (Some(stack), _) => Self {
                names: stack.names,
                indices: Vec::from_iter(stack.has_nameless_index.then_some(0)),
                skip: stack.end,
                ..Self::default()
            },
            (None, Some(at)) => Self::at(at, trial, options),
            (None, None) => Self { skip: wordy, ..Self::default() },
        };
        if !header.names.is_empty() && holds_units(trial, header.skip) {
            header.notes.push(units::add_to_header(&mut header.names, &records[header.skip]));
            header.skip += 1;
        }
        // Only a header that is plainly one may have no rows.
        if header.skip == records.len() && known.is_none() {
            return Err("it is not a table of numbers");
        }
        Ok(header)
    }

    /// The record `at`, with those beside it that have names for the same columns.
    fn at(at: usize, trial: &Trial, options: &Options) -> Self {
        let records = &trial.records;
        let is_synonym = |record: &&StringRecord| {
            let names = record.iter().filter(|cell| (options.is_name)(cell)).count();
            record.len() == records[at].len() && count_numbers(record) == 0 && names >= 2
        };
        let above = records[..at].iter().rev().take(MAX_HEADER_ROWS).take_while(is_synonym);
        let below = records[at + 1..].iter().take(MAX_HEADER_ROWS).take_while(is_synonym);
        let below =
            below.zip(at + 1..).take_while(|&(_, at)| !holds_units(trial, at)).map(|(record, _)| record);
        Self {
            names: names(trial, at),
            skip: at + 1 + below.clone().count(),
            synonyms: above.chain(below).cloned().collect(),
            ..Self::default()
        }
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
