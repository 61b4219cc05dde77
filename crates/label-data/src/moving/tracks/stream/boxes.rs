//! A line's boxes, read as the rows of a table.

use super::line::{Line, Record};
use crate::input::Request;
use crate::labelling::{AskedColumns, Sieve};
use crate::limits::{MAX_AT_ONCE, MAX_COORDINATE};
use crate::moving::tracks::table::{Attributes, LabelColumns, NO_ID, bounds, scale};
use crate::roles::{BoxRoles, Table};
use crate::{Error, Input};
use glam::Vec2;
use label_env::Rect;
use label_table::Row;
use serde_json::Value;

/// One box of a line.
pub(super) struct GivenBox<'a> {
    /// Its id as a table has it, and as it was given.
    pub id: Option<(String, Value)>,
    pub rect: Rect,
    pub attributes: Attributes<'a>,
    pub is_kept: bool,
}

pub(super) struct BoxReader<'a> {
    request: Request<'a>,
    sieve: Sieve<'a>,
    /// The pixels in a unit. The first boxes settle it, or a small one in a corner would pass for shares.
    scale: Option<Vec2>,
    /// The fields that the labelling has found. A later line may lack them.
    asked: Vec<String>,
}

/// The columns of one line's boxes.
struct Columns<'a> {
    id: Option<usize>,
    roles: BoxRoles,
    label: LabelColumns,
    asked: AskedColumns<'a>,
    scale: Vec2,
}

impl<'a> BoxReader<'a> {
    pub fn new(request: Request<'a>) -> Self {
        Self { request, sieve: Sieve::new(&request.labelling.filter), scale: None, asked: Vec::new() }
    }

    pub fn read(&mut self, line: &Line, warn: &mut dyn FnMut(String)) -> Result<Vec<GivenBox<'a>>, Error> {
        if line.boxes.is_empty() {
            return Ok(Vec::new());
        }
        if line.boxes.len() > MAX_AT_ONCE {
            return Err(line.error(format!("{} boxes are past the limit of {MAX_AT_ONCE}", line.boxes.len())));
        }
        let of_line = |error| line.restate(error, None);
        let input =
            Input::of_records(line.path, self.request, &self.completed(&line.boxes)).map_err(of_line)?;
        let table = input.table().map_err(of_line)?;
        let columns = self.columns(&table, warn).map_err(of_line)?;
        let mut rows = table.rows();
        let mut boxes = Vec::new();
        for (index, record) in line.boxes.iter().enumerate() {
            // A table passes over a row with nothing in it.
            let is_empty = record.values().all(|value| value.is_null() || value.as_str() == Some(""));
            let row =
                rows.next().filter(|_| !is_empty).ok_or_else(|| line.error_in_box(index, "it is empty"))?;
            let given =
                row.map_err(Error::from).and_then(|row| self.read_box(&table, &columns, &row, record));
            boxes.push(given.map_err(|error| line.restate(error, Some(index)))?);
        }
        Ok(boxes)
    }

    /// What the user should know of the filter's work.
    pub fn finish(self) -> Vec<String> {
        self.sieve.finish().unwrap_or_else(|cause| vec![cause])
    }

    /// `records`, whose table has all columns that were asked for.
    fn completed(&self, records: &[Record]) -> Vec<Record> {
        let mut records = records.to_vec();
        for name in &self.asked {
            records[0].entry(name).or_insert(Value::Null);
        }
        records
    }

    fn columns(&mut self, table: &Table, warn: &mut dyn FnMut(String)) -> Result<Columns<'a>, Error> {
        let roles = table.box_roles()?;
        let scale = match self.scale {
            Some(scale) => scale,
            None => {
                let scale = *self.scale.insert(scale(table, roles)?);
                doubts(table, roles, scale).for_each(warn);
                scale
            }
        };
        let asked = AskedColumns::find(self.request.labelling, table)?;
        self.asked = asked.columns().map(|column| table.header[column].clone()).collect();
        Ok(Columns { id: table.column("id")?, roles, label: LabelColumns::find(table)?, asked, scale })
    }

    fn read_box(
        &mut self,
        table: &Table,
        columns: &Columns<'a>,
        row: &Row,
        record: &Record,
    ) -> Result<GivenBox<'a>, Error> {
        let bounds = bounds(columns.roles, row)?;
        let rect =
            Rect { centre: bounds.centre.as_vec2() * columns.scale, half: bounds.size * columns.scale / 2.0 };
        if f64::from((rect.centre.abs() + rect.half).max_element()) >= MAX_COORDINATE {
            return Err(Error::content(table.path, "it reaches past the limit of 1e9 pixels"));
        }
        let cells = columns.asked.read(row);
        let is_kept = self.sieve.keeps(&cells);
        let attributes = columns.label.read(row, cells)?;
        Ok(GivenBox { id: id(table, columns.id, row, record)?, rect, attributes, is_kept })
    }
}

fn id(
    table: &Table,
    column: Option<usize>,
    row: &Row,
    record: &Record,
) -> Result<Option<(String, Value)>, Error> {
    let Some(column) = row.filled(column) else { return Ok(None) };
    let Some(given @ (Value::Number(_) | Value::String(_))) = record.get(&table.header[column]) else {
        return Err(row.error(column, "is neither a number nor a string").into());
    };
    let name = row.name(Some(column))?;
    Ok((!NO_ID.contains(&&*name)).then(|| (name.into(), given.clone())))
}

/// What was assumed of the first boxes.
fn doubts(table: &Table, roles: BoxRoles, scale: Vec2) -> impl Iterator<Item = String> {
    let mut parts = roles.parts(table);
    parts.extend(table.parts(&["id", "text", "priority"]));
    let of_shares = (scale != Vec2::ONE).then(|| "the boxes are taken as shares of the frame".into());
    [table.guesses(&parts), table.doubt_about_boxes(roles), of_shares].into_iter().flatten()
}
