//! A table with a row for each moment, and a pair of columns for each object, as `home_7_x,home_7_y`.

use super::axes::{Axes, wider_axis};
use super::comments::commented_metres;
use super::table::set_ticks;
use crate::moving::clock::Clock;
use crate::moving::descriptions::Description;
use crate::moving::samples::{Samples, Ticks};
use crate::readers::{Read, Reader};
use crate::roles::{Part, Table};
use crate::{Error, Form, Input};
use glam::DVec2;
use label_env::Kind;
use std::collections::{HashMap, HashSet};

pub(crate) const READER: Reader = Reader { name: "a wide table", recognises, read: Read::Moving(read) };

const SEPARATORS: [char; 6] = ['_', ' ', '.', '-', ':', '/'];
/// Words of a pair of columns that holds no position.
const NO_POSITION: [&str; 12] = [
    "v",
    "vel",
    "velocity",
    "speed",
    "acc",
    "accel",
    "acceleration",
    "dir",
    "direction",
    "gyro",
    "mag",
    "error",
];
const TEAMS: [&str; 2] = ["home", "away"];
/// The pitch that Metrica Sports gives positions as shares of, in metres.
const PITCH: DVec2 = DVec2::new(105.0, 68.0);

/// The columns of one object.
struct Pair {
    name: String,
    x: usize,
    y: Option<usize>,
    z: Option<usize>,
}

fn recognises(input: &Input) -> bool {
    let Some(table) = input.named_table().filter(|_| input.may_hold(Kind::World)) else { return false };
    let is_told = ["id", "x", "lon"].iter().any(|role| table.is_named(role));
    if is_told || input.reading.frame().is_some() || table.column_called(&["x"]).is_some() {
        return false;
    }
    // Two pairs may be a box's corners.
    let least_pairs = if table.names_a_box() && input.reading.kind.is_none() { 3 } else { 2 };
    pairs(&table).len() >= least_pairs && has_a_row_a_moment(&table)
}

/// A long table with pairs for a head and a foot has many rows of one moment, or an id that comes again.
fn has_a_row_a_moment(table: &Table) -> bool {
    let column = |role| table.column(role).ok().flatten();
    let Some(moment) = column("frame").or(column("time")) else { return false };
    let rows: Vec<_> = table.rows().take(200).flatten().collect();
    let repeats = rows.array_windows().filter(|[a, b]| a.text(moment) == b.text(moment)).count();
    let has_ids = column("id").is_some_and(|id| {
        let ids: HashSet<_> = rows.iter().map(|row| row.text(id)).collect();
        ids.len() < rows.len()
    });
    4 * repeats < rows.len() && !has_ids
}

fn pairs(table: &Table) -> Vec<Pair> {
    let named = named_pairs(table);
    if named.is_empty() { spanning_pairs(table) } else { named }
}

fn named_pairs(table: &Table) -> Vec<Pair> {
    let mut columns = HashMap::new();
    for column in 0..table.header.len() {
        if let Some(key) = object_and_axis(without_unit(table, column)) {
            columns.entry(key).or_insert(column);
        }
    }
    let mut pairs = Vec::new();
    for (&(name, _), &x) in columns.iter().filter(|((_, axis), _)| *axis == 'x') {
        let [y, z] = ['y', 'z'].map(|axis| columns.get(&(name, axis)).copied());
        let is_position = !name.split(SEPARATORS).any(|word| NO_POSITION.contains(&&*word.to_lowercase()));
        if is_position && y.or(z).is_some() {
            pairs.push(Pair { name: name.into(), x, y, z });
        }
    }
    pairs.sort_by_key(|pair| pair.x);
    pairs
}

/// Metrica Sports writes a name above x, and none above y.
fn spanning_pairs(table: &Table) -> Vec<Pair> {
    let neighbours = table.header.array_windows().enumerate();
    let spanning = neighbours.filter(|(_, [name, next])| !name.is_empty() && next.is_empty());
    spanning.map(|(x, [name, _])| Pair { name: name.clone(), x, y: Some(x + 1), z: None }).collect()
}

fn without_unit<'a>(table: &'a Table, column: usize) -> &'a str {
    let name = &table.header[column];
    let unit = table.unit(column);
    let stem = name.rfind(unit).map_or(name.as_str(), |at| &name[..at]);
    stem.trim_end_matches(['(', '[', '_', ' ', '/'])
}

/// Splits `ball_x`, `BallX`, `p7x`, `x_ball` and `x7`, but not `vx` or `index`.
fn object_and_axis(name: &str) -> Option<(&str, char)> {
    let is_axis = |letter: &char| "xyzXYZ".contains(*letter);
    let trailing = name.chars().next_back().filter(is_axis).and_then(|axis| {
        let object = &name[..name.len() - 1];
        let last = object.chars().next_back()?;
        let stands_apart = !last.is_alphabetic() || last.is_lowercase() && axis.is_uppercase();
        stands_apart.then_some((object, axis))
    });
    let leading = name.chars().next().filter(is_axis).and_then(|axis| {
        let object = &name[1..];
        let first = object.chars().next()?;
        let stands_apart = !first.is_alphabetic() || first.is_uppercase() && axis.is_lowercase();
        stands_apart.then_some((object, axis))
    });
    let (object, axis) = trailing.or(leading)?;
    let object = object.trim_matches(SEPARATORS);
    (!object.is_empty()).then_some((object, axis.to_ascii_lowercase()))
}

struct Object {
    name: String,
    axes: Axes,
    description: Description,
}

fn objects(table: &Table, input: &Input) -> Result<Vec<Object>, Error> {
    let pairs = pairs(table);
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
    let mut absences = 0;
    let mut first_absence = None;
    samples.warnings = table.read_rows(|row| {
        let scene = row.joined_name(&scenes)?;
        let tick = clock.tick(row, &scene)?;
        let mut present = Vec::new();
        for object in &objects {
            if !object.axes.columns.iter().any(|&column| row.is_missing(column)) {
                present.push((object, object.axes.position(row)?));
            }
        }
        if present.len() < objects.len() {
            absences += objects.len() - present.len();
            first_absence.get_or_insert(row.line);
        }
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
    if named_pairs(table).is_empty() && input.reading.metres().is_none() {
        spread_over_pitch(&mut samples);
    }
    if let Some(first) = objects.first() {
        first.axes.warn(table, &mut samples);
    }
    if let Some(line) = first_absence {
        samples
            .warnings
            .push(format!("missing positions are left out: {absences}, the first on line {line}"));
    }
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
