//! KITTI tracking: `frame id type truncated occluded alpha left top right bottom`, then seven columns of the
//! box in space, and in results a score.

use super::boxes::BoxColumns;
use super::classed::{LeftOut, Sighting, Sightings, Verdict};
use crate::moving::samples::Samples;
use crate::readers::{Read, Reader};
use crate::{Error, Form, Input};
use label_table::Row;

pub(crate) const READER: Reader = Reader { name: "KITTI", recognises, read: Read::Moving(read) };

const CLASS: usize = 2;
const BOX: BoxColumns = BoxColumns::Corners([6, 7], [8, 9]);
const SCORE: usize = 17;
const RATE: f64 = 10.0;

fn recognises(input: &Input) -> bool {
    let Some(table) = input.headerless_table() else { return false };
    let fits = |row: Row| row.integer(0).is_ok() && row.integer(1).is_ok() && row.is_word(CLASS);
    matches!(table.width, 17 | 18) && table.mostly(fits)
}

fn read(input: &Input) -> Result<Samples, Error> {
    let mut sightings = Sightings::default();
    let mut regions = LeftOut::default();
    sightings.warnings = input.table()?.read_rows(|row| {
        let class = row.short_text(Some(CLASS))?;
        if class.eq_ignore_ascii_case("DontCare") {
            regions.add(row.line);
            return Ok(());
        }
        let frame = row.integer(0)?;
        let id = Some(row.integer(1)?);
        sightings.push(
            Sighting {
                scene: "",
                frame,
                id,
                class,
                verdict: Verdict {
                    class_id: None,
                    confidence: row.number(SCORE).ok().map(|score| score as f32),
                },
                bounds: BOX.read(row)?,
                line: Some(row.line),
            },
            input,
        );
        Ok(())
    })?;
    sightings.warnings.extend(regions.warning("as `DontCare`, which marks no object"));
    let rate = sightings.rate_or(input, RATE);
    sightings.into_samples(input, Form::Kitti, rate, None)
}
