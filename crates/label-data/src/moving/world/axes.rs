//! The two columns that hold a position on the ground.

use super::comments::commented_metres;
use crate::moving::samples::Samples;
use crate::roles::Table;
use crate::{Error, Input};
use glam::{DVec2, DVec3};
use label_table::{Row, metres_in};
use std::collections::HashMap;

/// A wider spot is as likely a room, in metres.
const MOST_DEGREES: f64 = 3.0;

pub(super) struct Axes {
    pub columns: [usize; 2],
    /// Whether they are a longitude and a latitude.
    pub on_globe: bool,
    /// The metres in a unit of each.
    scale: DVec2,
}

impl Axes {
    /// Of both metres and degrees, metres are taken unless the user names the degrees.
    pub fn find(table: &Table, input: &Input) -> Result<Self, Error> {
        let wants_degrees = table.is_named("lon") || table.column("x")?.is_none();
        if wants_degrees && let Some(lon) = table.column("lon")? {
            return Ok(Self { columns: [lon, table.required("lat")?], on_globe: true, scale: DVec2::ONE });
        }
        Ok(Self::flat(table, [table.required("x")?, second_axis(table)?], commented_metres(input)))
    }

    /// `commented` is the metres in the unit that a comment states.
    pub fn flat(table: &Table, columns: [usize; 2], commented: Option<f64>) -> Self {
        let x = stated_metres(table, columns[0]).or(commented).unwrap_or(1.0);
        let scale = DVec2::new(x, stated_metres(table, columns[1]).unwrap_or(x));
        Self { columns, on_globe: false, scale }
    }

    /// The metres in a unit of another `column`. One that states no unit has that of x.
    pub fn metres(&self, table: &Table, column: usize) -> f64 {
        stated_metres(table, column).unwrap_or(self.scale.x)
    }

    /// Whether `row` says that its object is not there, which any number of rows may.
    pub fn is_absent(&self, row: &Row) -> bool {
        self.columns.iter().all(|&column| row.is_missing(column))
    }

    /// In metres, or on the globe in degrees.
    pub fn position(&self, row: &Row) -> Result<DVec2, Error> {
        let [x, y] = self.columns;
        match row.pair(self.columns)? {
            at if self.on_globe && at.y.abs() > 90.0 => Err(row.impossible(y, "is not a latitude").into()),
            at if self.on_globe && at.x.abs() > 360.0 => Err(row.impossible(x, "is not a longitude").into()),
            at => Ok(at * self.scale),
        }
    }

    /// Map programs call degrees `X` and `Y`. As metres, they make things creep for minutes on a far, small spot.
    pub fn refuse_likely_degrees(&self, table: &Table, samples: &Samples) -> Result<(), Error> {
        if self.on_globe || !samples.is_dated || stated_metres(table, self.columns[0]).is_some() {
            return Ok(());
        }
        let places =
            samples.all.iter().map(|sample| sample.position.extend(samples.ticks.seconds(sample.tick)));
        let least = places.clone().fold(DVec3::INFINITY, DVec3::min);
        let most = places.fold(DVec3::NEG_INFINITY, DVec3::max);
        let extent = (most - least).truncate().max_element();
        let seconds = most.z - least.z;
        let farthest = least.abs().max(most.abs()).truncate();
        let is_small = extent > 0.0 && extent < MOST_DEGREES.min(farthest.length() / 10.0);
        if !(is_small && seconds >= 60.0 && farthest.x <= 360.0 && farthest.y <= 90.0) {
            return Ok(());
        }
        let [x, y] = self.columns.map(|column| table.flag_name(column));
        let cause = format!(
            "its positions could be degrees or metres; say which with --column lon={x},lat={y} or --units m"
        );
        Err(Error::content(table.path, cause))
    }

    pub fn warn(&self, table: &Table, samples: &mut Samples) {
        if table.unit(self.columns[0]) == "px" && table.reading.metres().is_none() {
            let warning = "positions in pixels are taken as metres; for a screen, give its --size WxH";
            samples.warnings.push(warning.into());
        }
        if self.on_globe && table.reading.metres().is_some() {
            samples.warnings.push("--units has no effect on longitudes and latitudes".into());
        }
    }
}

fn stated_metres(table: &Table, column: usize) -> Option<f64> {
    table.reading.metres().or(metres_in(table.unit(column)))
}

/// Of `y` and `z`, the one on the ground. Tools disagree on which is up, but things move less along that one.
fn second_axis(table: &Table) -> Result<usize, Error> {
    match (table.column("y")?, table.column("z")?) {
        (Some(y), Some(_)) if table.is_named("y") => Ok(y),
        (Some(_), Some(z)) if table.is_named("z") => Ok(z),
        (Some(y), Some(z)) => wider_axis(table, y, z, table.column("id")?),
        (y, z) => y.or(z).ok_or_else(|| table.lacks("`y` or `z` column", "y")),
    }
}

pub(super) fn wider_axis(table: &Table, y: usize, z: usize, id: Option<usize>) -> Result<usize, Error> {
    let along_y = Spread::of(table, y, id);
    let along_z = Spread::of(table, z, id);
    if along_y.clearly_exceeds(&along_z) {
        Ok(y)
    } else if along_z.clearly_exceeds(&along_y) {
        Ok(z)
    } else {
        let [y, z] = [y, z].map(|column| table.flag_name(column));
        let cause = format!(
            "either of `y` and `z` could lie on the ground; choose with --column y={y} or --column z={z}"
        );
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
