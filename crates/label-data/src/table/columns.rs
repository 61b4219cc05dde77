//! Which column of a table plays which role.

use super::Table;
use crate::error::quoted;
use crate::reading::{metres_in, seconds_in};
use crate::{Error, Reading};

/// The plain names that each role goes by, the likeliest first.
const NAMES: [(&str, &[&str]); 15] = [
    ("time", &["time", "t", "timestamp", "seconds", "datetime"]),
    ("frame", &["frame", "frameid", "framenumber", "frameindex", "frameidx", "frameno", "step"]),
    (
        "id",
        &[
            "trackerid",
            "trackid",
            "id",
            "objectid",
            "playerid",
            "agentid",
            "personid",
            "pedestrianid",
            "track",
            "object",
            "player",
            "agent",
            "name",
        ],
    ),
    ("x", &["x", "posx", "xpos", "positionx", "xloc", "easting", "eastings"]),
    ("y", &["y", "posy", "ypos", "positiony", "yloc", "northing", "northings"]),
    ("z", &["z", "posz", "zpos", "positionz"]),
    ("scene", &["scene", "sceneid"]),
    ("text", &["text", "label", "name", "title"]),
    ("team", &["team", "teamid", "group"]),
    ("width", &["width", "w"]),
    ("height", &["height", "h"]),
    ("priority", &["priority", "importance"]),
    ("position", &["position", "preferred"]),
    ("lon", &["lon", "longitude", "lng", "long"]),
    ("lat", &["lat", "latitude"]),
];

/// The ways to name a box's left, top, right and bottom.
pub(crate) const CORNER_NAMES: [[&[&str]; 4]; 2] =
    [[&["xmin"], &["ymin"], &["xmax"], &["ymax"]], [&["x1"], &["y1"], &["x2"], &["y2"]]];

/// The ways to name a box's left, top, width and height.
pub(crate) const SIZE_NAMES: [[&[&str]; 4]; 2] = [
    [&["left"], &["top"], &["width", "w"], &["height", "h"]],
    [&["bbleft"], &["bbtop"], &["bbwidth"], &["bbheight"]],
];

fn usual_names(role: &str) -> &'static [&'static str] {
    NAMES.iter().find(|(known, _)| *known == role).map_or(&[], |(_, names)| names)
}

/// A column's name without case, spaces, punctuation or anything in brackets.
pub(crate) fn plain_name(name: &str) -> String {
    let name = name.split(['(', '[']).next().unwrap_or(name);
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// A name without the unit after it, and that unit: `x (ft)`, `x [ft]` and `x_ft` give `x` and `ft`.
fn split_unit(name: &str) -> (String, &str) {
    // `x_min` is a corner, not minutes.
    let is_unit = |stem: &str, unit: &str| match unit.to_lowercase().as_str() {
        "min" => usual_names("time").contains(&plain_name(stem).as_str()),
        _ => metres_in(unit).or(seconds_in(unit)).is_some() || unit == "px",
    };
    match name.trim_end_matches([')', ']']).rsplit_once(['(', '[', '_', ' ', '/']) {
        Some((stem, unit)) if is_unit(stem, unit.trim()) => (plain_name(stem), unit.trim()),
        _ => (plain_name(name), ""),
    }
}

/// A plain name without its unit.
fn stem(name: &str) -> String {
    split_unit(name).0
}

/// Whether a cell could be a column's name, which tells a header from a title.
pub(super) fn is_known(name: &str, reading: &Reading) -> bool {
    let stem = stem(name);
    let of_roles = NAMES.iter().map(|(_, names)| names);
    let of_boxes = CORNER_NAMES.iter().chain(&SIZE_NAMES).flatten();
    let is_usual = of_roles.chain(of_boxes).any(|names| names.contains(&stem.as_str()));
    is_usual || reading.named_columns().any(|(_, given)| !given.is_empty() && plain_name(given) == stem)
}

impl Table<'_> {
    /// Whether the user said which column plays `role`.
    pub fn is_named(&self, role: &str) -> bool {
        self.reading.named_columns().any(|(named, _)| named == role)
    }

    /// The first of these plain names that is a column's.
    pub fn column_called(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|name| self.header.iter().position(|column| stem(column) == *name))
    }

    /// Two columns by their plain names, if there are both.
    pub fn columns_called(&self, first: &[&str], second: &[&str]) -> Option<[usize; 2]> {
        Some([self.column_called(first)?, self.column_called(second)?])
    }

    /// The column that plays `role`, if any.
    pub fn column(&self, role: &str) -> Result<Option<usize>, Error> {
        match self.reading.named_columns().filter(|(named, _)| *named == role).last() {
            Some((_, "")) => Ok(None),
            Some((_, name)) => match self.given_column(name) {
                Some(column) => Ok(Some(column)),
                None => Err(Error::content(self.path, self.absence(&format!("column {}", quoted(name))))),
            },
            None => self.usual_column(role),
        }
    }

    /// The column that the user means by `name`, which may be its number from 1.
    fn given_column(&self, name: &str) -> Option<usize> {
        let exact = self.header.iter().position(|column| column == name);
        let alike = || self.header.iter().position(|column| plain_name(column) == plain_name(name));
        let numbered = || name.parse::<usize>().ok()?.checked_sub(1).filter(|&column| column < self.width);
        exact.or_else(alike).or_else(numbered)
    }

    /// The column with a usual name for `role`. Only a text may come from one that the user gave a role.
    fn usual_column(&self, role: &str) -> Result<Option<usize>, Error> {
        let Some(column) = self.column_called(usual_names(role)) else { return Ok(None) };
        let means_it = |name: &str| !name.is_empty() && self.given_column(name) == Some(column);
        if role != "text" && self.reading.named_columns().any(|(_, name)| means_it(name)) {
            return Ok(None);
        }
        let found = stem(&self.header[column]);
        if self.header.iter().filter(|name| stem(name) == found).count() > 1 {
            let cause = format!("two columns could be `{role}`; choose one with --column {role}=NUMBER");
            return Err(Error::content(self.path, cause));
        }
        Ok(Some(column))
    }

    /// The same, or else the first of these plain names, unless the user said that none plays `role`.
    pub fn column_or(&self, role: &str, names: &[&str]) -> Result<Option<usize>, Error> {
        Ok(self.column(role)?.or(self.column_called(names).filter(|_| !self.is_named(role))))
    }

    /// The column that plays `role`, which there must be.
    pub fn required(&self, role: &str) -> Result<usize, Error> {
        self.column(role)?.ok_or_else(|| self.lacks(&format!("`{role}` column"), role))
    }

    /// The error for a `role` that no column plays. `what` is the column that was looked for.
    pub fn lacks(&self, what: &str, role: &str) -> Error {
        Error::content(self.path, format!("{}; name it with --column {role}=NAME", self.absence(what)))
    }

    fn absence(&self, what: &str) -> String {
        let names: Vec<String> = self.header.iter().take(30).map(|name| quoted(name)).collect();
        let among = if names.is_empty() { "a table with no header".into() } else { names.join(", ") };
        format!("there is no {what} in {among}")
    }

    /// The unit that a column's name states; empty for none.
    pub fn unit(&self, column: usize) -> &str {
        self.header.get(column).map_or("", |name| split_unit(name).1)
    }
}
