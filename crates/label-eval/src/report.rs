use crate::bootstrap::{Draws, Sums, ratio};
use serde::ser::{Serialize, SerializeMap, Serializer};
use std::time::Duration;

const TIME: &str = "us_per_frame";

/// One measured number. `docs/results.md` defines each.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Figure {
    /// Such as `occ`.
    pub name: &'static str,
    /// What was measured.
    pub value: f64,
    /// How many decimals are worth showing.
    pub decimals: usize,
    /// Where it would lie on other such scenes, at 95%; none for too few scenes, and for a time.
    pub interval: Option<[f64; 2]>,
    /// How it compares with a baseline's, once [`Report::compare`] has been called.
    pub against: Option<Comparison>,
}

/// A figure over a baseline's, on the same scenes.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// Infinite if only the baseline's is zero, which JSON writes as null.
    pub ratio: f64,
    /// Its least value at 95%; none for too few scenes.
    pub low: Option<f64>,
    /// Its greatest.
    pub high: Option<f64>,
}

impl Figure {
    fn new((name, value, decimals): (&'static str, f64, usize)) -> Self {
        Self { name, value, decimals, interval: None, against: None }
    }
}

/// What a report is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    /// A method, on all that it was given.
    Method,
    /// One scene.
    Scene,
    /// The charts with one number of points.
    Size,
}

impl Subject {
    /// Its key in JSON.
    pub fn key(self) -> &'static str {
        match self {
            Self::Method => "method",
            Self::Scene => "scene",
            Self::Size => "size",
        }
    }
}

/// The figures of one method, or of a part of its input. It serialises as `evaluate --json` prints it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// What it is about.
    pub subject: Subject,
    /// Which method, scene or size.
    pub name: String,
    /// Which policy, for a learned method.
    pub policy: Option<String>,
    /// In the order of a table's columns.
    pub figures: Vec<Figure>,
    /// The same by scene or size, if that was asked for.
    pub parts: Vec<Report>,
    draws: Draws,
}

impl Report {
    /// A report of figures, each given by its name, value and decimals.
    pub fn new(subject: Subject, name: &str, figures: Vec<(&'static str, f64, usize)>) -> Self {
        let figures = figures.into_iter().map(Figure::new).collect();
        Self { subject, name: name.into(), policy: None, figures, parts: Vec::new(), draws: Draws::default() }
    }

    /// That of the method `name` over `scenes`, with intervals.
    pub(crate) fn of_method<S: Sums>(name: &str, scenes: &[S], parts: Vec<Self>) -> Self {
        let mut report =
            Self { parts, draws: Draws::of(scenes), ..Self::new(Subject::Method, name, S::of(scenes)) };
        for (index, figure) in report.figures.iter_mut().enumerate() {
            figure.interval = report.draws.interval(index);
        }
        report
    }

    /// Compares each figure but the time with that of `baseline`, which was measured on the same scenes.
    pub fn compare(&mut self, baseline: &Self) {
        for (index, (ours, theirs)) in self.figures.iter_mut().zip(&baseline.figures).enumerate() {
            let (low, high) = self.draws.interval_against(&baseline.draws, index).map(Into::into).unzip();
            let comparison = Comparison { ratio: ratio(ours.value, theirs.value), low, high };
            ours.against = (ours.name == theirs.name && ours.name != TIME).then_some(comparison);
        }
    }

    /// How many scenes or charts its intervals rest on.
    pub fn scenes(&self) -> usize {
        self.draws.scenes()
    }

    /// Adds the time that placing took, as `us_per_frame`.
    pub fn timed(mut self, placing: Duration, frames: usize) -> Self {
        let value = placing.as_secs_f64() * 1e6 / frames.max(1) as f64;
        self.figures.push(Figure::new((TIME, value, 1)));
        self
    }

    /// The value of the figure `name`.
    pub fn figure(&self, name: &str) -> Option<f64> {
        self.figures.iter().find(|figure| figure.name == name).map(|figure| figure.value)
    }
}

impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry(self.subject.key(), &self.name)?;
        if let Some(policy) = &self.policy {
            map.serialize_entry("policy", policy)?;
        }
        for &Figure { name, value, .. } in &self.figures {
            let is_count = value.fract() == 0.0 && value.abs() < 1e15;
            if is_count {
                map.serialize_entry(name, &(value as i64))?;
            } else {
                map.serialize_entry(name, &value)?;
            }
        }
        if self.figures.iter().any(|figure| figure.interval.is_some()) {
            map.serialize_entry("intervals", &ByFigure(&self.figures, |figure| figure.interval))?;
        }
        if self.figures.iter().any(|figure| figure.against.is_some()) {
            map.serialize_entry("against", &ByFigure(&self.figures, |figure| figure.against))?;
        }
        if !self.parts.is_empty() {
            map.serialize_entry("scenes", &self.parts)?;
        }
        map.end()
    }
}

/// Something of each figure that has it, by the figure's name.
struct ByFigure<'a, T>(&'a [Figure], fn(&Figure) -> Option<T>);

impl<T: Serialize> Serialize for ByFigure<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().filter_map(|figure| Some((figure.name, self.1(figure)?))))
    }
}
