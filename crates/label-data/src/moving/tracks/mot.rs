//! MOTChallenge's `frame,id,left,top,width,height`, with its `seqinfo.ini`.

use super::boxes::BoxColumns;
use super::classed::{LeftOut, Sighting, Sightings, Verdict};
use crate::moving::rate::rate_or_usual;
use crate::moving::samples::Samples;
use crate::readers::{Read, Reader};
use crate::roles::Table;
use crate::{Error, Form, Input, read_text};
use glam::{DVec2, Vec2, dvec2};
use label_table::Row;
use std::path::{Path, PathBuf};

pub(crate) const READER: Reader = Reader { name: "MOTChallenge", recognises, read: Read::Moving(read) };

const BOX: BoxColumns = BoxColumns::CornerAndSize([2, 3], [4, 5]);
/// The column that is 0 in a row to ignore. Trackers write a confidence there.
const FLAG: usize = 6;
const CLASS: usize = 7;
const VISIBILITY: usize = 8;
const MOST_COLUMNS: usize = 10;
const PERSON: i64 = 1;
/// What the format writes for no class.
const UNKNOWN: i64 = -1;
const KEEP_ALL: &str = "to keep every row, add the header `frame,id,left,top,width,height,flag,class,seen`";

fn recognises(input: &Input) -> bool {
    input.headerless_table().is_some_and(|table| table.width >= 6 && table.starts_with_numbers(6))
}

fn read(input: &Input) -> Result<Samples, Error> {
    let table = input.table()?;
    let keeps_only_persons = input.labelling.filter.classes.is_empty() && is_ground_truth(&table);
    let mut sightings = Sightings::default();
    let mut flagged = LeftOut::default();
    let mut no_persons = LeftOut::default();
    sightings.warnings = table.read_rows(|row| {
        let frame = row.integer(0)?;
        let id = row.integer(1)?;
        let bounds = BOX.read(row)?;
        if table.width > FLAG && !row.is_missing(FLAG) && row.number(FLAG)? == 0.0 {
            flagged.add(row.line);
        } else if keeps_only_persons && id >= 0 && !matches!(row.integer(CLASS)?, PERSON | UNKNOWN) {
            no_persons.add(row.line);
        } else {
            sightings.push(
                Sighting {
                    scene: "",
                    frame,
                    id: Some(id),
                    class: "",
                    verdict: verdict(row),
                    bounds,
                    line: Some(row.line),
                },
                input,
            );
        }
        Ok(())
    })?;
    sightings.warnings.extend(flagged.warning("for the flag 0 in column 7, which means to ignore"));
    sightings
        .warnings
        .extend(no_persons.warning(&format!("as ground truth of a class other than 1; {KEEP_ALL}")));
    sightings.warnings.extend(doubt(&table));
    let sequence = Sequence::beside(input.path)?;
    let rate = rate_or_usual(input.reading.rate().or(sequence.rate), &mut sightings.warnings);
    sightings.into_samples(input, Form::Mot, rate, sequence.frame)
}

/// A warning if the table may be in another form that starts with a frame and an id.
fn doubt(table: &Table) -> Option<String> {
    let flags = "--column frame=1,id=2";
    if are_corners(table) {
        return Some(format!(
            "columns 5 and 6 are taken as a size, but move as a corner does; for corners, give {flags},left=3,top=4,right=5,bottom=6"
        ));
    }
    (table.width > MOST_COLUMNS).then(|| {
        format!(
            "{} columns are more than MOTChallenge has, and 3 and 4 are taken as a box's top left corner; \
             for its centre, give {flags},centre_x=3,centre_y=4,width=5,height=6",
            table.width
        )
    })
}

/// Whether columns 5 and 6 always exceed 3 and 4, and by a far steadier amount than they are themselves.
fn are_corners(table: &Table) -> bool {
    let corners = |row: Row| Some([row.pair([2, 3]).ok()?, row.pair([4, 5]).ok()?]);
    let rows: Vec<[DVec2; 2]> = table.rows().take(2000).flatten().filter_map(corners).collect();
    let spread = |of: fn(&[DVec2; 2]) -> f64| {
        let mean = rows.iter().map(of).sum::<f64>() / rows.len() as f64;
        rows.iter().map(|row| (of(row) - mean).abs()).sum::<f64>()
    };
    rows.iter().all(|[near, far]| far.cmpgt(*near).all())
        && 2.0 * spread(|[near, far]| far.x - near.x) < spread(|[_, far]| far.x)
}

fn verdict(row: &Row) -> Verdict {
    let stated = |column| row.number(column).ok().filter(|&number| number != UNKNOWN as f64);
    Verdict {
        class_id: stated(CLASS).filter(|class| class.fract() == 0.0).map(|class| class as i32),
        confidence: stated(FLAG).map(|confidence| confidence as f32),
    }
}

/// Only ground truth in nine columns has a flag, a class from 1 and a visibility. Trackers have classes of
/// their own, as have annotation tools, which list them in `labels.txt`.
fn is_ground_truth(table: &Table) -> bool {
    let cannot_be = |row: Row| {
        let is_not = |column, fits: fn(f64) -> bool| row.number(column).is_ok_and(|value| !fits(value));
        is_not(FLAG, |flag| matches!(flag, 0.0 | 1.0))
            || is_not(CLASS, |class| matches!(class, -1.0 | 1.0..))
            || is_not(VISIBILITY, |share| share <= 1.0)
    };
    let has_visibility = |row: Row| row.number(VISIBILITY).is_ok_and(|share| share >= 0.0);
    table.width == VISIBILITY + 1
        && !table.path.with_file_name("labels.txt").is_file()
        && table.mostly(has_visibility)
        && !table.rows().flatten().any(cannot_be)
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
