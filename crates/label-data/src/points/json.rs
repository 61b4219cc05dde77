//! GeoJSON's points, and Reinforced Labels' instances.

use super::PointSet;
use super::fit::{Space, Unfitted};
use crate::limits::MAX_TEXT;
use crate::{Error, Identity, Input};
use glam::{DVec2, dvec2};
use label_env::Point;
use serde_json::Value;
use std::path::{Component, Path};

pub(super) fn read(input: &Input) -> Result<Option<Unfitted>, Error> {
    // A SportVU game is too large to parse just to find out what it is.
    if !["\"Feature", "\"screen\""].iter().any(|word| input.text.contains(word)) {
        return Ok(None);
    }
    let file: Value = input.json("valid JSON")?;
    let unfitted =
        if file["type"] == "FeatureCollection" || file["type"] == "Feature" || file["features"].is_array() {
            geojson(&file, input)?
        } else if file["screen"].is_object() {
            reinforced(&file, input)?
        } else {
            return Ok(None);
        };
    match unfitted.set.identities.iter().find(|identity| identity.text.len() > MAX_TEXT) {
        Some(long) => Err(Error::at(
            input.path,
            format!("label {}", long.name),
            format!("its text is longer than the limit of {MAX_TEXT} bytes"),
        )),
        None => Ok(Some(unfitted)),
    }
}

fn pair(value: &Value) -> Option<DVec2> {
    Some(dvec2(value[0].as_f64()?, value[1].as_f64()?))
}

fn spelled(value: &Value) -> Option<String> {
    value.as_str().map(String::from).or(value.as_number().map(ToString::to_string))
}

fn geojson(file: &Value, input: &Input) -> Result<Unfitted, Error> {
    let features = file["features"].as_array().map_or(std::slice::from_ref(file), Vec::as_slice);
    let (mut set, mut skipped) = (PointSet::default(), 0);
    for (number, feature) in features.iter().enumerate() {
        // The first of the user's name for a role, or the usual ones, that the feature has.
        let property = |role: &str, usual: &[&str]| {
            let given = input.reading.named_columns().find(|(named, _)| *named == role).map(|(_, name)| name);
            let find = |name: &&str| {
                feature["properties"]
                    .as_object()?
                    .iter()
                    .find(|(key, _)| key.eq_ignore_ascii_case(name))
                    .map(|(_, value)| value)
                    .filter(|value| !value.is_null() && *value != "")
            };
            given.as_ref().map_or(usual, std::slice::from_ref).iter().find_map(find)
        };
        let anchor = pair(&feature["geometry"]["coordinates"])
            .filter(|_| feature["geometry"]["type"] == "Point")
            .unwrap_or(DVec2::NAN);
        let geometry = &feature["geometry"];
        if anchor.is_nan() && geometry["type"] == "Point" && geometry["coordinates"][0].is_string() {
            return Err(Error::at(
                input.path,
                format!("feature {number}"),
                "its coordinates are text, but must be numbers",
            ));
        }
        if anchor.x.abs() > 360.0 || anchor.y.abs() > 90.0 {
            return Err(Error::at(
                input.path,
                format!("feature {number}"),
                format!("{anchor} is not a longitude and a latitude, as GeoJSON must have"),
            ));
        }
        skipped += usize::from(anchor.is_nan());
        let priority = property("priority", &["priority", "population", "pop_max"])
            .map_or(Some(0.0), |value| {
                spelled(value)?.trim().parse().ok().filter(|number: &f64| number.is_finite())
            })
            .ok_or_else(|| {
                let cause = "its priority is not a number; leave it out with --column priority=";
                Error::at(input.path, format!("feature {number}"), cause)
            })?;
        let [text, team] =
            [property("text", &["text", "label", "name", "title"]), property("team", &["team", "group"])]
                .map(|value| value.and_then(spelled).unwrap_or_default());
        set.identities.push(Identity {
            name: spelled(&feature["id"]).unwrap_or(number.to_string()),
            text,
            team,
        });
        set.chart.points.push(Point { anchor, priority, ..Point::default() });
        set.coordinates.push(anchor);
    }
    set.warnings.extend((skipped > 0).then(|| format!("{skipped} features are not points, and are skipped")));
    if !features.is_empty() && set.identities.iter().all(|identity| identity.text.is_empty()) {
        set.warnings.push("no feature has a name; choose the property with --column text=NAME".into());
    }
    Ok(Unfitted { set, space: Space::Globe })
}

/// Its y is up.
fn reinforced(file: &Value, input: &Input) -> Result<Unfitted, Error> {
    let side = |name: &str| file["screen"]["size"][name].as_f64().filter(|side| (1.0..=1e9).contains(side));
    let frame = side("width")
        .zip(side("height"))
        .map(DVec2::from)
        .ok_or_else(|| Error::at(input.path, "screen.size", "it needs a width and a height of at least 1"))?;
    let labels = file["labels"]["definition"]
        .as_object()
        .ok_or_else(|| Error::at(input.path, "labels.definition", "it must be an object"))?;
    let mut labels: Vec<_> = labels.iter().collect();
    labels.sort_by_key(|(name, _)| name.parse::<u64>().ok());
    let mut set = PointSet { sized: true, ..PointSet::default() };
    for (name, label) in labels {
        let field = |key: &str| {
            pair(&label[key]).ok_or_else(|| {
                Error::at(input.path, format!("label {name}"), format!("its `{key}` must be two numbers"))
            })
        };
        let anchor = field("anchor")?;
        set.chart.points.push(Point::new([anchor.x, frame.y - anchor.y], field("size")?));
        set.identities.push(Identity {
            name: name.clone(),
            text: spelled(&label["text"]).unwrap_or(name.clone()),
            team: String::new(),
        });
        set.coordinates.push(anchor);
    }
    if let Some(name) = file["screen"]["background"]["file"].as_str() {
        // The picture is copied into outputs, so an instance may not name a file outside its own folder.
        let inside =
            Path::new(name).components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
        set.background =
            Some(input.path.with_file_name("").join(name)).filter(|path| inside && path.is_file());
        set.warnings.extend(set.background.is_none().then(|| {
            format!("its background {} is not in its folder, and is left out", crate::error::quoted(name))
        }));
    }
    Ok(Unfitted { set, space: Space::Pixels(Some(frame)) })
}
