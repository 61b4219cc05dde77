//! TrajNet's `frame id x y`, which a class may follow.

use super::comments::stated_rate;
use super::headerless::{metres, push_row, rate_from_step};
use crate::moving::descriptions::Description;
use crate::moving::rate::{USUAL_RATE, rate_or_usual};
use crate::moving::samples::{Samples, Ticks};
use crate::readers::{Read, Reader};
use crate::roles::Table;
use crate::{Error, Form, Input};
use label_table::Row;
use std::collections::HashMap;

pub(crate) const READER: Reader = Reader { name: "TrajNet", recognises, read: Read::Moving(read) };

const CLASS: usize = 4;

fn recognises(input: &Input) -> bool {
    let Some(table) = input.headerless_table().filter(|table| table.starts_with_numbers(4)) else {
        return false;
    };
    table.width == 4 || table.width == 5 && has_classes(&table)
}

/// Whether a fifth column holds words, or small numbers that each id keeps after positions with decimals.
/// One that is always 0 may as well be a height.
pub(super) fn has_classes(table: &Table) -> bool {
    let rows: Vec<Row> = table.rows().take(2000).flatten().collect();
    let words = rows.iter().filter(|row| !row.is_missing(CLASS) && row.number(CLASS).is_err()).count();
    if 2 * words > rows.len() {
        return rows.iter().any(|row| row.integer(0).is_ok());
    }
    let mut classes = HashMap::new();
    let are_kept = rows.iter().all(|row| {
        let Ok(class @ 0..100) = row.integer(CLASS) else { return false };
        *classes.entry(row.text(1)).or_insert(class) == class
    });
    let has_decimals = rows.iter().any(|row| row.number(2).is_ok_and(|x| x.fract() != 0.0));
    are_kept && has_decimals && classes.len() < rows.len() && classes.values().any(|&class| class > 0)
}

fn read(input: &Input) -> Result<Samples, Error> {
    let table = input.table()?;
    let metres = metres(input);
    let class = (table.width > CLASS).then_some(CLASS);
    let mut samples = Samples::new(Form::TrajNet, Ticks::Frames(USUAL_RATE));
    samples.warnings = table.read_rows(|row| {
        let team = row.short_text(class)?.into();
        let sample = push_row(&mut samples, row, [2, 3], metres)?;
        samples.descriptions.add(sample, Description { team, ..Description::default() });
        Ok(())
    })?;
    samples.sort();
    let rate = stated_rate(input).or_else(|| rate_from_step(&samples));
    samples.ticks = Ticks::Frames(rate_or_usual(rate, &mut samples.warnings));
    Ok(samples)
}
