//! Frames and ids for a table in which no name says them: pictures, and the keys and order of nested lists.

use super::Table;

impl Table<'_> {
    pub(super) fn stand_in_frame(&self) -> Option<usize> {
        let may_have_one = !self.indices.is_empty() || self.names_a_box();
        if !may_have_one || self.has("time") {
            return None;
        }
        let of_pictures = || (0..self.header.len()).find(|&column| self.names_pictures(column));
        let picture = || of_pictures().or(self.column_called(&["imageid"]).filter(|_| self.names_a_box()));
        self.indices.iter().copied().find(|&column| self.counts_frames(column)).or_else(picture)
    }

    fn counts_frames(&self, column: usize) -> bool {
        let values = self.values(column);
        if !values.are_numbers() || values.have_fractions() || self.is_given(column) {
            return false;
        }
        let is_innermost = self.indices.last() == Some(&column);
        match self.repeating_id() {
            // A list of places with names of their own is no path.
            Some(id) => {
                values.advance_for(self.values(id)) && !(is_innermost && self.naming_column().is_some())
            }
            None if is_innermost => self.has_several_things(),
            None => self.names_a_box(),
        }
    }

    /// A thing's place in its frame's list is no id, as it changes when another leaves.
    pub(super) fn stand_in_id(&self) -> Option<usize> {
        let (&innermost, _) = self.indices.split_last()?;
        let clock = self.column("frame").ok()?.or(self.column("time").ok()?)?;
        self.indices.iter().copied().find(|&column| {
            let is_rank = column == innermost && !self.header[column].ends_with("key");
            let values = self.values(column);
            column != clock && !is_rank && values.repeat() && !self.values(clock).stall_for(values)
        })
    }

    /// Whether `column` says which picture each row's boxes or points are in.
    pub fn names_pictures(&self, column: usize) -> bool {
        self.values(column).are_pictures()
            && (self.is_named("frame") || self.names_a_box() || self.has_several_things())
    }
}
