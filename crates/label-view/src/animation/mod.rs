//! A scene as several methods placed it, frame by frame, in pixels with y down.

mod draw;
mod ground;
mod tracks;
mod world;

pub(crate) use ground::Ground;

use crate::annotation::{Annotation, Appearance, Guise};
use crate::canvas::{ON_FOOTAGE, ON_PAPER};
use crate::look::{Colouring, Subject};
use crate::{Font, Look};
use glam::Vec2;
use label_data::Dataset;
use label_env::{Rect, Scene, Track};
use label_place::Method;
use serde::Serialize;
use std::collections::BTreeMap;

/// A scene as several methods placed it.
#[derive(Clone, Debug)]
pub struct Animation {
    /// What the player calls it.
    pub name: String,
    pub(crate) size: Vec2,
    pub(crate) rate: f32,
    pub(crate) clock: Clock,
    /// Whether objects are outlined boxes, rather than bodies on a ground.
    pub(crate) boxes: bool,
    pub(crate) font: Font,
    pub(crate) look: Look,
    /// By object id.
    pub(crate) appearances: BTreeMap<u64, Appearance>,
    pub(crate) obstacles: Vec<Rect>,
    /// One for each frame, or one for all if the camera stands still.
    pub(crate) grounds: Vec<Ground>,
    pub(crate) figures: &'static [Figure],
    pub(crate) panels: Vec<Panel>,
}

/// The input's own times and frame numbers, as its trace gives them.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Clock {
    /// The time of the first frame, in seconds.
    start: f64,
    /// The seconds from one frame to the next.
    step: f64,
    first_frame: i64,
    /// Frames for each of the input's.
    stride: i64,
}

impl Clock {
    fn of(dataset: &Dataset, scene: &Scene) -> Self {
        let start = dataset.time_at(scene, scene.first_frame);
        // The difference of two Unix times is too coarse a step.
        let step = (dataset.time_at(scene, scene.first_frame + 1_000_000) - start) / 1e6;
        let stride = if dataset.frame.is_none() { dataset.timing.stride } else { 1 };
        Self { start, step, first_frame: scene.first_frame, stride }
    }
}

/// A running figure.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Figure {
    pub name: &'static str,
    pub meaning: &'static str,
    /// Whether it counts conflicts, rather than motion.
    is_conflict: bool,
    text: fn(f64) -> String,
}

impl Figure {
    /// Conflicts for each label, which are given per hundred.
    const fn conflict(name: &'static str, meaning: &'static str) -> Self {
        Self { name, meaning, is_conflict: true, text: |share| format!("{:.1}%", 100.0 * share) }
    }

    const fn motion(name: &'static str, meaning: &'static str, text: fn(f64) -> String) -> Self {
        Self { name, meaning, is_conflict: false, text }
    }
}

/// The scene as one method placed it.
#[derive(Clone, Debug)]
pub(crate) struct Panel {
    pub method: String,
    pub summary: String,
    pub frames: Vec<Frame>,
}

impl Panel {
    fn new(method: &Method, frames: Vec<Frame>) -> Self {
        Self { method: method.name().into(), summary: method.summary().into(), frames }
    }
}

/// One frame of one method.
#[derive(Clone, Debug, Default)]
pub(crate) struct Frame {
    /// Furthest first.
    pub annotations: Vec<Annotation>,
    /// Over the scene so far.
    pub figures: Vec<f64>,
}

impl Animation {
    /// An animation of `scene` with no panels and no ground yet.
    pub(crate) fn blank(dataset: &Dataset, scene: &Scene, size: Vec2, font: &Font) -> Self {
        Self {
            name: format!("{} {}", dataset.name, scene.name),
            size,
            rate: scene.rate,
            clock: Clock::of(dataset, scene),
            boxes: dataset.frame.is_some(),
            font: font.clone(),
            look: Look::default(),
            appearances: appearances(dataset, scene, &Look::default()),
            obstacles: Vec::new(),
            grounds: Vec::new(),
            figures: &[],
            panels: Vec::new(),
        }
    }

    /// The same in `look`. `dataset` and `scene` are those that it was made of.
    #[must_use]
    pub fn styled(mut self, look: &Look, dataset: &Dataset, scene: &Scene) -> Self {
        let annotations = self
            .panels
            .iter_mut()
            .flat_map(|panel| &mut panel.frames)
            .flat_map(|frame| &mut frame.annotations);
        if self.boxes && look.hides_boxes {
            annotations.for_each(Annotation::point);
        }
        Self { look: look.clone(), appearances: appearances(dataset, scene, look), ..self }
    }

    /// How many frames it has.
    pub fn frames(&self) -> usize {
        self.panels.first().map_or(0, |panel| panel.frames.len())
    }

    /// Frames a second.
    pub fn rate(&self) -> f32 {
        self.rate
    }

    /// The frame in which objects crowd most, once labels have had a second to settle.
    pub fn busiest_frame(&self) -> usize {
        let Some(panel) = self.panels.first() else { return 0 };
        let last = self.frames().saturating_sub(1);
        let settled = (self.rate as usize).min(last)..self.frames();
        settled.max_by_key(|&index| panel.frames[index].crowding()).unwrap_or(0)
    }

    /// The panel with the fewest conflicts at the end, unless another has as few.
    pub(crate) fn winner(&self) -> Option<usize> {
        let conflicts = |panel: &Panel| {
            let figures =
                panel.frames.last().into_iter().flat_map(|last| self.figures.iter().zip(&last.figures));
            figures.filter(|(figure, _)| figure.is_conflict).map(|(_, value)| value).sum::<f64>()
        };
        let mut ranked = Vec::from_iter(self.panels.iter().map(conflicts).zip(0..));
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        match ranked[..] {
            [(least, index), (next, _), ..] if least < next => Some(index),
            _ => None,
        }
    }

    /// The running figures of `frame`, each as its name and its rounded value.
    pub(crate) fn figure_texts(&self, frame: &Frame) -> impl Iterator<Item = (&'static str, String)> {
        let figures = self.figures.iter().zip(&frame.figures);
        figures.map(|(figure, &value)| (figure.name, (figure.text)(value)))
    }
}

impl Frame {
    /// How many pairs of objects are within a label's width. Of a large crowd, a sample is enough.
    fn crowding(&self) -> usize {
        let near = |a: &Annotation, b: &Annotation| {
            a.object.centre.distance(b.object.centre) < a.label.half.x + b.label.half.x
        };
        let neighbours = |a| self.annotations.iter().filter(|b| near(a, b)).count();
        self.annotations.iter().take(200).map(neighbours).sum()
    }
}

fn appearances(dataset: &Dataset, scene: &Scene, look: &Look) -> BTreeMap<u64, Appearance> {
    let boxes = dataset.frame.is_some();
    let palette: &[_] = if boxes { &ON_FOOTAGE } else { &ON_PAPER };
    let mut colouring = Colouring::new(look, palette, dataset.identities_ever());
    let mut appearances = BTreeMap::new();
    let mut playhead = scene.playhead();
    for frame in 0..scene.frames() {
        let subject = |track: &Track| {
            let index = frame - track.start;
            let size = track.sizes.get(index).copied().unwrap_or_default();
            let rect = Rect { centre: track.positions[index], half: size / 2.0 };
            Subject {
                id: track.id,
                rect,
                identity: dataset.identity_at(track.id, scene.first_frame + frame as i64),
            }
        };
        let mut subjects: Vec<_> = playhead.at(frame).iter().copied().map(subject).collect();
        subjects.sort_by_key(|subject| subject.id);
        for (subject, colour) in subjects.iter().zip(colouring.colours(&subjects)) {
            let guise = Guise { text: subject.identity.shown().into(), paints: look.paints(colour, boxes) };
            let first = || Appearance::new(guise.clone());
            appearances.entry(subject.id).or_insert_with(first).change_from(frame, guise);
        }
    }
    appearances
}
