//! A table of positions on the ground, whose header names its columns.

use super::axes::Axes;
use super::comments::stated_rate;
use super::ids::Ids;
use crate::labelling::AskedColumns;
use crate::moving::clock::Clock;
use crate::moving::descriptions::Description;
use crate::moving::samples::{Samples, Ticks};
use crate::readers::{Read, Reader};
use crate::roles::{Part, Table};
use crate::{Error, Form, Input};
use glam::{Vec2, vec2};
use label_table::Row;
use std::collections::HashSet;

pub(crate) const READER: Reader =
    Reader { name: "a table of trajectories", recognises, read: Read::Moving(read) };

/// The standard label's width over its height.
const LABEL_ASPECT: f32 = 1.8;

fn recognises(input: &Input) -> bool {
    input.named_table().is_some()
}

struct Columns {
    ids: Ids,
    axes: Axes,
    scene: Vec<usize>,
    text: Option<usize>,
    team: Option<usize>,
    width: Option<usize>,
    height: Option<usize>,
}

impl Columns {
    fn find(table: &Table, input: &Input) -> Result<Self, Error> {
        let id = table.column("id")?;
        let lacks_id = id.is_none() && !table.is_named("id");
        if lacks_id && table.column("lon")?.is_some() {
            return Err(still_or_moving(table, "no column says which thing a row is of"));
        }
        Ok(Self {
            ids: Ids::new(if lacks_id { Some(table.required("id")?) } else { id }),
            axes: Axes::find(table, input)?,
            scene: table.scene_columns()?,
            text: table.column("text")?,
            team: table.column("team")?,
            width: table.column("width")?,
            height: table.column("height")?,
        })
    }

    fn description(&self, table: &Table, row: &Row) -> Result<Description, Error> {
        let lacks_text = self.text.is_none_or(|text| row.is_missing(text));
        let text = match self.ids.ball(table, row) {
            Some(ball) if lacks_text => ball,
            _ => row.short_text(self.text)?,
        };
        Ok(Description {
            text: text.into(),
            team: row.text_or_empty(self.team).into(),
            label_size: self.label_size(table, row)?,
            ..Description::default()
        })
    }

    /// A side that is not given follows from the other, in the standard label's proportions.
    fn label_size(&self, table: &Table, row: &Row) -> Result<Option<Vec2>, Error> {
        let side = |column: Option<usize>| -> Result<Option<f32>, Error> {
            let Some(column) = column.filter(|&column| !row.is_missing(column)) else { return Ok(None) };
            Ok(Some((row.size(column)? * self.axes.metres(table, column)) as f32))
        };
        Ok(match (side(self.width)?, side(self.height)?) {
            (None, None) => None,
            (Some(width), None) => Some(vec2(width, width.min(0.9) / LABEL_ASPECT)),
            (None, Some(height)) => Some(vec2(height * LABEL_ASPECT, height)),
            (Some(width), Some(height)) => Some(vec2(width, height)),
        })
    }

    /// On the globe, a width is a ship's and a height an aircraft's. Elsewhere the values may show them to be the
    /// things' own. The user can say otherwise.
    fn forget_sizes_of_things(&mut self, table: &Table) {
        let is_asked_for = table.is_named("width") || table.is_named("height");
        let are_of_movers =
            |(width, height)| table.are_sizes_of_movers([width, height], self.axes.metres(table, height));
        if self.axes.on_globe || !is_asked_for && self.width.zip(self.height).is_some_and(are_of_movers) {
            self.width.take_if(|_| !table.is_named("width"));
            self.height.take_if(|_| !table.is_named("height"));
        }
    }

    fn parts(&self, clock: &Clock, table: &Table) -> Vec<Part> {
        let second = if table.column("z").ok().flatten() == Some(self.axes.columns[1]) { "z" } else { "y" };
        let axes = if self.axes.on_globe { ["lon", "lat"] } else { ["x", second] };
        let mut parts = Vec::from(clock.parts());
        parts.push(Part::new("id", self.ids.column));
        parts.extend(Part::pair(axes, self.axes.columns));
        parts.extend([
            Part::new("scene", self.scene.clone()),
            Part::new("text", self.text),
            Part::new("team", self.team),
            Part::new("width", self.width),
            Part::new("height", self.height),
        ]);
        parts
    }

    fn warn(&self, table: &Table, samples: &mut Samples) {
        if self.width.is_none() && self.height.is_some() && !table.is_named("height") {
            let warning = "`height` is taken as the label's; if it is the object's, give --column height=";
            samples.warnings.push(warning.into());
        }
        let is_high = |height| table.are_as_high_as_movers(height, self.axes.metres(table, height));
        if self.width.is_some()
            && self.text.is_none()
            && !table.is_named("height")
            && self.height.is_some_and(is_high)
        {
            let warning = "`width` and `height` are taken as the label's; if they are the object's, give --column width=,height=";
            samples.warnings.push(warning.into());
        }
        samples.warnings.extend(self.ids.guess());
        self.axes.warn(table, samples);
    }
}

fn read(input: &Input) -> Result<Samples, Error> {
    let table = &input.table()?;
    let mut clock = Clock::find(table, None)?;
    let mut columns = Columns::find(table, input)?;
    columns.forget_sizes_of_things(table);
    if columns.axes.on_globe && !table.is_named("frame") {
        clock.prefer_times();
    }
    let mut samples = Samples::new(Form::Table, Ticks::Seconds);
    let asked = AskedColumns::find(input.labelling, table)?;
    let mut absent = Vec::new();
    samples.warnings = table.read_rows(|row| {
        if columns.axes.is_absent(row) {
            absent.push(row.line);
            return Ok(());
        }
        let scene = row.joined_name(&columns.scene)?;
        let tick = clock.tick(row, &scene)?;
        let position = columns.axes.position(row)?;
        let object = columns.ids.read(table, row)?;
        let description = columns.description(table, row)?;
        let sample = samples.push(&scene, &object, tick, position, Some(row.line));
        samples.describe(sample, description, &asked.read(row), input)
    })?;
    set_ticks(&mut samples, &clock, input);
    columns.axes.refuse_likely_degrees(table, &samples)?;
    let mut parts = columns.parts(&clock, table);
    parts.push(Part::new("values", asked.columns()));
    samples.account_for(table, &parts);
    columns.warn(table, &mut samples);
    if let Some(line) = absent.first() {
        samples.warnings.push(match absent.len() {
            1 => format!("1 row has no position and is left out, on line {line}"),
            count => format!("{count} rows have no position and are left out, the first on line {line}"),
        });
    }
    if columns.axes.on_globe && !samples.all.is_empty() {
        let mut seen = HashSet::new();
        let is_single_thing = columns.ids.column.is_none() && table.is_named("id");
        if !is_single_thing && samples.all.iter().all(|sample| seen.insert(sample.object)) {
            return Err(still_or_moving(table, "no id comes twice"));
        }
        samples.project();
    }
    Ok(samples)
}

/// Says what the ticks of `samples` count, once `clock` has seen all rows.
pub(super) fn set_ticks(samples: &mut Samples, clock: &Clock, input: &Input) {
    let ticks = samples.all.iter_mut().map(|sample| &mut sample.tick);
    clock.mend_rollover(ticks.chain(samples.descriptions.ticks_mut()));
    samples.has_time_column = clock.has_time_column();
    samples.is_dated = clock.is_dated();
    samples.ticks = clock.ticks(stated_rate(input), &mut samples.warnings);
}

/// Places with times may be events, as earthquakes are, or the way that something took.
fn still_or_moving(table: &Table, doubt: &str) -> Error {
    let cause = format!(
        "it has longitudes and times, but {doubt}; for a still map give --kind points, for things that move --column id=NAME, and for the way of a single thing --column id="
    );
    Error::content(table.path, cause)
}
