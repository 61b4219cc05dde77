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
        let of_lists = || self.indices.iter().copied().find(|&column| self.counts_frames(column));
        let of_several = || of_pictures().filter(|&column| self.values(column).distinct() > 1);
        // ImageJ calls the frames of a stack slices.
        self.column_called(&["slice"]).or_else(of_several).or_else(of_lists).or_else(picture)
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
            None if self.lists_paths_of_boxes() => is_innermost,
            None if is_innermost => self.has_several_things(),
            None => self.names_a_box(),
        }
    }

    /// Whether boxes move far less within each inner list than from one to the next, so that each is one thing's path.
    fn lists_paths_of_boxes(&self) -> bool {
        let (&[outer, inner], Ok(roles), true) = (self.indices, self.box_roles(), self.names_a_box()) else {
            return false;
        };
        let corner = [0, 1].map(|axis| self.values(roles.columns()[axis]));
        let mean_step = |things: usize| {
            let steps = self.values(things).steps(corner);
            steps.iter().sum::<f64>() / steps.len() as f64
        };
        2.0 * mean_step(outer) < mean_step(inner)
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
        let values = self.values(column);
        let would_be =
            values.count() == 0 && self.column_called(&["filename", "image", "imagename"]) == Some(column);
        (values.are_pictures() || would_be)
            && (self.is_named("frame") || self.names_a_box() || self.has_several_things())
    }
}
