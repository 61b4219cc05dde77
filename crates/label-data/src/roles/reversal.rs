//! Columns that the user reversed, as in `priority=-pvalue`.

use super::Table;
use label_env::Kind;

impl Table<'_> {
    /// Whether the user put a minus before the column of `role`. That of a `-log10(p)` is its own.
    pub fn is_reversed(&self, role: &str) -> bool {
        let Some(name) = self.given_name(role) else { return false };
        let own = self.given_column(name).and_then(|column| self.header.get(column));
        let is_numbered = name.parse::<isize>().is_ok() && own.is_none_or(|own| own != name);
        minuses(name) > own.filter(|_| !is_numbered).map_or(0, |own| minuses(own))
    }

    /// A warning for each minus before a role that cannot be reversed.
    pub(super) fn idle_reversals(&self) -> impl Iterator<Item = String> {
        let can_reverse =
            |role: &str| role == "priority" || ["x", "y"].contains(&role) && self.kind() == Kind::Points;
        let reversed = self.reading.named_columns().filter(|(role, _)| self.is_reversed(role));
        reversed.filter(move |(role, _)| !can_reverse(role)).map(|(role, name)| {
            format!(
                "the minus in --column {role}={name} has no effect: only a priority, and the x and y of still \
                 points, can be reversed"
            )
        })
    }
}

fn minuses(name: &str) -> usize {
    name.chars().take_while(|mark| ['-', '−'].contains(mark)).count()
}
