//! Which object a row of a table is of, also where its id is missing, as a ball's is.

use crate::Error;
use crate::roles::Table;
use label_table::Row;
use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::HashMap;

/// What sports call the one thing on the field that has no player's id.
const BALLS: [&str; 6] = ["ball", "football", "basketball", "puck", "disc", "shuttle"];

pub(super) struct Ids {
    /// None if the user said that all rows are one object's.
    pub column: Option<usize>,
    /// Whether the rows without an id make an object. Worked out at the first that is no ball's.
    has_nameless: OnceCell<bool>,
}

impl Ids {
    pub fn new(column: Option<usize>) -> Self {
        Self { column, has_nameless: OnceCell::new() }
    }

    /// What a row without an id calls its ball, if it is a ball's.
    pub fn ball<'a>(&self, table: &Table, row: &'a Row) -> Option<&'a str> {
        self.column.filter(|&id| row.is_missing(id))?;
        let mut cells = (0..table.width).map(|column| row.text(column));
        cells.find(|cell| BALLS.iter().any(|ball| cell.eq_ignore_ascii_case(ball)))
    }

    pub fn read<'a>(&self, table: &Table, row: &'a Row) -> Result<Cow<'a, str>, Error> {
        let Some(column) = self.column else { return Ok("1".into()) };
        if !row.is_missing(column) {
            return Ok(row.name(self.column)?);
        }
        let ball = self.ball(table, row);
        if ball.is_none() && !self.has_nameless.get_or_init(|| has_nameless(table, column)) {
            return Err(row.error(column, "is not an id").into());
        }
        Ok(match row.text(column) {
            "" => ball.unwrap_or("NA").into(),
            word => word.into(),
        })
    }

    pub fn guess(&self) -> Option<String> {
        let has_nameless = self.has_nameless.get() == Some(&true);
        has_nameless.then(|| "the rows without an id are taken for one object, such as a ball".into())
    }
}

/// A ball has about as many rows as any player; rows that lost their id are few.
fn has_nameless(table: &Table, column: usize) -> bool {
    let mut nameless = 0;
    let mut rows_by_id = HashMap::new();
    for row in table.rows().flatten() {
        if row.is_missing(column) {
            nameless += 1;
        } else {
            *rows_by_id.entry(row.text(column).to_owned()).or_insert(0) += 1;
        }
    }
    nameless > 2 && rows_by_id.into_values().max().is_some_and(|most: usize| 2 * nameless >= most)
}
