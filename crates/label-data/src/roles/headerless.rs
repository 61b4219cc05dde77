//! What can be said of a table that has no names at all.

use super::Table;

impl Table<'_> {
    /// Whether one of its first rows starts with `count` numbers. With none, no single cell is at fault.
    pub fn starts_with_numbers(&self, count: usize) -> bool {
        self.rows().take(200).flatten().any(|row| (0..count).all(|column| !row.is_word(column)))
    }

    /// The flag that would read it as places with names, if its values suit that.
    pub fn flag_for_places(&self) -> Option<String> {
        let columns = || 0..self.width;
        let text = columns()
            .find(|&column| self.values(column).are_words() && !self.values(column).mostly_repeat())?;
        let mut measures = columns()
            .filter(|&column| self.values(column).are_numbers() && self.values(column).have_fractions());
        let [first, second] = [measures.next()?, measures.next()?];
        let are_degrees =
            |lat: usize, lon: usize| self.values(lat).are_within(90.0) && self.values(lon).are_within(180.0);
        let [one, other] = match [are_degrees(first, second), are_degrees(second, first)] {
            [true, _] => ["lat", "lon"],
            [_, true] => ["lon", "lat"],
            _ => ["x", "y"],
        };
        Some(format!("--column {one}={},{other}={},text={}", first + 1, second + 1, text + 1))
    }
}
