//! CVAT's XML 1.1: a `track` of shapes for each object of a video, or an `image` of shapes for each frame.

use super::boxes::Bounds;
use super::classed::{LeftOut, Sighting, Sightings, Verdict};
use crate::moving::rate::rate_or_usual;
use crate::moving::samples::Samples;
use crate::readers::{Read, Reader};
use crate::skipped::Skipped;
use crate::{Error, Form, Input};
use glam::{DVec2, Vec2, dvec2};
use label_table::xml::{Element, walk};
use label_table::{MAX_TEXT, quoted};
use std::collections::HashMap;
use std::path::Path;

pub(crate) const READER: Reader = Reader { name: "CVAT", recognises, read: Read::Moving(read) };

/// No other XML is read, so this says what is wrong with any.
fn recognises(input: &Input) -> bool {
    let text = input.text.trim_start();
    ["<?xml", "<!DOCTYPE", "<!--", "<annotations"].iter().any(|start| text.starts_with(start))
}

fn read(input: &Input) -> Result<Samples, Error> {
    let mut found = Found::default();
    walk(&input.text, input.path, |element, around| found.visit(element, around, input))?;
    let Found { mut sightings, skipped, outside, other_shapes, frame, .. } = found;
    sightings.warnings.extend(skipped.warning()?);
    sightings.warnings.extend(outside.warning("as outside, which ends a track"));
    sightings.warnings.extend(other_shapes.warning("as shapes other than boxes"));
    let rate = rate_or_usual(input.reading.rate(), &mut sightings.warnings);
    let frame = Some(frame).filter(|size| size.min_element() > 0.0);
    sightings.into_samples(input, Form::Cvat, rate, frame)
}

#[derive(Default)]
struct Found {
    sightings: Sightings,
    skipped: Skipped,
    outside: LeftOut,
    other_shapes: LeftOut,
    /// The largest width and height that are stated.
    frame: Vec2,
    tasks: Tasks,
}

/// In a project's export, frame numbers run on from task to task of one subset.
#[derive(Default)]
struct Tasks {
    /// By id, the number that was added to its frames.
    offsets: HashMap<String, i64>,
    /// By subset, the offset of its next task.
    ends: HashMap<String, i64>,
    /// What has been read of the task that is being described.
    facts: HashMap<String, String>,
}

impl Tasks {
    fn close(&mut self) {
        let facts = std::mem::take(&mut self.facts);
        let text = |name: &str| facts.get(name).map_or("", |text| text.trim());
        let number = |text: &str| text.parse::<u32>().ok().map(i64::from);
        let step = text("frame_filter").strip_prefix("step=").and_then(number).unwrap_or(1);
        let frames = step.saturating_mul(number(text("size")).unwrap_or(0));
        let end = self.ends.entry(text("subset").into()).or_default();
        self.offsets.insert(text("id").into(), *end);
        *end = end.saturating_add(frames).saturating_add(number(text("start_frame")).unwrap_or(0));
    }
}

impl Found {
    fn visit(&mut self, element: &Element, around: &[Element], input: &Input) -> Result<(), Error> {
        if around.first().unwrap_or(element).name != "annotations" {
            return Err(Error::content(input.path, "it is XML, but not CVAT's annotations"));
        }
        let side = |text: Option<&str>| {
            let side = text.and_then(|text| text.trim().parse().ok());
            side.filter(|side| (1.0..1e6).contains(side)).unwrap_or(0.0)
        };
        let Some(parent) = around.last() else { return Ok(()) };
        match (parent.name, element.name) {
            ("original_size", "width") => self.frame.x = self.frame.x.max(side(Some(&element.text))),
            ("original_size", "height") => self.frame.y = self.frame.y.max(side(Some(&element.text))),
            ("task", name) => _ = self.tasks.facts.insert(name.into(), element.text.clone()),
            ("tasks", "task") => self.tasks.close(),
            ("annotations", "image") => {
                let size = Vec2::new(side(element.attribute("width")), side(element.attribute("height")));
                self.frame = self.frame.max(size);
            }
            ("track", _) if element.attribute("outside") == Some("1") => self.outside.add(element.line),
            ("track" | "image", "box") => self.add_box(element, parent, input)?,
            ("track" | "image", _) => self.other_shapes.add(element.line),
            _ => {}
        }
        Ok(())
    }

    fn add_box(&mut self, shape: &Element, parent: &Element, input: &Input) -> Result<(), Error> {
        let path = input.path;
        let refusal = |cause: &str| Error::on_line(path, Some(shape.line), cause);
        let corner = |x, y| Ok::<_, Error>(dvec2(number(shape, x, path)?, number(shape, y, path)?));
        let near = corner("xtl", "ytl")?;
        let size = corner("xbr", "ybr")? - near;
        let degrees = shape.attribute("rotation").map_or(Ok(0.0), |_| number(shape, "rotation", path))?;
        if !(size.is_finite() && degrees.is_finite() && size.min_element() >= 0.0) {
            self.skipped.skip(refusal("the box has a size below zero, or none"));
            return Ok(());
        }
        let class = shape.attribute("label").or(parent.attribute("label")).unwrap_or("");
        let scene = parent.attribute("task_id").unwrap_or("");
        if class.len().max(scene.len()) > MAX_TEXT {
            return Err(refusal(&format!("a name is longer than the limit of {MAX_TEXT} bytes")));
        }
        // A track's id is its object's, and an image's is its frame.
        let parent_id = number(parent, "id", path)? as i64;
        let is_track = parent.name == "track";
        let frame = if is_track { number(shape, "frame", path)? as i64 } else { parent_id };
        self.sightings.push(
            Sighting {
                scene,
                frame: frame.saturating_sub(self.tasks.offsets.get(scene).copied().unwrap_or(0)),
                id: is_track.then_some(parent_id),
                class,
                verdict: Verdict::default(),
                bounds: Bounds { centre: near + size / 2.0, size: turned(size, degrees).as_vec2() },
                line: Some(shape.line),
            },
            input,
        );
        self.skipped.keep();
        Ok(())
    }
}

/// The size of the upright box around one that is turned.
fn turned(size: DVec2, degrees: f64) -> DVec2 {
    let turn = DVec2::from_angle(degrees.to_radians()).abs();
    dvec2(size.x * turn.x + size.y * turn.y, size.x * turn.y + size.y * turn.x)
}

fn number(element: &Element, name: &str, path: &Path) -> Result<f64, Error> {
    let refusal = |cause| Error::on_line(path, Some(element.line), cause);
    let text =
        element.attribute(name).ok_or_else(|| refusal(format!("a `{}` has no `{name}`", element.name)))?;
    text.trim().parse().map_err(|_| refusal(format!("{} is not a number, as `{name}` must be", quoted(text))))
}
