//! The Stanford Drone Dataset's `id left top right bottom frame lost occluded generated "class"`.

use super::boxes::BoxColumns;
use super::classed::{LeftOut, Sighting, Sightings, Verdict};
use crate::moving::samples::Samples;
use crate::readers::{Read, Reader};
use crate::{Error, Form, Input};
use label_table::Row;

pub(crate) const READER: Reader = Reader { name: "Stanford Drone", recognises, read: Read::Moving(read) };

const BOX: BoxColumns = BoxColumns::Corners([1, 2], [3, 4]);
const FRAME: usize = 5;
const LOST: usize = 6;
const CLASS: usize = 9;
const RATE: f64 = 30.0;

fn recognises(input: &Input) -> bool {
    let Some(table) = input.headerless_table() else { return false };
    let fits = |row: Row| {
        let has_flags = (LOST..CLASS).all(|column| matches!(row.integer(column), Ok(0 | 1)));
        has_flags && row.is_word(CLASS) && BOX.read(&row).is_ok()
    };
    table.width == CLASS + 1 && table.mostly(fits)
}

fn read(input: &Input) -> Result<Samples, Error> {
    let mut sightings = Sightings::default();
    let mut lost = LeftOut::default();
    sightings.warnings = input.table()?.read_rows(|row| {
        if row.integer(LOST)? == 1 {
            lost.add(row.line);
            return Ok(());
        }
        sightings.push(
            Sighting {
                scene: "",
                frame: row.integer(FRAME)?,
                id: Some(row.integer(0)?),
                class: row.short_text(Some(CLASS))?,
                verdict: Verdict::default(),
                bounds: BOX.read(row)?,
                line: Some(row.line),
            },
            input,
        );
        Ok(())
    })?;
    sightings.warnings.extend(lost.warning("as lost, which means out of view"));
    let rate = sightings.rate_or(input, RATE);
    sightings.into_samples(input, Form::StanfordDrone, rate, None)
}
