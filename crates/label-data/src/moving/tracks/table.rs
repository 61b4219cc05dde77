//! A table of boxes or points on a screen, such as supervision writes.

use super::boxes::{Bounds, BoxColumns, Boxes};
use crate::labelling::{AskedColumns, Cells, Sieve};
use crate::moving::clock::Clock;
use crate::moving::descriptions::Description;
use crate::moving::samples::Samples;
use crate::readers::{Read, Reader};
use crate::roles::{BoxRoles, Part, Table};
use crate::{Error, Form, Input};
use glam::{Vec2, dvec2};
use label_env::Kind;
use label_table::Row;
use std::collections::HashSet;

pub(crate) const READER: Reader = Reader { name: "a table of boxes", recognises, read: Read::Moving(read) };

/// What detectors write for a box that has no id.
pub(super) const NO_ID: [&str; 2] = ["", "-1"];

fn recognises(input: &Input) -> bool {
    input.named_table().is_some_and(|table| table.kind() == Kind::Tracks)
}

/// The pixels in a unit of the boxes' columns.
pub(super) fn scale(table: &Table, roles: BoxRoles) -> Result<Vec2, Error> {
    if !table.holds_shares(roles) {
        return Ok(Vec2::ONE);
    }
    let cause = "its boxes are shares of the frame; give the frame's --size WxH";
    table.reading.frame().ok_or_else(|| Error::content(table.path, cause))
}

pub(super) fn bounds(roles: BoxRoles, row: &Row) -> Result<Bounds, Error> {
    match roles {
        BoxRoles::Corners { near, far } => BoxColumns::Corners(near, far).read(row),
        BoxRoles::CornerAndSize { corner, size } => BoxColumns::CornerAndSize(corner, size).read(row),
        BoxRoles::CentreAndSize { centre, size } => {
            let sized = BoxColumns::CornerAndSize(centre, size).read(row)?;
            Ok(Bounds { centre: row.pair(centre)?, ..sized })
        }
        BoxRoles::Point(point) => BoxColumns::Point(point).read(row),
    }
}

/// The columns that describe a label.
pub(super) struct LabelColumns {
    text: Option<usize>,
    class: Option<usize>,
    team: Option<usize>,
    priority: Option<usize>,
    size: Option<[usize; 2]>,
}

/// What a row says besides its box.
pub(super) struct Attributes<'a> {
    pub description: Description,
    pub class: String,
    pub cells: Cells<'a>,
}

impl LabelColumns {
    pub fn find(table: &Table) -> Result<Self, Error> {
        Ok(Self {
            text: table.column("text")?,
            class: table.column_called(&["classname", "class"]),
            team: table.column("team")?,
            priority: table.column("priority")?,
            size: table.columns_called(&["labelwidth", "labelw"], &["labelheight", "labelh"]),
        })
    }

    pub fn read<'a>(&self, row: &Row, cells: Cells<'a>) -> Result<Attributes<'a>, Error> {
        let priority = match self.priority.filter(|&column| !row.is_missing(column)) {
            Some(column) => row.number(column)? as f32,
            None => 0.0,
        };
        let label_size = match self.size.filter(|size| size.iter().any(|&side| !row.is_missing(side))) {
            Some([width, height]) => Some(dvec2(row.size(width)?, row.size(height)?).as_vec2()),
            None => None,
        };
        let text = row.short_text(self.text)?.into();
        let class = row.short_text(self.class)?.into();
        let team = row.short_text(self.team)?.into();
        Ok(Attributes { description: Description { text, team, label_size, priority }, class, cells })
    }
}

pub(super) fn read(input: &Input) -> Result<Samples, Error> {
    let table = &input.table()?;
    let roles = table.box_roles()?;
    let id = table.column("id")?;
    let mut clock = Clock::find(table, table.custom_frame()?)?;
    let scene = table.scene_columns()?;
    let label_columns = LabelColumns::find(table)?;

    let scale = scale(table, roles)?;

    let asked = AskedColumns::find(input.labelling, table)?;
    let mut sieve = Sieve::new(&input.labelling.filter);

    let mut boxes = Boxes::default();
    let mut attributes = Vec::new();
    let mut kept = Vec::new();
    boxes.warnings = table.read_rows(|row| {
        let Bounds { centre, size } = bounds(roles, row)?;
        let bounds = Bounds { centre: centre * scale.as_dvec2(), size: size * scale };
        let scene = row.joined_name(&scene)?;
        let id = row.name(id.filter(|&id| !row.is_missing(id)))?;
        let id = Some(&*id).filter(|id| !NO_ID.contains(id));
        let tick = clock.tick(row, &scene)?;
        let cells = asked.read(row);
        let is_kept = sieve.keeps(&cells);
        attributes.push(label_columns.read(row, cells)?);
        boxes.push(&scene, id, tick, bounds, Some(row.line));
        kept.push(is_kept);
        Ok(())
    })?;
    boxes.warnings.extend(sieve.finish().map_err(|cause| Error::content(input.path, cause))?);
    if scale != Vec2::ONE {
        boxes.warnings.push("the boxes are taken as shares of the frame".into());
    }
    boxes.warnings.extend(table.doubt_about_boxes(roles));
    clock.mend_rollover(boxes.ticks_mut());
    let ticks = clock.ticks(input.reading.rate(), &mut boxes.warnings);
    let mut samples = boxes.into_samples(input, Form::Boxes, ticks, None)?;
    samples.has_time_column = clock.has_time_column();
    describe(&mut samples, attributes, &kept, input)?;
    samples.keep(&kept);

    let mut parts = Vec::from(clock.parts());
    parts.extend(table.parts(&["id"]));
    parts.extend(roles.parts(table));
    parts.extend(table.parts(&["scene", "text", "team", "priority"]));
    parts.push(Part::new("class", label_columns.class));
    parts.push(Part::new("label size", label_columns.size.into_iter().flatten()));
    parts.push(Part::new("values", asked.columns()));
    samples.account_for(table, &parts);
    Ok(samples)
}

/// An object that never has a text is called by its class and id, so this must wait until every box has an id.
fn describe(
    samples: &mut Samples,
    attributes: Vec<Attributes>,
    kept: &[bool],
    input: &Input,
) -> Result<(), Error> {
    let rows = samples.all.iter().zip(&attributes);
    let with_text = rows.filter(|(_, attributes)| !attributes.description.text.is_empty());
    let have_text: HashSet<_> = with_text.map(|(sample, _)| (sample.scene, sample.object)).collect();
    for (index, Attributes { mut description, class, cells }) in attributes.into_iter().enumerate() {
        if !kept[index] {
            continue;
        }
        let sample = samples.all[index];
        if !have_text.contains(&(sample.scene, sample.object)) && !class.is_empty() {
            description.text = format!("{class} {}", samples.objects.name(sample.object));
        }
        samples.describe(sample, description, &cells, input)?;
    }
    Ok(())
}
