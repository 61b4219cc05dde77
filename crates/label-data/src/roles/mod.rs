//! Which column of a table plays which role. The user's word comes first, then a usual name, then a name's
//! words where the values bear them out.

mod account;
mod boxes;
mod choice;
mod headerless;
mod kind;
mod name;
mod reversal;
mod sizes;
mod stand_ins;
mod still;
mod titles;
mod values;
mod wide;
mod words;

pub(crate) use account::Part;
pub(crate) use boxes::BoxRoles;
pub(crate) use name::plain_name;
pub(crate) use still::Axes;
pub(crate) use titles::is_coordinate;
pub(crate) use wide::Pair;

use crate::reading::ROLES;
use crate::{Error, Reading};
use label_table::quoted;
use name::Name;
use std::cell::OnceCell;
use std::ops::Deref;
use values::Values;

/// A table whose columns play roles.
pub(crate) struct Table<'a> {
    cells: label_table::Table<'a>,
    pub reading: &'a Reading,
    // Roles are told from these. Each is worked out when it is first needed.
    titles: OnceCell<Vec<String>>,
    names: OnceCell<Vec<Name>>,
    values: OnceCell<Vec<Values>>,
}

impl<'a> Deref for Table<'a> {
    type Target = label_table::Table<'a>;

    fn deref(&self) -> &Self::Target {
        &self.cells
    }
}

/// The columns that are called like a longitude or a latitude, if there are both.
pub(crate) fn columns_of_degrees(header: &[String]) -> Vec<usize> {
    let called_like = |role| {
        Vec::from_iter((0..header.len()).filter(|&at| words::fit(&Name::new(&header[at]), role).is_some()))
    };
    let both = ["lon", "lat"].map(called_like);
    if both.iter().any(Vec::is_empty) { Vec::new() } else { both.concat() }
}

/// Whether a cell could be a column's name, which tells a header from a title.
pub(crate) fn is_known(cell: &str, reading: &Reading) -> bool {
    let name = Name::new(cell);
    let suits = |role: &&str| {
        // Titles speak of times, games and names too.
        let is_coordinate = ["x", "y", "lon", "lat", "left", "top"].contains(role);
        words::fit(&name, role).is_some_and(|fit| fit.is_usual() || is_coordinate)
    };
    let is_given = |(_, given): (&str, &str)| !given.is_empty() && plain_name(given) == name.stem;
    ROLES.iter().any(suits) || reading.named_columns().any(is_given)
}

impl<'a> Table<'a> {
    pub fn new(cells: label_table::Table<'a>, reading: &'a Reading) -> Self {
        Self { cells, reading, titles: OnceCell::new(), names: OnceCell::new(), values: OnceCell::new() }
    }

    /// Whether a header or the user names its columns.
    pub fn has_names(&self) -> bool {
        !self.header.is_empty() || self.reading.named_columns().next().is_some()
    }

    /// The columns' names as they are understood.
    pub fn titles(&self) -> &[String] {
        self.titles.get_or_init(|| self.make_titles())
    }

    fn names(&self) -> &[Name] {
        self.names.get_or_init(|| self.titles().iter().map(|name| Name::new(name)).collect())
    }

    fn values(&self, column: usize) -> &Values {
        &self.values.get_or_init(|| Values::of(self))[column]
    }

    /// Whether the user said which column plays `role`.
    pub fn is_named(&self, role: &str) -> bool {
        self.given_name(role).is_some()
    }

    /// Whether a column plays `role`, or several could.
    pub fn has(&self, role: &str) -> bool {
        !matches!(self.column(role), Ok(None))
    }

    /// The first of these plain names that is a column's.
    pub fn column_called(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|name| self.names().iter().position(|column| column.stem == *name))
    }

    /// Two columns by their plain names, if there are both.
    pub fn columns_called(&self, first: &[&str], second: &[&str]) -> Option<[usize; 2]> {
        Some([self.column_called(first)?, self.column_called(second)?])
    }

    /// The column that plays `role`, if any. Scenes may take several: see [`Self::scene_columns`].
    pub fn column(&self, role: &str) -> Result<Option<usize>, Error> {
        match (role, self.given_name(role)) {
            ("scene", _) => Ok(self.scene_columns()?.pop()),
            (_, Some("")) => Ok(None),
            (_, Some(name)) => self.demanded(name).map(Some),
            ("x", None) if self.is_named("centre_x") => self.column("centre_x"),
            ("y", None) if self.is_named("centre_y") => self.column("centre_y"),
            ("right", None) if self.counts_corners_from_zero() => Ok(self.numbered_corner("x1")),
            ("bottom", None) if self.counts_corners_from_zero() => Ok(self.numbered_corner("y1")),
            ("frame", None) => Ok(self.choose(role)?.or_else(|| self.stand_in_frame())),
            ("id", None) => Ok(self.choose(role)?.or_else(|| self.stand_in_id())),
            (_, None) => self.choose(role),
        }
    }

    /// The columns of two roles, if there are both.
    pub fn both(&self, first: &str, second: &str) -> Result<Option<[usize; 2]>, Error> {
        let is_asked_for = self.is_named(first) || self.is_named(second);
        if !(is_asked_for || self.has(first) && self.has(second)) {
            return Ok(None);
        }
        Ok(self.column(first)?.zip(self.column(second)?).map(Into::into))
    }

    /// The same as [`Self::column`], or else the first of these plain names, unless the user said that none
    /// plays `role`.
    pub fn column_or(&self, role: &str, names: &[&str]) -> Result<Option<usize>, Error> {
        Ok(self.column(role)?.or(self.column_called(names).filter(|_| !self.is_named(role))))
    }

    /// The column that plays `role`, which there must be.
    pub fn required(&self, role: &str) -> Result<usize, Error> {
        self.column(role)?.ok_or_else(|| self.lacks(&format!("`{role}` column"), role))
    }

    /// Whether the name of `column` suits `role`, whichever it was given.
    pub fn is_called_like(&self, column: usize, role: &str) -> bool {
        self.names().get(column).is_some_and(|name| words::fit(name, role).is_some())
    }

    /// Whether `column` has a name that `role` usually goes by.
    fn is_usually(&self, column: usize, role: &str) -> bool {
        self.names().get(column).and_then(|name| words::fit(name, role)).is_some_and(words::Fit::is_usual)
    }

    /// The unit that a column's name states; empty for none.
    pub fn unit(&self, column: usize) -> &str {
        self.names().get(column).map_or("", |name| &name.unit)
    }

    /// What the user gave for `role`; empty if that none plays it.
    fn given_name(&self, role: &str) -> Option<&str> {
        self.reading.named_columns().filter(|(named, _)| *named == role).last().map(|(_, name)| name)
    }

    /// The column that the user means by `name`, which may be its number from 1.
    pub fn given_column(&self, name: &str) -> Option<usize> {
        if name.is_empty() {
            return None;
        }
        let called = |name: &str| self.header.iter().position(|column| column == name);
        let exact = called(name);
        // A minus that is no part of a column's name reverses the column.
        let name = name.strip_prefix('-').unwrap_or(name);
        let alike = || self.header.iter().position(|column| plain_name(column) == plain_name(name));
        let numbered = || name.parse::<usize>().ok()?.checked_sub(1).filter(|&column| column < self.width);
        let is_synonym =
            |&column: &usize| self.synonyms(column).any(|other| plain_name(other) == plain_name(name));
        exact
            .or_else(|| called(name))
            .or_else(alike)
            .or_else(|| (0..self.width).find(is_synonym))
            .or_else(numbered)
    }

    fn demanded(&self, name: &str) -> Result<usize, Error> {
        let absence = || Error::content(self.path, self.absence(&format!("column {}", quoted(name))));
        self.given_column(name).ok_or_else(absence)
    }

    /// Whether the user gave `column` a role.
    fn is_given(&self, column: usize) -> bool {
        self.reading.named_columns().any(|(_, name)| self.given_column(name) == Some(column))
    }

    /// Whether the user gave the column of `role` by its number.
    pub fn is_numbered(&self, role: &str) -> bool {
        self.given_name(role).is_some_and(|name| name.parse::<isize>().is_ok())
    }

    /// How to name `column` in a flag: more plainly, if a shell or the flag would misread its name, or else
    /// by its number.
    pub fn flag_name(&self, column: usize) -> String {
        let is_safe = |name: &String| {
            name.len() <= 40
                && name.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c))
                && self.given_column(name) == Some(column)
        };
        let mut names = self.header.get(column).into_iter().flat_map(|name| [name.clone(), plain_name(name)]);
        names.find(is_safe).unwrap_or_else(|| (column + 1).to_string())
    }

    /// The error for a `role` that any of `columns` could play.
    pub fn ambiguity(&self, role: &str, columns: &[usize]) -> Error {
        let shown = || columns.iter().take(6);
        let names: Vec<_> = shown().map(|&column| quoted(&self.header[column])).collect();
        let flags: Vec<_> =
            shown().map(|&column| format!("--column {role}={}", self.flag_name(column))).collect();
        let cause = format!("{} could be `{role}`; choose with {}", names.join(" or "), flags.join(" or "));
        Error::content(self.path, cause)
    }

    /// The error for a `role` that no column plays. `what` is the column that was looked for.
    pub fn lacks(&self, what: &str, role: &str) -> Error {
        Error::content(self.path, format!("{}; name it with --column {role}=NAME", self.absence(what)))
    }

    /// Says that it has no `what`, and what it has.
    pub fn absence(&self, what: &str) -> String {
        let names: Vec<String> = self.header.iter().take(30).map(|name| quoted(name)).collect();
        let among = if names.is_empty() { "a table with no header".into() } else { names.join(", ") };
        format!("there is no {what} in {among}")
    }
}
