//! TrajNet's `frame id x y`.

use super::headerless::{metres, push_row, rate_from_step};
use crate::moving::rate::{USUAL_RATE, rate_or_usual};
use crate::moving::samples::{Samples, Ticks};
use crate::readers::{Read, Reader};
use crate::{Error, Form, Input};

pub(crate) const READER: Reader = Reader { recognises, read: Read::Moving(read) };

fn recognises(input: &Input) -> bool {
    input.headerless_table().is_some_and(|table| table.width == 4)
}

fn read(input: &Input) -> Result<Samples, Error> {
    let table = input.table()?;
    let metres = metres(&table);
    let mut samples = Samples::new(Form::TrajNet, Ticks::Frames(USUAL_RATE));
    for row in table.rows() {
        push_row(&mut samples, &row?, [2, 3], metres)?;
    }
    samples.sort();
    let rate = input.reading.rate().or_else(|| rate_from_step(&samples));
    samples.ticks = Ticks::Frames(rate_or_usual(rate, &mut samples.warnings));
    Ok(samples)
}
