//! ETH's `obsmat`: `frame id x z y vx vz vy`, with z up.

use super::comments::stated_rate;
use super::headerless::{metres, push_row, rate_from_step};
use crate::moving::rate::{USUAL_RATE, common_rate, rate_or_usual};
use crate::moving::samples::{Samples, Ticks, median};
use crate::readers::{Read, Reader};
use crate::{Error, Form, Input};
use label_env::Kind;

pub(crate) const READER: Reader = Reader { name: "ETH's obsmat", recognises, read: Read::Moving(read) };

/// MOTChallenge's text may have eight columns too, but here nothing moves up or down.
fn recognises(input: &Input) -> bool {
    let Some(table) =
        input.headerless_table().filter(|table| table.width == 8 && table.starts_with_numbers(5))
    else {
        return false;
    };
    let is_zero = |column| {
        let mut first_rows = table.rows().take(200).flatten();
        first_rows.all(|row| row.number(column).is_ok_and(|value| value == 0.0))
    };
    match input.reading.kind {
        Some(kind) => kind == Kind::World,
        None => is_zero(3) || is_zero(6),
    }
}

fn read(input: &Input) -> Result<Samples, Error> {
    let table = input.table()?;
    let metres = metres(input);
    let mut samples = Samples::new(Form::Obsmat, Ticks::Frames(USUAL_RATE));
    let mut speeds = Vec::new();
    samples.warnings = table.read_rows(|row| {
        let speed = row.pair([5, 7])?.length() * metres;
        push_row(&mut samples, row, [2, 4], metres)?;
        speeds.push(speed);
        Ok(())
    })?;
    samples.sort();
    let rate = stated_rate(input).or_else(|| measured_rate(&samples, speeds));
    samples.ticks = Ticks::Frames(rate_or_usual(rate, &mut samples.warnings));
    Ok(samples)
}

/// The step between samples is the more exact sign, unless the file's speeds contradict it.
fn measured_rate(samples: &Samples, speeds: Vec<f64>) -> Option<f64> {
    match (rate_from_step(samples), rate_from_speeds(samples, speeds)) {
        (Some(by_step), Some(by_speeds)) if (by_speeds / by_step - 1.0).abs() >= 0.1 => Some(by_speeds),
        (by_step, by_speeds) => by_step.or(by_speeds),
    }
}

fn rate_from_speeds(samples: &Samples, metres_a_second: Vec<f64>) -> Option<f64> {
    let metres_a_frame = samples.steps().map(|[a, b]| a.position.distance(b.position) / (b.tick - a.tick));
    common_rate(median(metres_a_second)? / median(metres_a_frame.collect())?)
}
