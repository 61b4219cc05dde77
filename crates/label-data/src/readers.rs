//! Every reader of files, and the choice between them.

use crate::moving::{Samples, tracks, world};
use crate::points::{self, Unfitted};
use crate::{Error, Input};

/// The first that recognises an input reads it, so a narrow format stands before a broad one.
const READERS: &[Reader] = &[
    points::geojson::READER,
    points::reinforced::READER,
    world::sportvu::READER,
    tracks::json_sink::READER,
    tracks::cvat::READER,
    tracks::kitti::READER,
    tracks::drone::READER,
    tracks::yolo::READER,
    // These take any table with no header by its width: 4 or 5 columns, then 4, 8, and 6 or more.
    world::rl_label::READER,
    world::trajnet::READER,
    world::obsmat::READER,
    tracks::mot::READER,
    // These take all that is left but JSON and headerless tables, so no other format may follow them.
    points::table::READER,
    tracks::wide::READER,
    world::wide::READER,
    tracks::table::READER,
    world::table::READER,
];

/// A reader of one format.
pub(crate) struct Reader {
    /// What messages call the format.
    pub name: &'static str,
    /// Whether an input is meant to be in this format. What is wrong with it is for `read` to say.
    pub recognises: fn(&Input) -> bool,
    pub read: Read,
}

impl Reader {
    /// `error`, with the format that the input was taken for, as it may be in another.
    pub fn explain(&self, error: Error) -> Error {
        match error {
            Error::Content { path, place, cause } if !cause.contains(self.name) => {
                Error::Content { path, place, cause: format!("{cause} (read as {})", self.name) }
            }
            error => error,
        }
    }
}

/// How a format is read, by what it holds.
#[derive(Clone, Copy)]
pub(crate) enum Read {
    /// Things that move, on the ground or on a screen.
    Moving(fn(&Input) -> Result<Samples, Error>),
    /// Still points.
    Points(fn(&Input) -> Result<Unfitted, Error>),
}

/// The readers that recognise `input`, the likeliest first.
pub(crate) fn candidates(input: &Input) -> impl Iterator<Item = &'static Reader> {
    READERS.iter().filter(|reader| (reader.recognises)(input))
}

/// The reader for `input`.
pub(crate) fn choose(input: &Input) -> Result<&'static Reader, Error> {
    candidates(input).next().ok_or_else(|| refusal(input))
}

/// Why no reader recognises `input`.
pub(crate) fn refusal(input: &Input) -> Error {
    let table = match input.table() {
        Ok(table) => table,
        Err(error) => return error,
    };
    let advice = match table.flag_for_places() {
        Some(flag) => format!("if they are places, give {flag}"),
        None if table.starts_with_numbers(table.width) => {
            "add a header such as `time,id,x,y`, or name columns as in --column id=2".into()
        }
        None => "if it is a table, add a header such as `time,id,x,y`".into(),
    };
    Error::content(input.path, format!("{} columns with no header are no known form; {advice}", table.width))
}
