//! The RL-LABEL authors' `scene,frame,id,x,z`, and their `scene,id,x,z`, where each row is an object's next
//! frame.

use super::comments::commented_rate;
use super::headerless::metres;
use super::trajnet::has_classes;
use crate::moving::samples::{Gaps, Samples, Ticks};
use crate::readers::{Read, Reader};
use crate::roles::Table;
use crate::{Error, Form, Input};
use std::collections::{HashMap, HashSet};

pub(crate) const READER: Reader = Reader { name: "RL-LABEL's form", recognises, read: Read::Moving(read) };

const RATE: f64 = 25.0;

fn recognises(input: &Input) -> bool {
    let Some(table) = input.headerless_table().filter(|table| table.starts_with_numbers(4)) else {
        return false;
    };
    // The authors' files state no rate; PeTrack's `id frame x y z` does.
    commented_rate(input).is_none()
        && match table.width {
            4 => leading_pairs_repeat(&table),
            5 => !has_classes(&table) && third_column_holds_ids(&table),
            _ => false,
        }
}

/// In PeTrack's `id frame x y z` it holds positions, which have decimals or change with each next frame.
fn third_column_holds_ids(table: &Table) -> bool {
    let rows: Vec<_> = table.rows().take(200).flatten().filter_map(|row| row.pair([1, 2]).ok()).collect();
    let fractions = rows.iter().filter(|row| row.y.fract() != 0.0).count();
    let changes = rows.array_windows().filter(|[a, b]| b.x == a.x + 1.0 && b.y != a.y).count();
    rows.len() < 4 || 3 * fractions <= rows.len() && 3 * changes <= 2 * rows.len()
}

/// In `scene,id,x,z` most rows repeat an earlier row's first two cells; in `frame id x y` none should.
fn leading_pairs_repeat(table: &Table) -> bool {
    let first_rows = table.rows().take(5000).flatten();
    let pairs: Vec<_> = first_rows.map(|row| (row.text(0).to_owned(), row.text(1).to_owned())).collect();
    let distinct: HashSet<_> = pairs.iter().collect();
    2 * distinct.len() <= pairs.len()
}

fn read(input: &Input) -> Result<Samples, Error> {
    let table = input.table()?;
    let has_frames = table.width == 5;
    let form = if has_frames { Form::Stu } else { Form::Nba };
    let id_column = if has_frames { 2 } else { 1 };
    let metres = metres(input);
    let mut samples = Samples::new(form, Ticks::Frames(input.reading.rate().unwrap_or(RATE)));
    samples.gaps = Gaps::Kept;
    let mut last_frames = HashMap::new();
    for row in table.rows() {
        let row = row?;
        let scene = row.integer(0)?;
        let id = row.integer(id_column)?;
        let frame = if has_frames {
            row.integer(1)?
        } else {
            *last_frames.entry((scene, id)).and_modify(|frame| *frame += 1).or_insert(0)
        };
        let position = row.pair([id_column + 1, id_column + 2])? * metres;
        samples.push(&scene.to_string(), &id.to_string(), frame as f64, position, Some(row.line));
    }
    Ok(samples)
}
