//! The objects of a stream, which are forgotten soon after they have gone.

use super::boxes::GivenBox;
use super::line::Line;
use crate::moving::tracks::table::Attributes;
use crate::{Error, Identity, Labelling, Tracker};
use glam::Vec2;
use label_env::{Rect, TrackedBox};
use label_table::quoted;
use serde_json::Value;
use std::collections::{HashMap, HashSet};

/// Seconds by which an object outlasts its label in the placer.
const GRACE: f64 = 1.0;

/// One object in one frame.
pub(super) struct Sighting {
    /// Its id, as it goes back.
    pub id: Value,
    /// Its box, whose label has no size yet.
    pub tracked: TrackedBox,
    pub identity: Identity,
    /// As its box states it.
    pub label_size: Option<Vec2>,
}

/// What holds until a box says otherwise.
struct Object {
    /// The placer's id for it.
    number: u64,
    text: String,
    label_size: Option<Vec2>,
    seen: f64,
}

pub(super) struct Objects<'a> {
    labelling: &'a Labelling,
    memory: f64,
    by_name: HashMap<String, Object>,
    count: u64,
    tracker: Tracker,
}

impl<'a> Objects<'a> {
    /// For a placer that remembers a label for `memory` seconds.
    pub fn new(labelling: &'a Labelling, memory: f32) -> Self {
        let memory = f64::from(memory) + GRACE;
        Self { labelling, memory, by_name: HashMap::new(), count: 0, tracker: Tracker::default() }
    }

    /// The boxes that are kept, in their order.
    pub fn follow(
        &mut self,
        line: &Line,
        seconds: f64,
        boxes: Vec<GivenBox>,
    ) -> Result<Vec<Sighting>, Error> {
        let untracked: Vec<Rect> =
            boxes.iter().filter(|given| given.id.is_none()).map(|given| given.rect).collect();
        let mut found = self.tracker.identify(seconds, &untracked).into_iter();
        let mut names = HashSet::new();
        let mut sightings = Vec::new();
        for (index, GivenBox { id, rect, attributes, is_kept }) in boxes.into_iter().enumerate() {
            let (name, id) = id.unwrap_or_else(|| made_id(found.next().unwrap_or_default()));
            if !names.insert(name.clone()) {
                return Err(line.error_in_box(index, format!("the `id` {} comes twice", quoted(&name))));
            }
            if is_kept {
                let sighting = self.see(name, id, rect, attributes, seconds);
                sightings.push(sighting.map_err(|error| line.error_in_box(index, error))?);
            }
        }
        self.by_name.retain(|_, object| seconds - object.seen <= self.memory);
        Ok(sightings)
    }

    fn see(
        &mut self,
        name: String,
        id: Value,
        rect: Rect,
        Attributes { description, class, cells }: Attributes,
        seconds: f64,
    ) -> Result<Sighting, crate::TemplateError> {
        let object = self.by_name.entry(name.clone()).or_insert_with(|| {
            self.count += 1;
            Object { number: self.count, text: String::new(), label_size: None, seen: seconds }
        });
        object.seen = seconds;
        object.label_size = description.label_size.or(object.label_size);
        if !description.text.is_empty() {
            object.text = description.text;
        }
        let is_called_by_class = object.text.is_empty() && !class.is_empty();
        let text = if is_called_by_class { format!("{class} {name}") } else { object.text.clone() };
        Ok(Sighting {
            id,
            tracked: TrackedBox {
                id: object.number,
                rect,
                label_size: Vec2::ZERO,
                priority: description.priority,
            },
            identity: self.labelling.apply(Identity { name, text, team: description.team }, &cells)?,
            label_size: object.label_size,
        })
    }
}

/// The id of a box that has none. It is no plain number, as a later line may bring that.
fn made_id(track: u64) -> (String, Value) {
    let name = format!("new {track}");
    (name.clone(), name.into())
}
