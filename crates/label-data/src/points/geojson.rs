//! GeoJSON's points.

use super::fit::{Space, Unfitted};
use super::{NOWHERE, PointSet, json};
use crate::readers::{Read, Reader};
use crate::{Error, Identity, Input};
use glam::DVec2;
use label_env::Point;
use serde_json::Value;

pub(crate) const READER: Reader = Reader { recognises, read: Read::Points(read) };

fn recognises(input: &Input) -> bool {
    json::holds(input, |file| {
        file["type"] == "FeatureCollection" || file["type"] == "Feature" || file["features"].is_array()
    })
}

fn read(input: &Input) -> Result<Unfitted, Error> {
    let file = input.document()?;
    let features = file["features"].as_array().map_or(std::slice::from_ref(file), Vec::as_slice);
    let mut set = PointSet::default();
    let mut skipped = 0;
    for (number, value) in features.iter().enumerate() {
        let feature = Feature { value, number, input };
        let anchor = feature.anchor()?;
        skipped += usize::from(anchor.is_none());
        let point =
            Point { anchor: anchor.unwrap_or(NOWHERE), priority: feature.priority()?, ..Point::default() };
        set.push(point, feature.identity(), point.anchor);
    }
    if skipped > 0 {
        set.warnings.push(format!("{skipped} features are not points, and are skipped"));
    }
    if !features.is_empty() && set.identities.iter().all(|identity| identity.text.is_empty()) {
        set.warnings.push("no feature has a name; choose the property with --column text=NAME".into());
    }
    json::check_texts(&set, input)?;
    Ok(Unfitted { set, space: Space::Globe })
}

struct Feature<'a> {
    value: &'a Value,
    number: usize,
    input: &'a Input<'a>,
}

impl Feature<'_> {
    /// Its longitude and latitude, if it is a point.
    fn anchor(&self) -> Result<Option<DVec2>, Error> {
        let geometry = &self.value["geometry"];
        if geometry["type"] != "Point" {
            return Ok(None);
        }
        if geometry["coordinates"][0].is_string() {
            return Err(self.error("its coordinates are text, but must be numbers"));
        }
        match json::pair(&geometry["coordinates"]) {
            Some(anchor) if anchor.x.abs() > 360.0 || anchor.y.abs() > 90.0 => {
                Err(self.error(&format!("{anchor} is not a longitude and a latitude, as GeoJSON must have")))
            }
            anchor => Ok(anchor),
        }
    }

    fn priority(&self) -> Result<f64, Error> {
        let Some(value) = self.role("priority", &["priority", "population", "pop_max"]) else {
            return Ok(0.0);
        };
        match json::text(value).map(|text| text.trim().parse::<f64>()) {
            Some(Ok(number)) if number.is_finite() => Ok(number),
            _ => Err(self.error("its priority is not a number; leave it out with --column priority=")),
        }
    }

    fn identity(&self) -> Identity {
        let text = |role, usual| self.role(role, usual).and_then(json::text).unwrap_or_default();
        Identity {
            name: json::text(&self.value["id"]).unwrap_or_else(|| self.number.to_string()),
            text: text("text", &["text", "label", "name", "title"]),
            team: text("team", &["team", "group"]),
        }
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
