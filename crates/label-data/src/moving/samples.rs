//! What a reader finds: who was where and when, in any order.

use super::descriptions::{Description, Descriptions};
use super::names::Names;
use crate::projection::Projection;
use crate::roles::{Part, Table};
use crate::{Error, Form, Identity, Input, Values};
use glam::{DVec2, Vec2};
use std::path::Path;

/// One object at one time.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub scene: u32,
    pub object: u32,
    /// A frame's number or a time in seconds, as [`Ticks`] says.
    pub tick: f64,
    /// In metres; of a box, its centre in pixels.
    pub position: DVec2,
    /// Of a box.
    pub size: Vec2,
    /// Where it stands in the file, if the format has lines.
    pub line: Option<u64>,
}

impl Sample {
    pub fn error(&self, path: &Path, cause: String) -> Error {
        Error::on_line(path, self.line, cause)
    }
}

/// What a sample's tick counts.
#[derive(Clone, Copy)]
pub(super) enum Ticks {
    /// Frames, at this many a second.
    Frames(f64),
    Seconds,
}

impl Ticks {
    pub fn seconds(self, tick: f64) -> f64 {
        match self {
            Self::Frames(rate) => tick / rate,
            Self::Seconds => tick,
        }
    }
}

/// What happens where an object is missing for a while.
#[derive(Clone, Copy)]
pub(super) enum Gaps {
    /// Its track ends at the first frame that lacks it.
    Kept,
    /// Its track goes on across this many seconds, or across a few of its usual steps if that is longer.
    Bridged(f64),
}

/// All that a reader found in a file.
pub(crate) struct Samples {
    pub(super) form: Form,
    pub(super) ticks: Ticks,
    pub(super) gaps: Gaps,
    /// The frame's size, for boxes.
    pub(super) frame: Option<Vec2>,
    pub(super) all: Vec<Sample>,
    pub(super) scenes: Names,
    pub(super) objects: Names,
    pub(super) warnings: Vec<String>,
    pub(super) descriptions: Descriptions,
    /// Whether the reader has applied the user's labelling, with values of its own.
    pub(super) is_labelled: bool,
    pub(super) has_time_column: bool,
    /// Which column played which role, if it is a table with names.
    pub(super) columns: String,
    /// Whether its times were written as dates.
    pub(super) is_dated: bool,
    /// How its positions were made from longitudes and latitudes, if they were.
    pub(super) projection: Option<Projection>,
}

impl Samples {
    pub(super) fn new(form: Form, ticks: Ticks) -> Self {
        Self {
            form,
            ticks,
            gaps: Gaps::Bridged(1.0),
            frame: None,
            all: Vec::new(),
            scenes: Names::default(),
            objects: Names::default(),
            warnings: Vec::new(),
            descriptions: Descriptions::default(),
            is_labelled: false,
            has_time_column: false,
            columns: String::new(),
            is_dated: false,
            projection: None,
        }
    }

    /// Adds a position on the ground. `scene` is empty where the input has none.
    pub(super) fn push(
        &mut self,
        scene: &str,
        object: &str,
        tick: f64,
        position: DVec2,
        line: Option<u64>,
    ) -> Sample {
        let scene = self.scenes.number(scene);
        let object = self.objects.number(object);
        let sample = Sample { scene, object, tick, position, size: Vec2::ZERO, line };
        self.all.push(sample);
        sample
    }

    /// Describes the object of `sample` at its time, as the user's labelling makes it of `values`.
    pub(super) fn describe(
        &mut self,
        sample: Sample,
        mut description: Description,
        values: &impl Values,
        input: &Input,
    ) -> Result<(), Error> {
        if input.labelling.describes() {
            let name = self.objects.name(sample.object).into();
            let own = Identity { name, text: description.text, team: description.team };
            let labelled = input.labelling.apply(own, values);
            let Identity { text, team, .. } =
                labelled.map_err(|error| sample.error(input.path, error.to_string()))?;
            description = Description { text, team, ..description };
            self.descriptions.follows_teams = !input.labelling.teams.is_empty();
        }
        self.is_labelled = true;
        self.descriptions.add(sample, description);
        Ok(())
    }

    /// Turns positions that are longitudes and latitudes into metres.
    pub(super) fn project(&mut self) {
        let projection = Projection::among(self.all.iter().map(|sample| sample.position));
        for sample in &mut self.all {
            sample.position = projection.to_metres(sample.position);
        }
        let DVec2 { x, y } = projection.centre;
        self.warnings
            .push(format!("positions become metres east (x) and north (z) of longitude {x}, latitude {y}"));
        self.projection = Some(projection);
    }

    /// Notes which columns of `table` were read, and warns of those that were guessed.
    pub(super) fn account_for(&mut self, table: &Table, parts: &[Part]) {
        self.warnings.extend(table.guesses(parts));
        self.columns = table.account(parts);
    }

    pub(super) fn are_boxes(&self) -> bool {
        self.frame.is_some()
    }

    /// Whether the frames that have samples usually lie apart, as those of a tracker that ran on every fifth.
    /// A single step shows no habit.
    pub(super) fn skips_frames(&self) -> bool {
        let mut frames: Vec<f64> = self.all.iter().map(|sample| sample.tick).collect();
        frames.sort_by(f64::total_cmp);
        frames.dedup();
        let steps: Vec<f64> = frames.array_windows().map(|[a, b]| b - a).collect();
        steps.len() > 1 && median(steps).is_some_and(|step| step > 1.0)
    }

    /// Puts each object's samples together, in order of time. Samples of one tick keep their order.
    pub(super) fn sort(&mut self) {
        let order = |a: &Sample, b: &Sample| {
            (a.scene, a.object).cmp(&(b.scene, b.object)).then(a.tick.total_cmp(&b.tick))
        };
        // Sorting asks for half as much memory again, even where it has nothing to do.
        if !self.all.is_sorted_by(|a, b| order(a, b).is_le()) {
            self.all.sort_by(order);
        }
    }

    /// Each two samples of one object that follow one another, once sorted.
    pub(super) fn steps(&self) -> impl Iterator<Item = &[Sample; 2]> {
        self.all.array_windows().filter(|[a, b]| (a.scene, a.object) == (b.scene, b.object))
    }

    /// The ticks between an object's samples, once sorted: the mean of those near the median, which evens out
    /// a clock that rounds.
    pub(super) fn usual_step(&self) -> Option<f64> {
        let steps = || self.steps().map(|[a, b]| b.tick - a.tick).filter(|&step| step > 0.0);
        let middle = median(steps().collect())?;
        let mut sum = 0.0;
        let mut count = 0.0;
        for step in steps().filter(|step| (0.6 * middle..=1.5 * middle).contains(step)) {
            sum += step;
            count += 1.0;
        }
        Some(sum / count)
    }
}

/// Infinite if there are no samples.
pub(super) fn first_tick(samples: &[Sample]) -> f64 {
    samples.iter().map(|sample| sample.tick).fold(f64::INFINITY, f64::min)
}

pub(super) fn median(mut values: Vec<f64>) -> Option<f64> {
    let middle = values.len().checked_sub(1)? / 2;
    let (_, median, _) = values.select_nth_unstable_by(middle, f64::total_cmp);
    Some(*median)
}
