//! A table with a row for each moment, and columns for each thing, as `home_7_x,home_7_y`.

use super::name::Name;
use super::words::fit;
use super::{BoxRoles, Table};
use std::collections::{HashMap, HashSet};

const SEPARATORS: [char; 6] = ['_', ' ', '.', '-', ':', '/'];
/// Words of a pair of columns that holds no position.
#[rustfmt::skip]
const NO_POSITION: [&str; 16] = [
    "v", "vel", "velocity", "speed", "acc", "accel", "acceleration", "dir", "direction", "gyro", "mag", "error",
    "rotation", "orientation", "size", "scale",
];
pub(super) const OF_A_BOX: [&str; 8] =
    ["left", "top", "right", "bottom", "centre_x", "centre_y", "width", "height"];

/// The columns of one thing's position.
pub(crate) struct Pair {
    pub name: String,
    pub x: usize,
    pub y: Option<usize>,
    pub z: Option<usize>,
}

impl Table<'_> {
    /// Whether it may be wide: the user names no id or place, and it has a row for each moment. A long table
    /// with pairs for a head and a foot has many rows of one moment, or an id that comes again.
    pub fn has_a_row_a_moment(&self) -> bool {
        let is_told = ["id", "x", "lon", "left", "centre_x"].iter().any(|role| self.is_named(role));
        if is_told || self.column_called(&["x"]).is_some() {
            return false;
        }
        let column = |role| self.column(role).ok().flatten();
        let Some(moment) = column("frame").or(column("time")) else { return false };
        let rows: Vec<_> = self.rows().take(200).flatten().collect();
        let repeats = rows.array_windows().filter(|[a, b]| a.text(moment) == b.text(moment)).count();
        let has_ids = column("id").filter(|&id| !self.names()[id].is(&["id1"])).is_some_and(|id| {
            let ids: HashSet<_> = rows.iter().map(|row| row.text(id)).collect();
            ids.len() < rows.len()
        });
        4 * repeats < rows.len().max(1) && !has_ids
    }

    pub(super) fn has_several_things(&self) -> bool {
        named_pairs(self).len() > 1 || self.named_boxes().len() > 1
    }

    pub fn pairs(&self) -> Vec<Pair> {
        if self.has_named_pairs() { named_pairs(self) } else { spanning_pairs(self) }
    }

    pub fn has_named_pairs(&self) -> bool {
        !named_pairs(self).is_empty()
    }

    /// The things that have all the columns of a box, in the order of the file.
    pub fn named_boxes(&self) -> Vec<(&str, BoxRoles)> {
        let mut columns = HashMap::new();
        let mut things = Vec::new();
        for column in 0..self.header.len() {
            let Some((thing, role)) = thing_and_role(without_unit(self, column)) else { continue };
            let known: &mut HashMap<&str, usize> = columns.entry(thing).or_default();
            if known.is_empty() {
                things.push(thing);
            }
            known.entry(role).or_insert(column);
        }
        let boxed = |thing| {
            let both = |first, second| Some([*columns[thing].get(first)?, *columns[thing].get(second)?]);
            let corner = both("left", "top").or(both("x", "y"));
            let roles = match (both("right", "bottom"), both("centre_x", "centre_y"), both("width", "height"))
            {
                (Some(far), ..) => BoxRoles::Corners { near: corner?, far },
                (_, Some(centre), Some(size)) => BoxRoles::CentreAndSize { centre, size },
                (.., size) => BoxRoles::CornerAndSize { corner: corner?, size: size? },
            };
            Some((thing, roles))
        };
        things.into_iter().filter_map(boxed).collect()
    }

    /// By thing, the column that says how sure a detector was of it.
    pub fn confidences(&self) -> HashMap<&str, usize> {
        let is_confidence = |part: &str| Name::new(part).is(&["likelihood", "confidence", "conf", "score"]);
        let thing = |column: usize| {
            Some((splits(&self.titles()[column]).find(|(_, part)| is_confidence(part))?.0, column))
        };
        (0..self.header.len()).filter_map(thing).collect()
    }
}

/// Each way to part `title` into a thing and what is said of it: first with that after the thing, the longest first.
fn splits(title: &str) -> impl Iterator<Item = (&str, &str)> {
    const MOST_WORDS: usize = 3;
    let halves = |(at, _): (usize, &str)| (&title[..at], &title[at + 1..]);
    let mut tails: Vec<_> = title.rmatch_indices(SEPARATORS).take(MOST_WORDS).map(halves).collect();
    tails.reverse();
    let heads =
        title.match_indices(SEPARATORS).take(MOST_WORDS).map(halves).map(|(part, thing)| (thing, part));
    let (part, number) = title.split_at(title.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    tails.into_iter().chain(heads).chain([(number, part)]).filter(|(thing, _)| !thing.is_empty())
}

/// Splits `car_bb_left`, `car_x`, `width_7` and `w7`.
fn thing_and_role(title: &str) -> Option<(&str, &'static str)> {
    splits(title).find_map(|(thing, part)| {
        let name = Name::new(part);
        let of_box = OF_A_BOX.into_iter().find(|role| fit(&name, role).is_some());
        let of_point =
            || ["x", "y"].into_iter().find(|axis| name.is_at_core(&[axis], super::words::OF_BOXES));
        Some((thing, of_box.or_else(of_point)?))
    })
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
    let name = &table.titles()[column];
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
