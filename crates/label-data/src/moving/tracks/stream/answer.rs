//! The lines that go back.

use super::line::Record;
use super::objects::Sighting;
use crate::Error;
use label_env::BoxLabel;
use serde::Serialize;
use serde_json::Value;
use std::collections::VecDeque;
use std::io::{self, Write};
use std::path::Path;

/// A line that waits for its labels.
pub(super) struct Question {
    pub fields: Record,
    pub sightings: Vec<Sighting>,
}

pub(super) struct Answers<W> {
    output: W,
    waiting: VecDeque<Question>,
}

#[derive(Serialize)]
struct Answer<'a> {
    #[serde(flatten)]
    fields: &'a Record,
    labels: Vec<Label<'a>>,
}

#[derive(Serialize)]
struct Label<'a> {
    id: &'a Value,
    x: f64,
    y: f64,
    w: f64,
    h: f64,
    opacity: f64,
    leader: [f64; 2],
    text: &'a str,
}

impl<W: Write> Answers<W> {
    pub fn new(output: W) -> Self {
        Self { output, waiting: VecDeque::new() }
    }

    pub fn ask(&mut self, mut question: Question) {
        question.fields.remove("labels");
        self.waiting.push_back(question);
    }

    /// Answers the oldest question with `labels`, which are sorted by id.
    pub fn give(&mut self, labels: &[BoxLabel]) -> Result<(), Error> {
        let Some(Question { fields, sightings }) = self.waiting.pop_front() else { return Ok(()) };
        let label_of = |sighting| Label::find(sighting, labels);
        let answer = Answer { fields: &fields, labels: sightings.iter().filter_map(label_of).collect() };
        self.write(&answer).map_err(Error::io("write", Path::new("the answers")))
    }

    fn write(&mut self, answer: &Answer) -> io::Result<()> {
        let mut line = serde_json::to_vec(answer)?;
        line.push(b'\n');
        self.output.write_all(&line)?;
        self.output.flush()
    }
}

impl<'a> Label<'a> {
    fn find(sighting: &'a Sighting, labels: &[BoxLabel]) -> Option<Self> {
        let label = labels[labels.binary_search_by_key(&sighting.tracked.id, |label| label.id).ok()?];
        let [x, y] = label.rect.min().to_array().map(rounded);
        let [w, h] = label.rect.size().to_array().map(rounded);
        let leader = label.leader().0.to_array().map(rounded);
        let text = sighting.identity.shown();
        Some(Self { id: &sighting.id, x, y, w, h, opacity: rounded(label.opacity), leader, text })
    }
}

/// To three decimals. Adding zero turns -0 into 0.
fn rounded(number: f32) -> f64 {
    (f64::from(number) * 1e3).round() / 1e3 + 0.0
}
