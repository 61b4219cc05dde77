//! A header of several rows, as pandas writes for columns with several levels:
//!
//! ```text
//! player,7,7,9,9
//! axis,x,y,x,y
//! frame,,,,
//! ```

use crate::Options;
use crate::dialect::Trial;
use crate::limits::MAX_HEADER_ROWS;
use crate::number::{count_numbers, is_number};
use csv::StringRecord;
use std::collections::HashSet;

/// Rows of a header whose names come again, and are told apart by the others.
pub(crate) struct Stack {
    /// Joined, as `7_x`.
    pub names: Vec<String>,
    /// The record after its last.
    pub end: usize,
    /// Whether the first column has no name, but only captions for the header's rows.
    pub has_nameless_index: bool,
}

pub(crate) fn find(trial: &Trial, options: &Options) -> Option<Stack> {
    let records = &trial.records[..trial.records.len().min(MAX_HEADER_ROWS + 1)];
    let own = records.iter().position(|record| repeats_names(record, options))?;
    let width = records[own].len();
    let is_level =
        |record: &StringRecord| record.len() <= width && 2 * record.len() > width && !is_number(&record[0]);
    let above = records[..own].iter().rev().take_while(|record| is_level(record)).count();
    let index_row = (own + 1..records.len()).find(|&at| names_only_the_index(&records[at], width));
    let index_row = index_row.filter(|&at| records[own + 1..at].iter().all(is_level));
    let is_wordy = |record: &&StringRecord| is_level(record) && count_numbers(record) == 0;
    let below =
        index_row.map_or_else(|| records[own + 1..].iter().take_while(is_wordy).count(), |at| at - own - 1);

    let mut names: Vec<String> = records[own].iter().map(String::from).collect();
    let repeated = repeated_columns(&records[own]);
    let others = || (own - above..=own + below).filter(|&at| at != own).map(|at| &records[at]);
    let levels: Vec<Vec<&str>> = others().filter_map(|record| level(record, &repeated)).collect();
    if levels.is_empty() {
        return None;
    }
    for (rank, &column) in repeated.iter().enumerate() {
        let parts = levels.iter().map(|level| level[rank]).chain([&records[own][column]]);
        names[column] = parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join("_");
    }
    let index_names = index_row.map(|at| &records[at]);
    for (column, name) in names.iter_mut().enumerate() {
        let filled =
            |record: &StringRecord| record.get(column).filter(|cell| !cell.is_empty()).map(String::from);
        let stand_in = || others().rev().find_map(filled).filter(|_| name.is_empty());
        if let Some(found) = index_names.and_then(filled).or_else(stand_in) {
            *name = found;
        }
    }
    Some(Stack {
        has_nameless_index: index_row.is_none() && repeated[0] > 0 && !(options.is_name)(&names[0]),
        names,
        end: index_row.unwrap_or(own + below) + 1,
    })
}

/// Whether at least two names of roles come twice in it, as `x` and `y` may.
fn repeats_names(record: &StringRecord, options: &Options) -> bool {
    let repeated: HashSet<&str> =
        repeated_columns(record).into_iter().map(|column| &record[column]).collect();
    count_numbers(record) == 0 && repeated.into_iter().filter(|name| (options.is_name)(name)).count() >= 2
}

fn repeated_columns(record: &StringRecord) -> Vec<usize> {
    let mut seen = HashSet::new();
    let again: HashSet<&str> = record.iter().filter(|cell| !cell.is_empty() && !seen.insert(*cell)).collect();
    (0..record.len()).filter(|&column| again.contains(&record[column])).collect()
}

/// pandas ends such a header with a row that has only the names of the first columns.
fn names_only_the_index(record: &StringRecord, width: usize) -> bool {
    let named = record.iter().take_while(|cell| !cell.is_empty()).count();
    (1..=width / 3).contains(&named)
        && count_numbers(record) == 0
        && record.iter().skip(named).all(str::is_empty)
}

/// What `record` says over each of `columns`, unless that is the same for all. A merged cell goes on to the right.
fn level<'a>(record: &'a StringRecord, columns: &[usize]) -> Option<Vec<&'a str>> {
    let mut last = "";
    let mut over = |column: usize| {
        last = record.get(column).filter(|cell| !cell.is_empty()).unwrap_or(last);
        last
    };
    let cells: Vec<&str> = columns.iter().map(|&column| over(column)).collect();
    cells.iter().any(|cell| *cell != cells[0]).then_some(cells)
}
