//! MOTChallenge's `frame,id,left,top,width,height`, with its `seqinfo.ini`.

use super::boxes::{BoxColumns, Boxes};
use crate::moving::rate::rate_or_usual;
use crate::moving::samples::{Gaps, Samples, Ticks};
use crate::readers::{Read, Reader};
use crate::table::{Row, Table};
use crate::{Error, Form, Input, read_text};
use glam::{Vec2, dvec2};
use std::path::{Path, PathBuf};

pub(crate) const READER: Reader = Reader { recognises, read: Read::Moving(read) };

const BOX: BoxColumns = BoxColumns::CornerAndSize([2, 3], [4, 5]);
/// The column that is 0 in a row to ignore. Trackers write a confidence there.
const FLAG: usize = 6;
const CLASS: usize = 7;
const PERSON: i64 = 1;
/// What the format writes for no id, or no class.
const UNKNOWN: i64 = -1;

fn recognises(input: &Input) -> bool {
    input.headerless_table().is_some_and(|table| table.width >= 6)
}

fn read(input: &Input) -> Result<Samples, Error> {
    let table = input.table()?;
    let has_classes = is_ground_truth(&table);
    let mut boxes = Boxes::default();
    for row in table.rows() {
        let row = row?;
        let frame = row.integer(0)?;
        let id = row.integer(1)?;
        let bounds = BOX.read(&row)?;
        if table.width > FLAG && row.number(FLAG)? == 0.0 {
            continue;
        }
        if has_classes && id >= 0 && !matches!(row.integer(CLASS)?, PERSON | UNKNOWN) {
            continue;
        }
        let id = (id != UNKNOWN).then(|| id.to_string());
        boxes.push("", id.as_deref(), frame as f64, bounds, Some(row.line));
    }
    if boxes.is_empty() {
        let cause =
            "every row is one to ignore: it has the flag 0 in column 7, or a class other than 1 in column 8";
        return Err(Error::content(input.path, cause));
    }
    let sequence = Sequence::beside(input.path)?;
    let rate = rate_or_usual(input.reading.rate().or(sequence.rate), &mut boxes.warnings);
    let mut samples = boxes.into_samples(input, Form::Mot, Ticks::Frames(rate), sequence.frame)?;
    if !samples.skips_frames() {
        samples.gaps = Gaps::Kept;
    }
    Ok(samples)
}

/// Only ground truth in nine columns has a flag and then a class from 1. Trackers have classes of their own.
fn is_ground_truth(table: &Table) -> bool {
    let fits = |row: Row| matches!((row.number(FLAG), row.number(CLASS)), (Ok(0.0 | 1.0), Ok(-1.0 | 1.0..)));
    table.width == 9 && table.rows().flatten().all(fits)
}

/// What a `seqinfo.ini` says.
#[derive(Default)]
struct Sequence {
    frame: Option<Vec2>,
    rate: Option<f64>,
}

impl Sequence {
    /// Reads the one beside `file` or its folder, if there is one.
    fn beside(file: &Path) -> Result<Self, Error> {
        let Some(path) = Self::find(file) else { return Ok(Self::default()) };
        let text = read_text(&path)?;
        let number = |key: &str| {
            let mut entries = text.lines().filter_map(|line| line.split_once('='));
            let Some((_, value)) = entries.find(|(name, _)| name.trim().eq_ignore_ascii_case(key)) else {
                return Ok(None);
            };
            match value.trim().parse::<f64>() {
                Ok(number) if (0.01..1e6).contains(&number) => Ok(Some(number)),
                _ => Err(Error::at(&path, key, "it must be a number above 0")),
            }
        };
        let sides = number("imWidth")?.zip(number("imHeight")?);
        let frame = sides.map(|(width, height)| dvec2(width, height).as_vec2());
        Ok(Self { frame, rate: number("frameRate")? })
    }

    fn find(file: &Path) -> Option<PathBuf> {
        let file = std::path::absolute(file).ok()?;
        let folders = file.ancestors().skip(1).take(2);
        folders.map(|folder| folder.join("seqinfo.ini")).find(|path| path.is_file())
    }
}
