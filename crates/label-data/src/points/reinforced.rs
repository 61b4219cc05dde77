//! Reinforced Labels' instances. Their y is up.

use super::fit::Unfitted;
use super::{PointSet, json};
use crate::readers::{Read, Reader};
use crate::{Error, Identity, Input};
use glam::{DVec2, dvec2};
use label_env::Point;
use label_table::quoted;
use serde_json::Value;
use std::path::{Component, Path, PathBuf};

pub(crate) const READER: Reader = Reader { name: "Reinforced Labels", recognises, read: Read::Points(read) };

fn recognises(input: &Input) -> bool {
    json::holds(input, |file| file["screen"].is_object())
}

fn read(input: &Input) -> Result<Unfitted, Error> {
    let file = input.document()?;
    let Some(frame) = frame(&file["screen"]["size"]) else {
        return Err(Error::at(input.path, "screen.size", "it needs a width and a height of at least 1"));
    };
    let Some(labels) = file["labels"]["definition"].as_object() else {
        return Err(Error::at(input.path, "labels.definition", "it must be an object"));
    };
    let mut labels: Vec<_> = labels.iter().collect();
    labels.sort_by_key(|(name, _)| name.parse::<u64>().ok());
    let mut set = PointSet { sized: true, ..PointSet::default() };
    for (name, label) in labels {
        let pair = |key: &str| {
            json::pair(&label[key]).ok_or_else(|| {
                Error::at(input.path, format!("label {name}"), format!("its `{key}` must be two numbers"))
            })
        };
        let anchor = pair("anchor")?;
        let point = Point::new([anchor.x, frame.y - anchor.y], pair("size")?);
        let text = json::text(&label["text"]).unwrap_or_else(|| name.clone());
        set.push(point, Identity { name: name.clone(), text, team: String::new() }, anchor);
    }
    if let Some(name) = file["screen"]["background"]["file"].as_str() {
        set.background = background(input.path, name);
        if set.background.is_none() {
            set.warnings
                .push(format!("its background {} is not in its folder, and is left out", quoted(name)));
        }
    }
    input.labelling.apply_alone(&mut set.identities, input.path)?;
    json::check_texts(&set, input)?;
    Ok(Unfitted { set, frame: Some(frame) })
}

fn frame(size: &Value) -> Option<DVec2> {
    let side = |name: &str| size[name].as_f64().filter(|side| (1.0..=1e9).contains(side));
    Some(dvec2(side("width")?, side("height")?))
}

/// The picture is copied into outputs, so an instance may not name a file outside its own folder.
fn background(instance: &Path, name: &str) -> Option<PathBuf> {
    let inside =
        Path::new(name).components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
    let path = instance.with_file_name("").join(name);
    (inside && path.is_file()).then_some(path)
}
