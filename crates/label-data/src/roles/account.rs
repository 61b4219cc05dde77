//! Telling the user which column was given which role.

use super::Table;
use crate::reading::ROLES;
use label_table::quoted;

/// A role, and the columns that play it.
pub(crate) struct Part {
    role: &'static str,
    columns: Vec<usize>,
}

impl Part {
    pub fn new(role: &'static str, columns: impl IntoIterator<Item = usize>) -> Self {
        Self { role, columns: columns.into_iter().collect() }
    }

    pub fn pair(roles: [&'static str; 2], columns: [usize; 2]) -> [Self; 2] {
        [0, 1].map(|axis| Self::new(roles[axis], [columns[axis]]))
    }
}

impl Table<'_> {
    /// The parts of `roles`, as [`Self::column`] gives them.
    pub fn parts(&self, roles: &[&'static str]) -> Vec<Part> {
        let part = |&role: &&'static str| match role {
            "scene" => Part::new(role, self.scene_columns().unwrap_or_default()),
            _ => Part::new(role, self.column(role).ok().flatten()),
        };
        roles.iter().map(part).collect()
    }

    /// A warning with the roles that neither the user nor a usual name settled, as the flag that would,
    /// and with what the user asked in vain.
    pub fn guesses(&self, parts: &[Part]) -> Option<String> {
        let flag = |part: &Part| {
            let names: Vec<_> = part.columns.iter().map(|&column| self.flag_name(column)).collect();
            format!("{}={}", part.role, names.join("+"))
        };
        let guesses = || parts.iter().filter(|part| self.is_guess(part));
        let flags: Vec<String> = guesses().filter(|part| !part.columns.is_empty()).map(flag).collect();
        let mut clauses = Vec::new();
        if !flags.is_empty() {
            clauses
                .push(format!("columns are guessed as --column {}; change what is wrong", flags.join(",")));
        }
        let unplayed = guesses().filter(|part| part.columns.is_empty());
        clauses.extend(unplayed.filter_map(|part| self.passed_over(part.role)));
        clauses.extend(self.idle_reversals());
        (!clauses.is_empty()).then(|| clauses.join("; "))
    }

    /// Says that the column with a usual name for `role` did not get it.
    fn passed_over(&self, role: &str) -> Option<String> {
        let column = self.candidates(role).first()?.column;
        let what = match role {
            "width" | "height" => format!("a label's {role}"),
            _ => format!("the {role}"),
        };
        let name = quoted(&self.header[column]);
        Some(format!(
            "{name} is not taken for {what}, unless you give --column {role}={}",
            self.flag_name(column)
        ))
    }

    /// Each role with its columns, and the columns that have none.
    pub fn account(&self, parts: &[Part]) -> String {
        let describe = |part: &Part| format!("{}: {}", part.role, self.listed(&part.columns));
        let mut entries: Vec<_> =
            parts.iter().filter(|part| !part.columns.is_empty()).map(describe).collect();
        let is_unused = |column: &usize| parts.iter().all(|part| !part.columns.contains(column));
        let unused: Vec<usize> = (0..self.width).filter(is_unused).collect();
        if !unused.is_empty() {
            entries.push(format!("unused: {}", self.listed(&unused)));
        }
        entries.join("; ")
    }

    /// Whether a role went to a column with no usual name for it, or past one that has.
    fn is_guess(&self, Part { role, columns }: &Part) -> bool {
        if !ROLES.contains(role) {
            return false;
        }
        let stand_ins: &[&str] = match *role {
            "text" => &["id", "city", "place"],
            "priority" => &["population", "pop", "popmax"],
            _ => &[],
        };
        let is_usual = |&column: &usize| {
            self.is_usually(column, role) || self.names().get(column).is_some_and(|name| name.is(stand_ins))
        };
        let expected = self.candidates(role).into_iter().next().filter(|best| best.fit.is_usual());
        let is_as_expected = match expected {
            Some(expected) => columns[..] == [expected.column],
            None => columns.iter().all(|column| is_usual(column) || self.is_given(*column)),
        };
        // One who names the times asks for no frames.
        let is_waived = *role == "frame" && columns.is_empty() && self.is_named("time");
        !(self.is_named(role) || is_as_expected || is_waived)
    }

    fn listed(&self, columns: &[usize]) -> String {
        const MOST: usize = 30;
        let name = |&column: &usize| match self.header.get(column).filter(|name| !name.is_empty()) {
            Some(name) => quoted(name),
            None => format!("column {}", column + 1),
        };
        let mut names: Vec<String> = columns.iter().take(MOST).map(name).collect();
        if columns.len() > MOST {
            names.push(format!("{} more", columns.len() - MOST));
        }
        names.join(", ")
    }
}
