//! A table of positions on the ground, whose header names its columns.

use crate::moving::clock::Clock;
use crate::moving::descriptions::Description;
use crate::moving::samples::{Samples, Ticks};
use crate::readers::{Read, Reader};
use crate::reading::metres_in;
use crate::table::{Row, Table};
use crate::{Error, Form, Input};
use glam::{DVec2, Vec2, vec2};
use std::collections::HashMap;

pub(crate) const READER: Reader = Reader { recognises, read: Read::Moving(read) };

/// The standard label's width over its height.
const LABEL_ASPECT: f32 = 1.8;

fn recognises(input: &Input) -> bool {
    input.named_table().is_some()
}

struct Columns {
    id: usize,
    axes: [usize; 2],
    scene: Option<usize>,
    text: Option<usize>,
    team: Option<usize>,
    width: Option<usize>,
    height: Option<usize>,
}

impl Columns {
    fn find(table: &Table) -> Result<Self, Error> {
        if table.column("x")?.is_none() && table.column("lon")?.is_some() {
            let cause = "it has longitudes and times; for a still map give --kind points, and for things that move, positions in metres as `x` and `y`";
            return Err(Error::content(table.path, cause));
        }
        Ok(Self {
            id: table.required("id")?,
            axes: [table.required("x")?, second_axis(table)?],
            scene: table.column("scene")?,
            text: table.column("text")?,
            team: table.column("team")?,
            width: table.column("width")?,
            height: table.column("height")?,
        })
    }

    /// The metres in a unit of `column`. One that states no unit has that of x.
    fn metres(&self, table: &Table, column: usize) -> f64 {
        let stated = |column| metres_in(table.unit(column));
        table.reading.metres().or(stated(column)).or(stated(self.axes[0])).unwrap_or(1.0)
    }

    /// A side that is not given follows from the other, in the standard label's proportions.
    fn label_size(&self, table: &Table, row: &Row) -> Result<Option<Vec2>, Error> {
        let side = |column: Option<usize>| -> Result<Option<f32>, Error> {
            let Some(column) = row.filled(column) else { return Ok(None) };
            Ok(Some((row.size(column)? * self.metres(table, column)) as f32))
        };
        Ok(match (side(self.width)?, side(self.height)?) {
            (None, None) => None,
            (Some(width), None) => Some(vec2(width, width.min(0.9) / LABEL_ASPECT)),
            (None, Some(height)) => Some(vec2(height * LABEL_ASPECT, height)),
            (Some(width), Some(height)) => Some(vec2(width, height)),
        })
    }

    fn warn(&self, table: &Table, warnings: &mut Vec<String>) {
        if self.width.is_none() && self.height.is_some() && !table.is_named("height") {
            warnings.push(
                "`height` is taken as the label's; if it is the object's, give --column height=".into(),
            );
        }
        if table.unit(self.axes[0]) == "px" && table.reading.metres().is_none() {
            warnings
                .push("positions in pixels are taken as metres; for a screen, give its --size WxH".into());
        }
    }
}

fn read(input: &Input) -> Result<Samples, Error> {
    let table = &input.table()?;
    let mut clock = Clock::find(table, None)?;
    let columns = Columns::find(table)?;
    let scale = DVec2::from(columns.axes.map(|column| columns.metres(table, column)));
    let mut samples = Samples::new(Form::Table, Ticks::Seconds);
    let mut skipped = Vec::new();
    for row in table.rows() {
        let row = row?;
        if columns.axes.iter().all(|&column| row.is_missing(column)) {
            skipped.push(row.line);
            continue;
        }
        let tick = clock.tick(&row, row.text_or_empty(columns.scene))?;
        let position = row.pair(columns.axes)? * scale;
        let scene = row.name(columns.scene)?;
        let id = row.name(Some(columns.id))?;
        let sample = samples.push(&scene, &id, tick, position, Some(row.line));
        let description = Description {
            text: row.label(columns.text)?.into(),
            team: row.text_or_empty(columns.team).into(),
            label_size: columns.label_size(table, &row)?,
            ..Description::default()
        };
        samples.descriptions.add(sample, description);
    }
    let ticks = samples.all.iter_mut().map(|sample| &mut sample.tick);
    clock.mend_rollover(ticks.chain(samples.descriptions.ticks_mut()));
    samples.has_time_column = clock.has_time_column();
    samples.ticks = clock.ticks(input.reading.rate(), &mut samples.warnings);
    columns.warn(table, &mut samples.warnings);
    if let Some(line) = skipped.first() {
        let count = skipped.len();
        samples
            .warnings
            .push(format!("{count} rows have no position and are left out, the first on line {line}"));
    }
    Ok(samples)
}

/// Of `y` and `z`, the one on the ground. Tools disagree on which is up, but things move less along that one.
fn second_axis(table: &Table) -> Result<usize, Error> {
    match (table.column("y")?, table.column("z")?) {
        (Some(y), Some(_)) if table.is_named("y") => Ok(y),
        (Some(_), Some(z)) if table.is_named("z") => Ok(z),
        (Some(y), Some(z)) => wider_axis(table, y, z),
        (y, z) => y.or(z).ok_or_else(|| table.lacks("`y` or `z` column", "y")),
    }
}

fn wider_axis(table: &Table, y: usize, z: usize) -> Result<usize, Error> {
    let id = table.column("id")?;
    let along_y = Spread::of(table, y, id);
    let along_z = Spread::of(table, z, id);
    if along_y.clearly_exceeds(&along_z) {
        Ok(y)
    } else if along_z.clearly_exceeds(&along_y) {
        Ok(z)
    } else {
        let cause = "either of `y` and `z` could lie on the ground; choose with --column y=y or --column z=z";
        Err(Error::content(table.path, cause))
    }
}

/// How much the numbers of a column vary.
struct Spread {
    overall: f64,
    within_objects: f64,
}

impl Spread {
    fn of(table: &Table, column: usize, id: Option<usize>) -> Self {
        let mut objects: HashMap<String, Vec<f64>> = HashMap::new();
        for row in table.rows().flatten() {
            let values = objects.entry(row.text_or_empty(id).into()).or_default();
            values.extend(row.number(column));
        }
        let all: Vec<f64> = objects.values().flatten().copied().collect();
        Self {
            overall: deviation(&all),
            within_objects: objects.values().map(|values| deviation(values)).sum(),
        }
    }

    fn clearly_exceeds(&self, other: &Self) -> bool {
        other.overall <= self.overall / 2.0 && other.within_objects <= 2.0 * self.within_objects + 1e-6
    }
}

/// The summed distance from their mean.
fn deviation(values: &[f64]) -> f64 {
    let mean = values.iter().sum::<f64>() / values.len().max(1) as f64;
    values.iter().map(|value| (value - mean).abs()).sum()
}
