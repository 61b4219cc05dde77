use crate::model::Model;
use crate::{Detection, Error, Image};
use glam::{Vec2, vec2};
use label_env::Rect;
use std::path::Path;

/// A weaker detection of the same class that overlaps a stronger one by more than this is dropped.
const SAME_THING: f32 = 0.45;
const MOST: usize = 300;

/// A YOLO detector from an ONNX file.
pub struct Yolo {
    model: Model,
    names: Vec<String>,
    confidence: f32,
}

/// The three ways in which exporters lay out their boxes.
#[derive(Clone, Copy, Debug, PartialEq)]
enum OutputFormat {
    /// `[1, 4 + classes, boxes]` of centre, size and scores: YOLOv8, v9 and 11.
    Columns,
    /// `[1, boxes, 5 + classes]` of centre, size, objectness and scores: YOLOv5 and v7.
    Rows,
    /// `[1, boxes, 6]` of corners, score and class: YOLOv10, and exports with suppression inside.
    Final,
}

/// A model's first output, as a table with a row of fields for each box.
struct Predictions {
    format: OutputFormat,
    boxes: usize,
    fields: usize,
    values: Vec<f32>,
}

/// A box before the weak and the repeated ones are dropped.
struct Candidate {
    rect: Rect,
    class: usize,
    score: f32,
}

impl Yolo {
    /// Opens a model. Detections with a score under `confidence` are dropped.
    pub fn open(path: &Path, confidence: f32) -> Result<Self, Error> {
        let model = Model::open(path, 640)?;
        let names = class_names(model.inner.metadata().get("names").unwrap_or(""));
        Ok(Self { model, names, confidence })
    }

    pub(crate) fn detect(&self, image: &Image) -> Result<Vec<Detection>, Error> {
        let [width, height] = self.model.size;
        let scale = (vec2(width as f32, height as f32) / image.size()).min_element();
        let fitted = (image.size() * scale).max(Vec2::ONE);
        let (shape, values) = self.model.run(&image.resized([fitted.x as usize, fitted.y as usize]))?;
        let predictions = Predictions::new(&shape, values).ok_or_else(|| {
            let known = "[1, 4 + classes, boxes], [1, boxes, 5 + classes] or [1, boxes, 6]";
            let cause = format!("the model's output has the shape {shape:?}; YOLO's are {known}");
            Error::file(&self.model.path, cause)
        })?;
        let candidates = (0..predictions.boxes).map(|index| predictions.candidate(index, scale));
        let confident =
            candidates.filter(|found| found.score >= self.confidence && found.rect.max().is_finite());
        let kept = suppress_duplicates(confident.collect());
        Ok(kept.iter().map(|found| Detection { rect: found.rect, class: self.name(found.class) }).collect())
    }

    fn name(&self, class: usize) -> String {
        self.names.get(class).cloned().unwrap_or_else(|| format!("class {class}"))
    }
}

impl Predictions {
    /// None if the shape is not one of YOLO's.
    fn new(shape: &[usize], values: Vec<f32>) -> Option<Self> {
        let ends_in_class = |row: &[f32]| row[5].fract() == 0.0;
        match *shape {
            [1, boxes, 6] if boxes <= 1000 && values.chunks(6).all(ends_in_class) => {
                Some(Self { format: OutputFormat::Final, boxes, fields: 6, values })
            }
            [1, fields, boxes] if (5..boxes).contains(&fields) => {
                Some(Self { format: OutputFormat::Columns, boxes, fields, values })
            }
            [1, boxes, fields] if fields >= 6 => {
                Some(Self { format: OutputFormat::Rows, boxes, fields, values })
            }
            _ => None,
        }
    }

    fn field(&self, index: usize, field: usize) -> f32 {
        match self.format {
            OutputFormat::Columns => self.values[field * self.boxes + index],
            OutputFormat::Rows | OutputFormat::Final => self.values[index * self.fields + field],
        }
    }

    /// The box `index` in the pixels of the frame, which the model saw at `scale`.
    fn candidate(&self, index: usize, scale: f32) -> Candidate {
        let field = |field: usize| self.field(index, field);
        let first = vec2(field(0), field(1)) / scale;
        let second = vec2(field(2), field(3)) / scale;
        let centred = Rect { centre: first, half: second.abs() / 2.0 };
        match self.format {
            OutputFormat::Columns => likeliest(centred, (4..self.fields).map(field)),
            OutputFormat::Rows => {
                let best = likeliest(centred, (5..self.fields).map(field));
                Candidate { score: best.score * field(4), ..best }
            }
            OutputFormat::Final => {
                Candidate { rect: Rect::between(first, second), class: field(5) as usize, score: field(4) }
            }
        }
    }
}

/// `rect` as the class with the highest of `scores`; of equals, the first.
fn likeliest(rect: Rect, scores: impl Iterator<Item = f32>) -> Candidate {
    let mut best = Candidate { rect, class: 0, score: 0.0 };
    for (class, score) in scores.enumerate() {
        if score > best.score {
            best = Candidate { rect, class, score };
        }
    }
    best
}

/// Non-maximum suppression within each class, strongest first.
fn suppress_duplicates(mut candidates: Vec<Candidate>) -> Vec<Candidate> {
    candidates.sort_by(|a, b| b.score.total_cmp(&a.score));
    let mut kept: Vec<Candidate> = Vec::new();
    for candidate in candidates {
        let is_same = |other: &Candidate| {
            other.class == candidate.class && other.rect.intersection_over_union(&candidate.rect) > SAME_THING
        };
        if kept.len() < MOST && !kept.iter().any(is_same) {
            kept.push(candidate);
        }
    }
    kept
}

/// The quoted texts of the Python dictionary that Ultralytics stores: `{0: 'person', 1: "it's"}`.
fn class_names(mut text: &str) -> Vec<String> {
    let mut names = Vec::new();
    while let Some(start) = text.find(['\'', '"']) {
        let quote = &text[start..=start];
        let Some((name, rest)) = text[start + 1..].split_once(quote) else { break };
        names.push(name.to_owned());
        text = rest;
    }
    names
}
