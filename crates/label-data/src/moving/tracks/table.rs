//! A table of boxes or points on a screen, such as supervision writes.

use super::boxes::{BoxColumns, Boxes};
use crate::moving::clock::Clock;
use crate::moving::descriptions::Description;
use crate::moving::samples::Samples;
use crate::readers::{Read, Reader};
use crate::table::{CORNER_NAMES, Row, SIZE_NAMES, Table};
use crate::{Error, Form, Input};
use glam::dvec2;
use label_env::Kind;
use std::collections::HashSet;

pub(crate) const READER: Reader = Reader { recognises, read: Read::Moving(read) };

/// What detectors write for a box that has no id.
const NO_ID: [&str; 2] = ["", "-1"];

fn recognises(input: &Input) -> bool {
    let Some(table) = input.named_table() else { return false };
    match input.reading.kind {
        Some(kind) => kind == Kind::Tracks,
        None => named_box(&table).is_some() || input.reading.frame().is_some(),
    }
}

/// The columns that are a box's by their names alone.
fn named_box(table: &Table) -> Option<BoxColumns> {
    let by_corners = |[left, top, right, bottom]: [&[&str]; 4]| {
        Some(BoxColumns::Corners(table.columns_called(left, top)?, table.columns_called(right, bottom)?))
    };
    let by_size = |[left, top, width, height]: [&[&str]; 4]| {
        Some(BoxColumns::CornerAndSize(
            table.columns_called(left, top)?,
            table.columns_called(width, height)?,
        ))
    };
    CORNER_NAMES.into_iter().find_map(by_corners).or_else(|| SIZE_NAMES.into_iter().find_map(by_size))
}

fn box_columns(table: &Table) -> Result<BoxColumns, Error> {
    if let Some(named) = named_box(table) {
        return Ok(named);
    }
    let position = [table.required("x")?, table.required("y")?];
    Ok(match (table.column("width")?, table.column("height")?) {
        (Some(width), Some(height)) => BoxColumns::CornerAndSize(position, [width, height]),
        _ => BoxColumns::Point(position),
    })
}

/// supervision lets the user name the frame's column; it comes last.
fn supervision_frame(table: &Table, taken: [Option<usize>; 2]) -> Option<usize> {
    let last = table.width - 1;
    let is_supervision = table.column_called(&["trackerid"]).is_some();
    (is_supervision && !taken.contains(&Some(last))).then_some(last)
}

/// The columns that describe a label.
struct LabelColumns {
    text: Option<usize>,
    class: Option<usize>,
    team: Option<usize>,
    priority: Option<usize>,
    size: Option<[usize; 2]>,
}

/// What a row says besides its box.
struct Attributes {
    description: Description,
    class: String,
}

impl LabelColumns {
    fn read(&self, row: &Row) -> Result<Attributes, Error> {
        let priority = match row.filled(self.priority) {
            Some(column) => row.number(column)? as f32,
            None => 0.0,
        };
        let label_size = match self.size.filter(|size| size.iter().any(|&side| !row.is_missing(side))) {
            Some([width, height]) => Some(dvec2(row.size(width)?, row.size(height)?).as_vec2()),
            None => None,
        };
        let text = row.label(self.text)?.into();
        let class = row.label(self.class)?.into();
        let team = row.label(self.team)?.into();
        Ok(Attributes { description: Description { text, team, label_size, priority }, class })
    }
}

fn read(input: &Input) -> Result<Samples, Error> {
    let table = &input.table()?;
    let box_columns = box_columns(table)?;
    let class = table.column_called(&["classname", "class"]);
    let id = table.column("id")?;
    let mut clock = Clock::find(table, supervision_frame(table, [class, id]))?;
    let scene = table.column("scene")?;
    let label_columns = LabelColumns {
        text: table.column("text")?,
        class,
        team: table.column("team")?,
        priority: table.column("priority")?,
        size: table.columns_called(&["labelwidth", "labelw"], &["labelheight", "labelh"]),
    };

    let mut boxes = Boxes::default();
    let mut attributes = Vec::new();
    for row in table.rows() {
        let row = row?;
        let bounds = box_columns.read(&row)?;
        let scene = row.name(scene)?;
        let id = row.name(row.filled(id))?;
        let id = Some(&*id).filter(|id| !NO_ID.contains(id));
        boxes.push(&scene, id, clock.tick(&row, &scene)?, bounds, Some(row.line));
        attributes.push(label_columns.read(&row)?);
    }
    clock.mend_rollover(boxes.ticks_mut());
    let ticks = clock.ticks(input.reading.rate(), &mut boxes.warnings);
    let mut samples = boxes.into_samples(input, Form::Boxes, ticks, None)?;
    samples.has_time_column = clock.has_time_column();
    describe(&mut samples, attributes);
    Ok(samples)
}

/// An object that never has a text is called by its class and id, so this must wait until every box has an id.
fn describe(samples: &mut Samples, attributes: Vec<Attributes>) {
    let rows = samples.all.iter().zip(&attributes);
    let with_text = rows.filter(|(_, attributes)| !attributes.description.text.is_empty());
    let have_text: HashSet<_> = with_text.map(|(sample, _)| (sample.scene, sample.object)).collect();
    for (index, Attributes { mut description, class }) in attributes.into_iter().enumerate() {
        let sample = samples.all[index];
        if !have_text.contains(&(sample.scene, sample.object)) && !class.is_empty() {
            description.text = format!("{class} {}", samples.objects.name(sample.object));
        }
        samples.descriptions.add(sample, description);
    }
}
