//! What a column's first cells say about it.

use super::Table;
use glam::DVec2;
use std::collections::{HashMap, HashSet};

const FIRST_ROWS: usize = 2000;

/// The first cells of a column.
#[derive(Default)]
pub(super) struct Values {
    /// Nothing where one is missing.
    cells: Vec<Option<Cell>>,
}

struct Cell {
    text: String,
    number: Option<f64>,
}

impl Values {
    /// Those of each column.
    pub(super) fn of(table: &Table) -> Vec<Self> {
        const MOST_CELLS: usize = 400_000;
        let mut columns: Vec<Self> = (0..table.width).map(|_| Self::default()).collect();
        for row in table.rows().take(FIRST_ROWS.min(MOST_CELLS / table.width.max(1))).flatten() {
            for (column, values) in columns.iter_mut().enumerate() {
                let cell = || Cell { text: row.text(column).into(), number: row.number(column).ok() };
                values.cells.push((!row.is_missing(column)).then(cell));
            }
        }
        columns
    }

    fn filled(&self) -> impl Iterator<Item = &Cell> {
        self.cells.iter().flatten()
    }

    fn mostly(&self, holds: impl Fn(&Cell) -> bool) -> bool {
        2 * self.filled().filter(|cell| holds(cell)).count() > self.count()
    }

    /// How many are not missing.
    pub fn count(&self) -> usize {
        self.filled().count()
    }

    pub fn distinct(&self) -> usize {
        self.filled().map(|cell| &cell.text).collect::<HashSet<_>>().len()
    }

    pub fn repeat(&self) -> bool {
        self.distinct() < self.count()
    }

    pub fn mostly_repeat(&self) -> bool {
        self.count() > 1 && 2 * self.distinct() <= self.count()
    }

    pub fn are_numbers(&self) -> bool {
        self.mostly(|cell| cell.number.is_some())
    }

    pub fn are_within(&self, limit: f64) -> bool {
        self.mostly(|cell| cell.number.is_some_and(|number| number.abs() <= limit))
    }

    pub fn have_fractions(&self) -> bool {
        self.filled().filter_map(|cell| cell.number).any(|number| number.fract() != 0.0)
    }

    /// Numbers, clock times or dates.
    pub fn could_be_times(&self) -> bool {
        self.mostly(|cell| cell.number.is_some() || is_stamp(&cell.text))
    }

    pub fn lack_digits(&self) -> bool {
        self.mostly(|cell| !cell.text.contains(|c: char| c.is_ascii_digit()))
    }

    pub fn are_words(&self) -> bool {
        self.mostly(|cell| cell.number.is_none() && !is_stamp(&cell.text) && !cell.text.contains("://"))
    }

    /// Whether they say only yes or no.
    pub fn are_flags(&self) -> bool {
        let is_flag = |cell: &Cell| match cell.number {
            Some(number) => [-1.0, 0.0, 1.0].contains(&number),
            None => ["true", "false"].contains(&cell.text.to_lowercase().as_str()),
        };
        self.count() > 1 && self.filled().all(is_flag)
    }

    pub fn are_pictures(&self) -> bool {
        const PICTURES: [&str; 7] = ["jpg", "jpeg", "png", "bmp", "tif", "tiff", "webp"];
        let is_picture =
            |(_, extension): (&str, &str)| PICTURES.iter().any(|known| extension.eq_ignore_ascii_case(known));
        self.mostly(|cell| cell.text.rsplit_once('.').is_some_and(is_picture))
    }

    pub fn are_longer_than(&self, letters: usize) -> bool {
        self.mostly(|cell| cell.text.chars().count() > letters)
    }

    /// Whether each has a number of its own after one word, as `ID50` and `ID52` have.
    pub fn are_serial_names(&self) -> bool {
        let mut stems =
            self.filled().map(|cell| (cell.text.trim_end_matches(|c: char| c.is_ascii_digit()), &cell.text));
        let Some((first, _)) = stems.next() else { return false };
        first.contains(char::is_alphabetic)
            && !self.repeat()
            && stems.all(|(stem, text)| stem == first && stem != text)
    }

    /// The numbers of the rows in which both have one.
    pub fn beside(&self, other: &Self) -> Vec<[f64; 2]> {
        let rows = self.cells.iter().zip(&other.cells);
        rows.filter_map(|(own, other)| Some([own.as_ref()?.number?, other.as_ref()?.number?])).collect()
    }

    pub fn are_at_least(&self, other: &Self) -> bool {
        self.beside(other).iter().all(|[own, other]| own >= other)
    }

    /// How far the things with these ids go from each row to their next, where `places` has their coordinates.
    pub fn steps(&self, places: [&Self; 2]) -> Vec<f64> {
        let mut last = HashMap::new();
        let step = |(row, id): (usize, &Option<Cell>)| {
            let [x, y] = places.map(|axis| axis.cells[row].as_ref()?.number);
            let place = DVec2::new(x?, y?);
            Some(last.insert(id.as_ref()?.text.clone(), place)?.distance(place))
        };
        self.cells.iter().enumerate().filter_map(step).collect()
    }

    pub fn never_fall(&self) -> bool {
        self.are_numbers() && self.filled().filter_map(|cell| cell.number).is_sorted()
    }

    /// Whether equal ones mostly stand together.
    pub fn come_in_runs(&self) -> bool {
        let texts: Vec<&str> = self.filled().map(|cell| cell.text.as_str()).collect();
        2 * texts.chunk_by(|a, b| a == b).count() <= texts.len()
    }

    /// Whether they go on, as a clock does, from nearly each row of one of `objects` to its next. A few steps
    /// may not, where a scene starts or a report is repeated.
    pub fn advance_for(&self, objects: &Self) -> bool {
        self.share_of_steps(objects, |before, now| match (before.number, now.number) {
            (Some(before), Some(now)) => now > before,
            _ => is_stamp(&now.text) && now.text != before.text,
        }) >= 0.8
    }

    /// Whether they often stay from one row of one of `objects` to its next, as a clock does for a class.
    pub fn stall_for(&self, objects: &Self) -> bool {
        self.share_of_steps(objects, |before, now| before.text == now.text) > 0.4
    }

    /// Of the steps from a row of one of `objects` to its next, the share for which `holds` does.
    fn share_of_steps(&self, objects: &Self, holds: impl Fn(&Cell, &Cell) -> bool) -> f64 {
        let mut last: HashMap<&str, &Cell> = HashMap::new();
        let mut steps = 0_u32;
        let mut held = 0;
        for (cell, object) in self.cells.iter().zip(&objects.cells) {
            let (Some(cell), Some(object)) = (cell, object) else { continue };
            let Some(before) = last.insert(&object.text, cell) else { continue };
            steps += 1;
            held += u32::from(holds(before, cell));
        }
        f64::from(held) / f64::from(steps.max(1))
    }
}

/// Whether it is written as a date or a clock time is.
fn is_stamp(text: &str) -> bool {
    let letters = text.chars().filter(|c| c.is_alphabetic()).count();
    text.starts_with(|c: char| c.is_ascii_digit()) && text.contains([':', '-', '/']) && letters <= 5
}
