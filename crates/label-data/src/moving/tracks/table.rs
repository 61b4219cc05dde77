//! A table of boxes or points on a screen, such as supervision writes.

use super::boxes::{Bounds, BoxColumns, Boxes, Found, Origin};
use super::sift::sift;
use crate::labelling::{AskedColumns, Cells, column_of_value};
use crate::moving::clock::Clock;
use crate::moving::descriptions::Description;
use crate::moving::samples::Samples;
use crate::readers::{Read, Reader};
use crate::roles::{BoxRoles, Part, Table};
use crate::{Error, Form, Input, saved_tracks};
use glam::{DVec2, Vec2, dvec2};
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
        BoxRoles::Outline(columns) => {
            let corners = columns.iter().map(|&corner| row.pair(corner)).collect::<Result<Vec<_>, _>>()?;
            let [near, far] =
                [DVec2::min, DVec2::max].map(|pick| corners.iter().copied().fold(corners[0], pick));
            Ok(Bounds { centre: (near + far) / 2.0, size: (far - near).as_vec2() })
        }
    }
}

/// The columns that describe a label.
pub(super) struct LabelColumns {
    text: Option<usize>,
    class: Option<usize>,
    team: Option<usize>,
    priority: Option<usize>,
    smallest_first: bool,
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
            class: table.column_called(&["classname", "class", "categoryname", "category"]),
            team: table.column("team")?,
            priority: table.column("priority")?,
            smallest_first: table.is_reversed("priority"),
            size: table.columns_called(&["labelwidth", "labelw"], &["labelheight", "labelh"]),
        })
    }

    pub fn read<'a>(&self, row: &Row, cells: Cells<'a>) -> Result<Attributes<'a>, Error> {
        let priority = match self.priority.filter(|&column| !row.is_missing(column)) {
            Some(column) if self.smallest_first => 0.0 - row.number(column)? as f32,
            Some(column) => row.number(column)? as f32,
            None if self.smallest_first => f32::MIN,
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
    let any_class = column_of_value(table, "class");

    let mut boxes = Boxes::default();
    let mut attributes = Vec::new();
    boxes.warnings = table.read_rows(|row| {
        let bounds = bounds(roles, row)?.scaled(scale);
        let scene = row.joined_name(&scene)?;
        let id = row.name(id.filter(|&id| !row.is_missing(id)))?;
        let id = Some(&*id).filter(|id| !NO_ID.contains(id));
        let tick = clock.tick(row, &scene)?;
        let cells = asked.read(row);
        let is_weak = input.labelling.filter.finds_weak(&cells);
        attributes.push(label_columns.read(row, cells)?);
        let class = row.text_or_empty(any_class);
        boxes.push(Found { scene: &scene, id, tick, bounds, line: Some(row.line), class, is_weak });
        Ok(())
    })?;
    if scale != Vec2::ONE {
        boxes.warnings.push("the boxes are taken as shares of the frame".into());
    }
    boxes.warnings.extend(table.doubt_about_boxes(roles));
    clock.mend_rollover(boxes.ticks_mut());
    let ticks = clock.ticks(input.reading.rate(), &mut boxes.warnings);
    let form = match clock.pictures() {
        _ if table.header == saved_tracks::COLUMNS => Form::Saved,
        Some(pictures) if pictures.count_from_one() => Form::Pictures,
        _ => Form::Boxes,
    };
    // Pictures may have nothing to do with each other: a box in only one is no flicker, and has no id to show.
    if clock.pictures().is_some() {
        boxes.keeps_brief = true;
        let textless = attributes.iter_mut().filter(|row| id.is_none() && row.description.text.is_empty());
        textless.for_each(|row| row.description.text = row.class.clone());
    }
    let (mut samples, origins) = boxes.into_samples(input, form, ticks, table.frame_beside(roles))?;
    samples.has_time_column = clock.has_time_column();
    describe(&mut samples, &origins, &attributes, input)?;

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
    origins: &[Origin],
    attributes: &[Attributes],
    input: &Input,
) -> Result<(), Error> {
    let rows = samples.all.iter().zip(origins);
    let with_text = rows.filter(|(_, origin)| !attributes[origin.own].description.text.is_empty());
    let have_text: HashSet<_> = with_text.map(|(sample, _)| (sample.scene, sample.object)).collect();
    let rows = origins.iter().map(|origin| {
        let Attributes { description, cells, .. } = &attributes[origin.own];
        let of_class = &attributes[origin.of_class];
        (description.clone(), of_class.class.as_str(), cells.with_class_of(&of_class.cells))
    });
    sift(samples, rows, |sample| !have_text.contains(&(sample.scene, sample.object)), input)
}
