//! What the named formats have in common: boxes by frame, each of a class, and rows that are no objects.

use super::boxes::{Bounds, Boxes};
use crate::moving::descriptions::Description;
use crate::moving::names::Names;
use crate::moving::samples::{Gaps, Samples, Ticks};
use crate::{Error, Form, Input};
use glam::Vec2;

/// What trackers write for no id.
const NO_ID: i64 = -1;

/// One object in one frame.
pub(super) struct Sighting<'a> {
    /// Empty where the input has none.
    pub scene: &'a str,
    pub frame: i64,
    pub id: Option<i64>,
    /// Empty where it has no name.
    pub class: &'a str,
    pub bounds: Bounds,
    pub line: Option<u64>,
}

#[derive(Default)]
pub(super) struct Sightings {
    boxes: Boxes,
    classes: Names,
    class_of_each: Vec<u32>,
    pub warnings: Vec<String>,
}

impl Sightings {
    pub fn push(&mut self, Sighting { scene, frame, id, class, bounds, line }: Sighting) {
        let id = id.filter(|&id| id != NO_ID).map(|id| id.to_string());
        self.boxes.push(scene, id.as_deref(), frame as f64, bounds, line);
        self.class_of_each.push(self.classes.number(class));
    }

    /// Each label says its object's class and id. `frame` is its size, if the file states it.
    pub fn into_samples(
        mut self,
        input: &Input,
        form: Form,
        rate: f64,
        frame: Option<Vec2>,
    ) -> Result<Samples, Error> {
        if self.boxes.is_empty() {
            let causes = [vec!["it holds no boxes".into()], self.warnings].concat();
            return Err(Error::content(input.path, causes.join("; ")));
        }
        self.boxes.warnings = self.warnings;
        let mut samples = self.boxes.into_samples(input, form, Ticks::Frames(rate), frame)?;
        if !samples.skips_frames() {
            samples.gaps = Gaps::Kept;
        }
        for (&sample, class) in samples.all.iter().zip(self.class_of_each) {
            let class = self.classes.name(class);
            if !class.is_empty() {
                let text = format!("{class} {}", samples.objects.name(sample.object));
                samples.descriptions.add(sample, Description { text, ..Description::default() });
            }
        }
        Ok(samples)
    }

    /// The user's frame rate, or else the `usual` one of a dataset, with a warning.
    pub fn rate_or(&mut self, input: &Input, usual: f64) -> f64 {
        input.reading.rate().unwrap_or_else(|| {
            let warning = format!("the file gives no frame rate, so its form's usual {usual} a second is assumed; set it with --fps");
            self.warnings.push(warning);
            usual
        })
    }
}

/// A count of the rows that a format marks as no objects, for one reason.
#[derive(Default)]
pub(super) struct LeftOut {
    count: usize,
    first_line: Option<u64>,
}

impl LeftOut {
    pub fn add(&mut self, line: u64) {
        self.count += 1;
        self.first_line.get_or_insert(line);
    }

    /// `reason` follows "left out".
    pub fn warning(&self, reason: &str) -> Option<String> {
        let line = self.first_line?;
        Some(match self.count {
            1 => format!("1 row, on line {line}, is left out {reason}"),
            count => format!("{count} rows, the first on line {line}, are left out {reason}"),
        })
    }
}
