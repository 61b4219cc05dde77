//! What the named formats have in common: boxes by frame, each of a class, and rows that are no objects.

use super::boxes::{Bounds, Boxes, Found, Origin};
use super::sift::sift;
use crate::moving::descriptions::Description;
use crate::moving::names::Names;
use crate::moving::samples::{Gaps, Samples, Ticks};
use crate::{Error, Form, Input, Values};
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
    pub verdict: Verdict,
    pub bounds: Bounds,
    pub line: Option<u64>,
}

/// What a detector says of a box, where the format has it.
#[derive(Clone, Copy, Default)]
pub(super) struct Verdict {
    pub class_id: Option<i32>,
    pub confidence: Option<f32>,
}

/// The values of a sighting.
struct Said<'a> {
    class: &'a str,
    verdict: Verdict,
}

impl Values for Said<'_> {
    fn text(&self, name: &str) -> Option<String> {
        match name {
            "class" if !self.class.is_empty() => Some(self.class.into()),
            "class" | "class_id" => self.verdict.class_id.map(|id| id.to_string()),
            "confidence" => self.verdict.confidence.map(|confidence| confidence.to_string()),
            _ => None,
        }
    }
}

#[derive(Default)]
pub(super) struct Sightings {
    boxes: Boxes,
    classes: Names,
    /// Of each box, its number among `classes` and its verdict.
    said: Vec<(u32, Verdict)>,
    pub warnings: Vec<String>,
}

impl Sightings {
    pub fn push(
        &mut self,
        Sighting { scene, frame, id, class, verdict, bounds, line }: Sighting,
        input: &Input,
    ) {
        let id = id.filter(|&id| id != NO_ID).map(|id| id.to_string());
        let said = Said { class, verdict };
        self.boxes.push(Found {
            scene,
            id: id.as_deref(),
            tick: frame as f64,
            bounds,
            line,
            class: &said.text("class").unwrap_or_default(),
            is_weak: input.labelling.filter.finds_weak(&said),
        });
        self.said.push((self.classes.number(class), verdict));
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
        let said = |origin: Origin| {
            let (class, of_class) = self.said[origin.of_class];
            let verdict = Verdict { class_id: of_class.class_id, ..self.said[origin.own].1 };
            Said { class: self.classes.name(class), verdict }
        };
        self.boxes.warnings = self.warnings;
        let (mut samples, origins) = self.boxes.into_samples(input, form, Ticks::Frames(rate), frame)?;
        if !samples.skips_frames() {
            samples.gaps = Gaps::Kept;
        }
        let all_said = || origins.iter().copied().map(said);
        let mut known = vec!["class", "class_id", "confidence"];
        known.retain(|name| origins.is_empty() || all_said().any(|said| said.text(name).is_some()));
        input.labelling.check(&known, input.path)?;
        let rows = all_said().map(|said| (Description::default(), said.class, said));
        sift(&mut samples, rows, |_| true, input)?;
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
