//! The cells of a table that a labelling asks for. The others are never kept.

use super::{Labelling, OF_IDENTITY, Values};
use crate::Error;
use crate::reading::ROLES;
use crate::roles::{Table, plain_name};
use label_table::{Row, quoted};

/// What a column of classes is called, the likeliest first.
const CLASS_NAMES: [&str; 7] =
    ["class", "classname", "category", "categoryname", "classid", "cls", "categoryid"];

/// The columns that a labelling asks for, by the names that it uses.
pub(crate) struct AskedColumns<'a>(Vec<(&'a str, usize)>);

/// What one row has in them.
#[derive(Clone)]
pub(crate) struct Cells<'a>(Box<[Cell<'a>]>);

#[derive(Clone)]
struct Cell<'a> {
    name: &'a str,
    text: String,
    /// As the table writes numbers, which may be with a comma.
    number: Option<f64>,
    is_missing: bool,
}

impl<'a> AskedColumns<'a> {
    pub fn find(labelling: &'a Labelling, table: &Table) -> Result<Self, Error> {
        let lacks = |name: &&str| !OF_IDENTITY.contains(name) && column(table, name).is_none();
        if let Some(name) = labelling.required_names().find(lacks) {
            return Err(Error::content(table.path, table.absence(&format!("column {}", quoted(name)))));
        }
        Ok(Self(labelling.names().filter_map(|name| Some((name, column(table, name)?))).collect()))
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|&(_, column)| column)
    }

    pub fn read(&self, row: &Row) -> Cells<'a> {
        let cell = |&(name, column): &(&'a str, usize)| Cell {
            name,
            text: row.text(column).into(),
            number: row.number(column).ok(),
            is_missing: row.is_missing(column),
        };
        Cells(self.0.iter().map(cell).collect())
    }
}

/// The column of that name, or else the one that plays that part.
pub(crate) fn column(table: &Table, name: &str) -> Option<usize> {
    let stand_in = || match name {
        "class" => table.column_called(&CLASS_NAMES),
        "class_id" => table.column_called(&["cls", "categoryid"]),
        "confidence" => table.column_called(&["conf", "score", "probability", "prob"]),
        "color" => table.column_called(&["colour"]),
        role if ROLES.contains(&role) && !OF_IDENTITY.contains(&role) => table.column(role).ok().flatten(),
        _ => None,
    };
    table.given_column(name).or_else(stand_in)
}

impl Cells<'_> {
    /// The same, with the class of `other`.
    pub fn with_class_of(&self, other: &Self) -> Self {
        let is_of_class = |cell: &Cell| CLASS_NAMES.contains(&plain_name(cell.name).as_str());
        let pairs = self.0.iter().zip(&other.0);
        Self(pairs.map(|(own, other)| if is_of_class(own) { other } else { own }).cloned().collect())
    }

    fn cell(&self, name: &str) -> Option<&Cell<'_>> {
        self.0.iter().find(|cell| cell.name == name)
    }
}

impl Values for Cells<'_> {
    fn text(&self, name: &str) -> Option<String> {
        self.cell(name).map(|cell| cell.text.clone())
    }

    fn number(&self, name: &str) -> Option<f64> {
        self.cell(name)?.number
    }

    fn is_missing(&self, name: &str) -> bool {
        self.cell(name).is_none_or(|cell| cell.is_missing)
    }
}
