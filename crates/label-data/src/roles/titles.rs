//! What the columns would be called, had the file a column for each number of its lists.

use super::Table;
use super::name::Name;
use super::wide::OF_A_BOX;
use super::words::{Fit, OF_BOXES, OF_PLACES, QUALIFIED, fit};
use label_table::List;
use std::collections::HashSet;

/// A title that suits no role.
const IDLE: &str = "index";

const CORNERS: &[&str] = &["x1", "y1", "x2", "y2"];
const ROWS_FIRST: &[&str] = &["y1", "x1", "y2", "x2"];
/// Tools disagree on whether these start with a corner or the centre.
const PLACE_AND_SIZE: &[&str] = &["x", "y", "w", "h"];
/// Words that say how a box's numbers are ordered.
const BOX_ORDERS: [(&[&str], &[&str]); 5] = [
    (&["xyxy", "xyxyn", "ltrb", "tlbr", "corners"], CORNERS),
    (&["yxyx"], ROWS_FIRST),
    (&["tlwh", "ltwh"], &["left", "top", "w", "h"]),
    (&["cxcywh"], &["cx", "cy", "w", "h"]),
    (&["xywh", "xywhn"], PLACE_AND_SIZE),
];
const CENTRES: &[&str] = &["centre", "center", "centroid"];
const SIZES: &[&str] = &["size", "wh", "dimensions"];
const OF_GEOMETRIES: &[&str] = &["geometry", "geom", "wkt", "coordinates"];

impl Table<'_> {
    pub(super) fn make_titles(&self) -> Vec<String> {
        let mut titles = without_owner_of_box(self.header);
        part_repeated_axes(&mut titles);
        // A place in a list is a frame only for want of any other.
        let places = self.indices.iter().copied().filter(|&column| !self.header[column].ends_with("key"));
        let of_lists = self.lists.iter().flat_map(|list| list.parts.clone().chain([list.column]));
        for column in places.chain(of_lists) {
            titles[column] = IDLE.into();
        }
        if titles.iter().any(|title| is_place(&Name::new(title))) {
            return titles;
        }
        let boxes: Vec<&List> = self.lists.iter().filter(|list| self.is_box(list)).collect();
        let points: Vec<&List> = self.lists.iter().filter(|list| list.parts.len() <= 3).collect();
        let lists = if boxes.is_empty() { points } else { boxes };
        let has_centre = lists.iter().any(|list| self.name_of(list).has(CENTRES));
        for list in &lists {
            let name = self.name_of(list);
            let (usual, parts) = match list.parts.len() {
                4.. => ("box", self.box_order(list)),
                2 if name.has(SIZES) && has_centre => ("box", &["w", "h"][..]),
                _ if name.has(CENTRES) => ("centre", &["x", "y", "z"][..]),
                _ => ("point", self.point_order(list)),
            };
            // Several lists with names of their own are several things.
            let stem = if lists.len() == 1 || says_only_what_it_is(&name) {
                usual
            } else {
                &self.header[list.column]
            };
            if parts.contains(&"w") {
                // Beside a box with a size of its own, these are the picture's.
                let is_side = |title: &&mut String| Name::new(title).is(&["width", "height"]);
                titles.iter_mut().filter(is_side).for_each(|title| *title = IDLE.into());
            }
            for (column, part) in list.parts.clone().zip(parts) {
                titles[column] = format!("{stem}_{part}");
            }
        }
        titles
    }

    fn name_of(&self, list: &List) -> Name {
        Name::new(&self.header[list.column])
    }

    /// A score and a class may follow its four numbers.
    fn is_box(&self, list: &List) -> bool {
        let name = self.name_of(list);
        let is_called_so = name.has(OF_BOXES) || order_in(&name).is_some();
        let is_other = name.has(&["rotation", "quaternion", "orientation", "color", "colour", "rgba"]);
        list.parts.len() == 4 && !is_other || (5..=6).contains(&list.parts.len()) && is_called_so
    }

    /// Where its name does not say, a far corner never lies before the near one.
    fn box_order(&self, list: &List) -> &'static [&'static str] {
        let values = |part: usize| self.values(list.parts.start + part);
        let could_be_corners = values(2).are_at_least(values(0)) && values(3).are_at_least(values(1));
        self.stated_order(list).unwrap_or(if could_be_corners { CORNERS } else { PLACE_AND_SIZE })
    }

    /// By a word such as `xyxy`, or by names in brackets, as in `box (ymin, xmin, ymax, xmax)`.
    fn stated_order(&self, list: &List) -> Option<&'static [&'static str]> {
        let spelt_out = || {
            let (_, names) = self.header[list.column].split_once(['(', '['])?;
            let names: Vec<Name> = names.split(',').map(Name::new).collect();
            let suits = |(name, part): (&Name, &&str)| {
                let part = Name::new(part);
                name.stem == part.stem
                    || OF_A_BOX.iter().any(|role| fit(name, role).and(fit(&part, role)).is_some())
            };
            let mut orders = BOX_ORDERS.iter().map(|&(_, parts)| parts);
            orders.find(|parts| names.len() == parts.len() && names.iter().zip(*parts).all(suits))
        };
        order_in(&self.name_of(list)).or_else(spelt_out)
    }

    fn point_order(&self, list: &List) -> &'static [&'static str] {
        let name = self.name_of(list);
        let values = |part: usize| self.values(list.parts.start + part);
        let are_degrees =
            values(0).are_within(180.0) && values(1).are_within(90.0) && values(0).have_fractions();
        if ["latlon", "latlng"].iter().any(|order| name.stem.contains(order)) {
            &["lat", "lon"]
        } else if ["lonlat", "lnglat", "longlat"].iter().any(|order| name.stem.contains(order))
            || name.has(OF_GEOMETRIES) && are_degrees
        {
            &["lon", "lat"]
        } else {
            &["x", "y", "z"]
        }
    }

    /// The name of the list that `column` is from, if that does not say how a box's numbers are ordered.
    pub fn doubtful_list(&self, column: usize) -> Option<&str> {
        let list = self.lists.iter().find(|list| list.parts.contains(&column))?;
        self.stated_order(list).is_none().then_some(&self.header[list.column])
    }
}

/// In a table with a row for each moment, `x,y,x,y`, pandas' `x,y,x.1,y.1` and `x (cat),y (cat),x (dog),y (dog)` are
/// two things.
fn part_repeated_axes(titles: &mut [String]) {
    let has = |role| titles.iter().any(|title| fit(&Name::new(title), role).is_some());
    if has("id") || !has("frame") && !has("time") {
        return;
    }
    for axis in ["x", "y", "z"] {
        let is_axis = |title: &&mut String| {
            let name = Name::new(title.split('.').next().unwrap_or(title));
            let is_copy = title.split_once('.').is_none_or(|(_, number)| number.parse::<u32>().is_ok());
            name.is(&[axis]) && name.unit.is_empty() && is_copy
        };
        let repeated: Vec<&mut String> = titles.iter_mut().filter(is_axis).collect();
        if repeated.len() < 2 {
            continue;
        }
        for (title, number) in repeated.into_iter().zip(1..) {
            let own_name = title.split_once('(').map(|(_, name)| name.trim_end_matches(')').to_owned());
            *title = format!("{}_{axis}", own_name.unwrap_or_else(|| format!("p{number}")));
        }
    }
}

/// `person.box.left` becomes `box.left`, unless another thing has a box too.
fn without_owner_of_box(header: &[String]) -> Vec<String> {
    let owner = |title: &'_ str| {
        let (owner, _) = title.rsplit_once('.')?;
        let (owner, inner) = owner.rsplit_once('.')?;
        Name::new(inner).has(OF_BOXES).then_some(owner.len() + 1)
    };
    let owners: HashSet<&str> = header.iter().filter_map(|title| Some(&title[..owner(title)?])).collect();
    let own_part = |title: &String| title[owner(title).filter(|_| owners.len() == 1).unwrap_or(0)..].into();
    header.iter().map(own_part).collect()
}

fn order_in(name: &Name) -> Option<&'static [&'static str]> {
    BOX_ORDERS.iter().find(|(words, _)| name.has(words)).map(|&(_, parts)| parts)
}

fn says_only_what_it_is(name: &Name) -> bool {
    let others = ["xy", "xyz", "translation"];
    let orders = BOX_ORDERS.iter().flat_map(|(words, _)| words.iter());
    let words: Vec<&str> = [OF_PLACES, CENTRES, SIZES, OF_GEOMETRIES, &others]
        .concat()
        .into_iter()
        .chain(orders.copied())
        .collect();
    name.is_at_core(&[""], &words)
}

/// Whether it names the first coordinate of its row's own place.
fn is_place(name: &Name) -> bool {
    ["x", "lon", "left"].iter().filter_map(|role| fit(name, role)).any(|fit: Fit| fit < QUALIFIED)
}

/// The same for a key of JSON.
pub(crate) fn is_coordinate(key: &str) -> bool {
    is_place(&Name::new(key))
}
