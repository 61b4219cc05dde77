//! The ways in which exporters lay out their boxes.

use super::fit::Framing;
use super::metadata::{Metadata, Task};
use super::output::{Output, unknown_shape};
use super::suppress::{Candidate, Suppression};
use glam::{Vec2, vec2};
use label_env::Rect;

/// The overlap above which the `ultralytics` package takes two boxes for one thing.
const ULTRALYTICS_OVERLAP: f32 = 0.7;
/// The same, in the scripts of YOLOv5 and v7.
const V5_OVERLAP: f32 = 0.45;
/// With more rows than this, an output is YOLOv5's for one class, and not a list of final boxes.
const MOST_FINAL_ROWS: usize = 1000;
/// How far a quantised model's scores may lie outside 0 to 1.
const SCORE_SLACK: f32 = 0.05;

/// How a model sees a frame, and what its output means.
pub(super) struct Layout {
    pub framing: Framing,
    pub suppression: Suppression,
    order: Order,
    /// How many numbers a box has: four coordinates, its scores, and then what its task adds.
    fields: usize,
    coordinates: Coordinates,
    scores: Scores,
}

#[derive(Clone, Copy)]
enum Order {
    /// `[1, boxes, fields]`.
    Rows,
    /// `[1, fields, boxes]`.
    Columns,
}

#[derive(Clone, Copy)]
enum Coordinates {
    /// Two corners, in the input's pixels.
    Corners,
    /// Centre and size, in the input's pixels.
    Centred,
    /// Centre and size, with an angle in the last field.
    Oriented,
    /// Centre and size, in shares of the input.
    Normalised,
}

#[derive(Clone, Copy)]
enum Scores {
    /// One for each of this many classes.
    PerClass(usize),
    /// Objectness, and then one for each of this many classes.
    WithObjectness(usize),
    /// A score and the number of its class.
    Chosen,
}

impl Layout {
    /// The layout of a model that gave `sample`, or why it is not known.
    pub fn recognise(metadata: &Metadata, sample: &Output) -> Result<Self, String> {
        let Some(task) = metadata.task else { return Self::by_shape(sample) };
        Self::by_task(task, metadata, sample).ok_or_else(|| {
            let classes = metadata.names.len();
            let shape = sample.shape();
            format!("the model's output has the shape {shape:?}, unknown for its task and {classes} classes")
        })
    }

    /// Of an export of the `ultralytics` package.
    fn by_task(task: Task, metadata: &Metadata, sample: &Output) -> Option<Self> {
        let classes = metadata.names.len();
        if metadata.rt_detr || (task == Task::Detect && sample.is_normalised()) {
            return Self::rt_detr(classes, sample);
        }
        // Whether `fields` leave room, after the first `taken`, for just what the task adds.
        let fits = |fields: usize, taken: usize| match task {
            Task::Detect => fields == taken,
            Task::Oriented => fields == taken + 1,
            Task::Segment | Task::Pose => fields > taken,
        };
        let mut layout = if metadata.end_to_end || sample.ends_in_class() {
            fits(sample.columns, 6).then(|| Self::end_to_end(sample))?
        } else {
            (classes > 0 && fits(sample.rows, 4 + classes)).then(|| Self::v8(classes, sample))?
        };
        layout.framing = Framing::Letterbox;
        if task == Task::Oriented {
            layout.coordinates = Coordinates::Oriented;
            if let Suppression::Upright(overlap) = layout.suppression {
                layout.suppression = Suppression::Oriented(overlap);
            }
        }
        Some(layout)
    }

    /// Of a model that names no task.
    fn by_shape(sample: &Output) -> Result<Self, String> {
        if sample.is_normalised() {
            return Err("the model names no `task`, and its boxes are not in pixels".into());
        }
        if sample.rows <= MOST_FINAL_ROWS && sample.ends_in_class() {
            Ok(Self::end_to_end(sample))
        } else if (5..sample.columns).contains(&sample.rows) {
            Ok(Self::v8(sample.rows - 4, sample))
        } else if sample.columns >= 6 {
            Ok(Self::v5(sample))
        } else {
            Err(unknown_shape(&sample.shape()))
        }
    }

    fn v5(sample: &Output) -> Self {
        Self {
            framing: Framing::Corner,
            suppression: Suppression::Upright(V5_OVERLAP),
            order: Order::Rows,
            fields: sample.columns,
            coordinates: Coordinates::Centred,
            scores: Scores::WithObjectness(sample.columns - 5),
        }
    }

    fn v8(classes: usize, sample: &Output) -> Self {
        Self {
            framing: Framing::Corner,
            suppression: Suppression::Upright(ULTRALYTICS_OVERLAP),
            order: Order::Columns,
            fields: sample.rows,
            coordinates: Coordinates::Centred,
            scores: Scores::PerClass(classes),
        }
    }

    fn end_to_end(sample: &Output) -> Self {
        Self {
            framing: Framing::Corner,
            suppression: Suppression::None,
            order: Order::Rows,
            fields: sample.columns,
            coordinates: Coordinates::Corners,
            scores: Scores::Chosen,
        }
    }

    /// Newer exports choose each box's class, and older ones score every class.
    fn rt_detr(classes: usize, sample: &Output) -> Option<Self> {
        let scores = if sample.ends_in_class() {
            Scores::Chosen
        } else {
            (classes > 0 && sample.columns == 4 + classes).then_some(Scores::PerClass(classes))?
        };
        Some(Self {
            framing: Framing::Stretch,
            suppression: Suppression::None,
            order: Order::Rows,
            fields: sample.columns,
            coordinates: Coordinates::Normalised,
            scores,
        })
    }

    /// The finite boxes of `output`, in the pixels of an input of `size`.
    pub fn candidates(&self, output: &Output, size: Vec2) -> Result<Vec<Candidate>, String> {
        let (boxes, fields) = match self.order {
            Order::Rows => (output.rows, output.columns),
            Order::Columns => (output.columns, output.rows),
        };
        if fields != self.fields {
            return Err(format!("the model's output changed its shape to {:?}", output.shape()));
        }
        let mut candidates = Vec::new();
        let mut values = Vec::new();
        for index in 0..boxes {
            values.clear();
            values.extend((0..fields).map(|field| match self.order {
                Order::Rows => output.at(index, field),
                Order::Columns => output.at(field, index),
            }));
            candidates.push(self.candidate(&values, size)?);
        }
        candidates.retain(|found| found.bounds().max().is_finite());
        Ok(candidates)
    }

    fn candidate(&self, fields: &[f32], size: Vec2) -> Result<Candidate, String> {
        let first = vec2(fields[0], fields[1]);
        let second = vec2(fields[2], fields[3]);
        let rect = match self.coordinates {
            Coordinates::Corners => Rect::between(first, second),
            Coordinates::Centred | Coordinates::Oriented => Rect { centre: first, half: second.abs() / 2.0 },
            Coordinates::Normalised => Rect { centre: first * size, half: second.abs() * size / 2.0 },
        };
        let angle = match self.coordinates {
            Coordinates::Oriented => fields[fields.len() - 1],
            _ => 0.0,
        };
        let (class, score) = match self.scores {
            Scores::PerClass(classes) => likeliest(&fields[4..][..classes])?,
            Scores::WithObjectness(classes) => {
                let (class, score) = likeliest(&fields[5..][..classes])?;
                (class, score * checked(fields[4])?)
            }
            Scores::Chosen => (fields[5] as usize, checked(fields[4])?),
        };
        Ok(Candidate { rect, angle, class, score })
    }
}

/// The class with the highest of `scores`, and that score; of equals, the first.
fn likeliest(scores: &[f32]) -> Result<(usize, f32), String> {
    let mut best = (0, 0.0);
    for (class, &score) in scores.iter().enumerate() {
        if checked(score)? > best.1 {
            best = (class, score);
        }
    }
    Ok(best)
}

/// Refuses what cannot be a score, such as a keypoint of a model that has lost its `task`.
fn checked(score: f32) -> Result<f32, String> {
    if (score - 0.5).abs() > 0.5 + SCORE_SLACK {
        return Err(format!("the model's layout is not known: it gives {score} where a score should be"));
    }
    Ok(score)
}
