//! GeoJSON's features.

use super::crossings::Mending;
use super::fit::Unfitted;
use super::geometry::{Crs, gather, is_on_globe};
use super::{FONT_SIZES, NOWHERE, PointSet, json, priority};
use crate::readers::{Read, Reader};
use crate::{Error, Identity, Input};
use glam::DVec2;
use label_env::{Basemap, Geometry, Kind, Point, Space};
use serde_json::{Value, json};
use std::collections::BTreeSet;

pub(crate) const READER: Reader = Reader { name: "GeoJSON", recognises, read: Read::Points(read) };

/// The types of geometry, each of which may be a whole file.
const GEOMETRIES: [&str; 7] =
    ["Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon", "GeometryCollection"];

fn recognises(input: &Input) -> bool {
    let has_features = json::holds(input, |file| {
        file["type"] == "FeatureCollection" || file["type"] == "Feature" || file["features"].is_array()
    });
    // Other JSON may be too large to parse just to find out what it is.
    let names_geometry = || GEOMETRIES.iter().any(|kind| input.text.contains(kind));
    let may_be_bare = || input.may_hold(Kind::Points) && input.is_json() && names_geometry();
    has_features || may_be_bare() && input.document().is_ok_and(is_geometry)
}

fn is_geometry(value: &Value) -> bool {
    GEOMETRIES.iter().any(|kind| value["type"] == *kind)
}

fn features<'a>(input: &'a Input) -> Result<impl Iterator<Item = Feature<'a>>, Error> {
    let file = input.document()?;
    let values = file["features"].as_array().map_or(std::slice::from_ref(file), Vec::as_slice);
    Ok(values.iter().enumerate().map(move |(number, value)| Feature { value, number, input }))
}

fn read(input: &Input) -> Result<Unfitted, Error> {
    let mut set = PointSet::default();
    set.chart.basemap = basemap(input)?;
    set.warnings.extend(doubt(&set.chart.basemap, input)?);
    check_properties(input)?;
    if set.chart.basemap.space == Space::Globe {
        let features = &mut set.chart.basemap.features;
        let mending = Mending::for_map(features);
        for feature in features {
            feature.geometry = mending.apply(&feature.geometry);
        }
    }
    let mut skipped = 0;
    for feature in features(input)? {
        let geometry = &set.chart.basemap.features[feature.number].geometry;
        let paths: Vec<_> = geometry.paths().take(2).collect();
        skipped += usize::from(paths.is_empty());
        // Any other shape gets its anchor once it is in pixels.
        let anchor = if let [&[only]] = paths[..] { only } else { NOWHERE };
        let point = Point { anchor, ..Point::default() };
        set.push(point, feature.identity()?, anchor);
    }
    read_priorities(&mut set, input)?;
    read_font_sizes(&mut set, input)?;
    if skipped > 0 {
        set.warnings.push(format!("{skipped} features have no geometry, and get no label"));
    }
    if !set.identities.is_empty() && set.identities.iter().all(|identity| identity.text.is_empty()) {
        set.warnings.push(if is_geometry(input.document()?) {
            "a bare geometry has no name; give it one with --text NAME".into()
        } else {
            "no feature has a name; choose the property with --column text=NAME".into()
        });
    }
    json::check_texts(&set, input)?;
    Ok(Unfitted { set, frame: None })
}

fn read_priorities(set: &mut PointSet, input: &Input) -> Result<(), Error> {
    let given = input.reading.named_columns().find(|(role, _)| *role == "priority").map(|(_, name)| name);
    // A minus reverses a property, unless it is part of its name.
    let is_property =
        features(input)?.any(|feature| given.is_some_and(|name| feature.property(name).is_some()));
    let reversed = given.filter(|_| !is_property).and_then(|name| name.strip_prefix('-'));
    let values: Vec<_> =
        features(input)?.map(|feature| feature.priority(reversed)).collect::<Result<_, _>>()?;
    if let Some(name) = given.filter(|name| !name.is_empty() && values.iter().all(Option::is_none)) {
        set.warnings.push(format!("--column priority={name} has no effect: no feature has that property"));
    }
    priority::assign(&mut set.chart.points, &values, reversed.is_some());
    Ok(())
}

fn read_font_sizes(set: &mut PointSet, input: &Input) -> Result<(), Error> {
    let mut unusable = Vec::new();
    for feature in features(input)? {
        let Some(value) = feature.role("font_size", &["font_size", "fontsize", "font-size"]) else {
            continue;
        };
        let size = json::text(value).and_then(|text| text.trim().parse().ok());
        match size.filter(|size| FONT_SIZES.contains(size)) {
            Some(size) => _ = set.chart.basemap.font_sizes.insert(feature.number, size as f32),
            None => unusable.push(feature.number),
        }
    }
    if let Some(first) = unusable.first() {
        set.warnings.push(format!(
            "{} font sizes are no numbers from 1 to 1000, so the usual one is taken; the first is of feature {first}",
            unusable.len()
        ));
    }
    Ok(())
}

/// Refuses a labelling that asks for a property that no feature has.
fn check_properties(input: &Input) -> Result<(), Error> {
    let properties = features(input)?.filter_map(|feature| feature.value["properties"].as_object());
    let keys: BTreeSet<&str> = properties.flat_map(|all| all.keys().map(String::as_str)).collect();
    let is_key = |name: &&str| keys.iter().any(|key| key.eq_ignore_ascii_case(name));
    let in_any_case = input.labelling.required_names().filter(is_key);
    input.labelling.check(&Vec::from_iter(keys.iter().copied().chain(in_any_case)), input.path)
}

/// A file's shapes, in its own coordinates.
pub(super) fn basemap(input: &Input) -> Result<Basemap, Error> {
    let mut basemap = Basemap::default();
    basemap.features = features(input)?.map(|feature| feature.shape()).collect::<Result<_, _>>()?;
    let crs = Crs(&input.document()?["crs"]);
    basemap.crs = (!crs.0.is_null() && !crs.is_wgs84()).then(|| crs.0.to_string());
    let could_be_degrees = positions(&basemap).all(|(_, at)| is_on_globe(at));
    basemap.space = if could_be_degrees { crs.space() } else { Space::Projected };
    Ok(basemap)
}

/// Each position, with its feature's number.
fn positions(basemap: &Basemap) -> impl Iterator<Item = (usize, DVec2)> {
    let numbered = basemap.features.iter().enumerate();
    numbered.flat_map(|(number, feature)| feature.geometry.paths().flatten().map(move |&at| (number, at)))
}

/// A warning if a file that should be in degrees is not. Degrees in the wrong order are refused.
fn doubt(basemap: &Basemap, input: &Input) -> Result<Option<String>, Error> {
    let stray = positions(basemap).find(|&(_, at)| !is_on_globe(at));
    let Some((number, at)) = stray.filter(|_| basemap.crs.is_none()) else { return Ok(None) };
    let fault = format!("{at} is not a longitude and a latitude");
    if positions(basemap).all(|(_, at)| at.x.abs() <= 90.0 && at.y.abs() <= 180.0) {
        let cause = format!("{fault}; put the longitude first, or name a projection in a `crs` member");
        return Err(Error::at(input.path, format!("feature {number}"), cause));
    }
    Ok(Some(format!("{fault}, so the coordinates are taken as projected")))
}

struct Feature<'a> {
    value: &'a Value,
    number: usize,
    input: &'a Input<'a>,
}

impl Feature<'_> {
    fn shape(&self) -> Result<label_env::Feature, Error> {
        let mut value = if is_geometry(self.value) { self.value } else { &self.value["geometry"] }.clone();
        let mut geometry = Geometry::default();
        gather(&mut value, &mut geometry).map_err(|fault| self.error(fault))?;
        if geometry.paths().next().is_none() {
            value = Value::Null;
        }
        let id = Some(&self.value["id"]).filter(|id| id.is_string() || id.is_number());
        let members = json!({ "id": id.unwrap_or(&self.number.into()), "geometry": value });
        Ok(label_env::Feature { geometry, members: members.to_string() })
    }

    /// The number in the property `name`, or else in the one that plays the role.
    fn priority(&self, name: Option<&str>) -> Result<Option<f64>, Error> {
        let value = match name {
            Some(name) => self.property(name),
            None => self.role("priority", &["priority", "population", "pop_max"]),
        };
        let Some(value) = value else { return Ok(None) };
        match json::text(value).map(|text| text.trim().parse::<f64>()) {
            Some(Ok(number)) if number.is_finite() => Ok(Some(number)),
            _ => Err(self.error("its priority is not a number; leave it out with --column priority=")),
        }
    }

    fn identity(&self) -> Result<Identity, Error> {
        let text = |role, usual| self.role(role, usual).and_then(json::text).unwrap_or_default();
        let own = Identity {
            name: json::text(&self.value["id"]).unwrap_or_else(|| self.number.to_string()),
            text: text("text", &["text", "label", "name", "title"]),
            team: text("team", &["team", "group"]),
        };
        let values = |name: &str| {
            let value = self.property(name)?;
            Some(json::text(value).unwrap_or_else(|| value.to_string()))
        };
        self.input.labelling.apply(own, &values).map_err(|error| self.error(&error.to_string()))
    }

    /// The property that the user named for `role`; if they named none, the first of the `usual` ones.
    fn role(&self, role: &str, usual: &[&str]) -> Option<&Value> {
        match self.input.reading.named_columns().find(|(named, _)| *named == role) {
            Some((_, name)) => self.property(name),
            None => usual.iter().find_map(|name| self.property(name)),
        }
    }

    /// An empty property counts as none.
    fn property(&self, name: &str) -> Option<&Value> {
        let properties = self.value["properties"].as_object()?;
        let (_, value) = properties.iter().find(|(key, _)| key.eq_ignore_ascii_case(name))?;
        (!value.is_null() && value != "").then_some(value)
    }

    fn error(&self, cause: &str) -> Error {
        Error::at(self.input.path, format!("feature {}", self.number), cause)
    }
}
