use serde::ser::{Serialize, SerializeMap, Serializer};
use std::time::Duration;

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
}

impl Report {
    /// A report of figures, each given by its name, value and decimals.
    pub fn new(subject: Subject, name: &str, figures: Vec<(&'static str, f64, usize)>) -> Self {
        let figures = figures.into_iter().map(|(name, value, decimals)| Figure { name, value, decimals });
        Self { subject, name: name.into(), policy: None, figures: figures.collect(), parts: Vec::new() }
    }

    /// Adds the time that placing took, as `us_per_frame`.
    pub fn timed(mut self, placing: Duration, frames: usize) -> Self {
        let value = placing.as_secs_f64() * 1e6 / frames.max(1) as f64;
        self.figures.push(Figure { name: "us_per_frame", value, decimals: 1 });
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
        if !self.parts.is_empty() {
            map.serialize_entry("scenes", &self.parts)?;
        }
        map.end()
    }
}
