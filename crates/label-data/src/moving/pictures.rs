//! Frames for a table whose rows name their picture.

use crate::roles::Table;
use std::collections::{HashMap, HashSet};

/// Numbers that lie further apart than this, on average, are times or hashes.
const WIDEST_STEP: u64 = 100;

/// The frame of each picture.
pub(super) struct Pictures {
    frames: HashMap<String, u64>,
    are_numbered: bool,
}

impl Pictures {
    /// Names that differ only in a number are the frames of that number. Others count from 0 in their order.
    pub fn new(table: &Table, column: usize) -> Self {
        let names: HashSet<String> = table.rows().flatten().map(|row| row.text(column).to_owned()).collect();
        let mut names = Vec::from_iter(names);
        names.sort_by_cached_key(|name| (natural_order(name), name.clone()));
        let numbers = numbers(&names);
        let are_numbered = numbers.is_some();
        let frames = numbers.unwrap_or_else(|| (0..names.len() as u64).collect());
        Self { frames: names.into_iter().zip(frames).collect(), are_numbered }
    }

    pub fn frame(&self, name: &str) -> Option<u64> {
        self.frames.get(name).copied().filter(|_| !name.is_empty())
    }

    pub fn count_from_one(&self) -> bool {
        self.frames.values().all(|&frame| frame > 0)
    }

    pub fn warning(&self) -> String {
        let way = if self.are_numbered {
            "have the numbers in their names"
        } else {
            "count from 0 in the order of their names"
        };
        format!("its pictures are taken as frames, which {way}")
    }
}

/// Those of sorted `names`, if they are a video's.
fn numbers(names: &[String]) -> Option<Vec<u64>> {
    let (stem, _) = stem_and_number(names.first()?);
    let number = |name: &String| Some(stem_and_number(name)).filter(|(own, _)| *own == stem)?.1;
    let numbers: Vec<u64> = names.iter().map(number).collect::<Option<_>>()?;
    let span = numbers[numbers.len() - 1] - numbers[0];
    let are_close = span <= WIDEST_STEP * numbers.len() as u64 && numbers[0] < u64::from(u32::MAX);
    (are_close && numbers.is_sorted_by(|a, b| a < b)).then_some(numbers)
}

/// Runs of digits count as numbers, so that `9_a` comes before `10_a`.
fn natural_order(name: &str) -> Vec<(Option<u64>, Vec<u8>)> {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let number = |run| str::from_utf8(run).ok()?.parse().ok();
    runs.map(|run| number(run).map_or_else(|| (None, run.to_vec()), |number| (Some(number), Vec::new())))
        .collect()
}

/// `shot_012.jpg` gives `shot_` and 12.
fn stem_and_number(name: &str) -> (&str, Option<u64>) {
    let bare = name.rsplit_once('.').map_or(name, |(bare, _)| bare);
    let stem = bare.trim_end_matches(|c: char| c.is_ascii_digit());
    (stem, bare[stem.len()..].parse().ok())
}
