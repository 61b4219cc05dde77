//! A table with a row for each moment, and a pair of columns for each object, as `home_7_x,home_7_y`.

use super::axes::{Axes, wider_axis};
use super::comments::commented_metres;
use super::table::set_ticks;
use crate::moving::clock::Clock;
use crate::moving::descriptions::Description;
use crate::moving::samples::{Samples, Ticks};
use crate::readers::{Read, Reader};
use crate::roles::{Pair, Part, Table};
use crate::skipped::Absences;
use crate::{Error, Form, Input};
use glam::DVec2;
use label_env::Kind;

pub(crate) const READER: Reader = Reader { name: "a wide table", recognises, read: Read::Moving(read) };

const TEAMS: [&str; 2] = ["home", "away"];
/// The pitch that Metrica Sports gives positions as shares of, in metres.
const PITCH: DVec2 = DVec2::new(105.0, 68.0);

fn recognises(input: &Input) -> bool {
    let Some(table) = input.named_table().filter(|_| input.may_hold(Kind::World)) else { return false };
    let is_asked_for = input.reading.kind.is_some();
    // Two pairs may be a box's corners.
    let least_pairs = if table.names_a_box() && !is_asked_for { 3 } else { 2 };
    (is_asked_for || input.reading.frame().is_none())
        && table.pairs().len() >= least_pairs
        && table.has_a_row_a_moment()
}

struct Object {
    name: String,
    axes: Axes,
    description: Description,
}

fn objects(table: &Table, input: &Input) -> Result<Vec<Object>, Error> {
    let pairs = table.pairs();
    let commented = commented_metres(input);
    // Where only the ball has a third column, that is its height. Where all have, one shows which is.
    let mut z_is_ground = pairs.iter().all(|pair| pair.z.is_some()) && !table.is_named("y");
    if z_is_ground
        && !table.is_named("z")
        && let Some(&Pair { y: Some(y), z: Some(z), .. }) = pairs.first()
    {
        let [y_name, z_name] = [y, z].map(|column| column + 1);
        let cause = format!(
            "either of `y` and `z` could lie on the ground; choose with --column y={y_name} or --column z={z_name}"
        );
        z_is_ground = wider_axis(table, y, z, None).map_err(|_| Error::content(table.path, cause))? == z;
    }
    let object = |Pair { name, x, y, z }| {
        let second = if z_is_ground { z } else { y.or(z) }?;
        let team = TEAMS.into_iter().find(|team| name.to_lowercase().starts_with(team)).unwrap_or_default();
        let description = Description { team: team.into(), ..Description::default() };
        Some(Object { name, axes: Axes::flat(table, [x, second], commented), description })
    };
    Ok(pairs.into_iter().filter_map(object).collect())
}

fn read(input: &Input) -> Result<Samples, Error> {
    let table = &input.table()?;
    let mut clock = Clock::find(table, None)?;
    let scenes = table.scene_columns()?;
    let objects = objects(table, input)?;
    let mut samples = Samples::new(Form::Wide, Ticks::Seconds);
    let mut absences = Absences::default();
    samples.warnings = table.read_rows(|row| {
        let scene = row.joined_name(&scenes)?;
        let tick = clock.tick(row, &scene)?;
        let mut present = Vec::new();
        for object in &objects {
            if !object.axes.columns.iter().any(|&column| row.is_missing(column)) {
                present.push((object, object.axes.position(row)?));
            }
        }
        absences.add(objects.len() - present.len(), row.line);
        for (object, position) in present {
            let sample = samples.push(&scene, &object.name, tick, position, Some(row.line));
            samples.descriptions.add(sample, object.description.clone());
        }
        Ok(())
    })?;
    set_ticks(&mut samples, &clock, input);
    let mut parts = Vec::from(clock.parts());
    parts.push(Part::new("scene", scenes));
    parts.push(Part::new("positions", objects.iter().flat_map(|object| object.axes.columns)));
    samples.account_for(table, &parts);
    if !table.has_named_pairs() && input.reading.metres().is_none() {
        spread_over_pitch(&mut samples);
    }
    if let Some(first) = objects.first() {
        first.axes.warn(table, &mut samples);
    }
    samples.warnings.extend(absences.warning());
    Ok(samples)
}

/// Turns positions into metres if they are shares of a pitch. Players and the ball leave it a little.
fn spread_over_pitch(samples: &mut Samples) {
    if samples.all.iter().any(|sample| (sample.position - 0.5).abs().max_element() > 0.75) {
        return;
    }
    for sample in &mut samples.all {
        sample.position *= PITCH;
    }
    let warning =
        "positions are taken as shares of a pitch of 105 by 68 m; if they are not, give their --units";
    samples.warnings.push(warning.into());
}
