//! Whether a table holds still points, boxes on a screen or things on the ground.

use super::Table;
use super::words::is_of_rows;
use label_env::Kind;

/// Columns among which a clock with no telling name is looked for.
const FIRST_COLUMNS: usize = 40;

impl Table<'_> {
    /// The kind that the user asked for, or else the one that the columns make.
    pub fn kind(&self) -> Kind {
        match self.reading.kind {
            Some(kind) => kind,
            None if self.is_still() => Kind::Points,
            None if self.names_a_box() || self.reading.frame().is_some() => Kind::Tracks,
            None => Kind::World,
        }
    }

    fn is_still(&self) -> bool {
        if self.has("frame") || !matches!(self.custom_frame(), Ok(None)) {
            return false;
        }
        if self.has("time") {
            return self.time_is_a_quantity();
        }
        self.has_plainly("x") || !self.names_a_box()
    }

    /// A scatter may have a `time` too, as of runners, who each stand in it once.
    fn time_is_a_quantity(&self) -> bool {
        let has_coordinates =
            self.names().iter().any(|name| name.has(&["x"])) || self.has("x") || self.has("lon");
        let is_scatter = self.is_named("x") || !has_coordinates;
        let has_clock =
            || self.column("time").ok().flatten().is_some_and(|time| self.values(time).distinct() < 2);
        is_scatter
            && !self.is_named("time")
            && !self.names_a_box()
            && self.repeating_id().is_none()
            && self.naming_column().is_some_and(|column| !self.values(column).repeat())
            && !has_clock()
    }

    /// A column, not of `axes`, that goes on like a clock for each of the things in the column `who`.
    pub(super) fn clock_of(&self, who: usize, axes: &[usize]) -> Option<usize> {
        let others = (0..self.header.len().min(FIRST_COLUMNS)).filter(|column| !axes.contains(column));
        others
            .filter(|&column| !is_of_rows(&self.names()[column]))
            .filter(|&column| self.values(column).distinct() > 2)
            .find(|&column| self.values(column).advance_for(self.values(who)))
    }

    /// Whether, whatever their names, one column holds things and another the times at which all are seen.
    pub(super) fn seems_to_move(&self) -> bool {
        let repeats = |&column: &usize| self.values(column).mostly_repeat();
        let things = (0..self.header.len().min(FIRST_COLUMNS)).filter(repeats);
        let things = things.filter(|&who| self.values(who).distinct() > 1);
        things.filter_map(|who| self.clock_of(who, &[])).any(|when| repeats(&when))
    }
}
