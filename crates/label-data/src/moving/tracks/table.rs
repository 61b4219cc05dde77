//! A table of boxes or points on a screen, such as supervision writes.

use super::boxes::{Bounds, BoxColumns, Boxes};
use crate::moving::clock::Clock;
use crate::moving::descriptions::Description;
use crate::moving::samples::Samples;
use crate::readers::{Read, Reader};
use crate::table::{BoxRoles, Row};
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
        None => table.names_a_box() || input.reading.frame().is_some(),
    }
}

fn bounds(roles: BoxRoles, row: &Row) -> Result<Bounds, Error> {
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
    let roles = table.box_roles()?;
    let class = table.column_called(&["classname", "class"]);
    let id = table.column("id")?;
    let mut clock = Clock::find(table, table.custom_frame()?)?;
    let scene = table.scene_columns()?;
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
        let bounds = bounds(roles, &row)?;
        let scene = row.scene(&scene)?;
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
