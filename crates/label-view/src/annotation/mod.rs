//! An object with its label and leader, in pixels.

mod draw;
mod pointer;

use crate::Colour;
use crate::look::Paints;
use glam::Vec2;
use label_env::{BoxLabel, Rect};
use pointer::Pointer;
use std::collections::BTreeMap;

/// What an object's label says, and their colours.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Guise {
    pub text: String,
    pub paints: Paints,
}

/// An object's guises, each by the frame from which it is shown. There is one for frame 0.
#[derive(Clone, Debug)]
pub(crate) struct Appearance(pub BTreeMap<usize, Guise>);

impl Appearance {
    pub fn new(guise: Guise) -> Self {
        Self(BTreeMap::from([(0, guise)]))
    }

    pub fn at(&self, frame: usize) -> &Guise {
        self.0.range(..=frame).next_back().map_or(&self.0[&0], |(_, guise)| guise)
    }

    pub fn change_from(&mut self, frame: usize, guise: Guise) {
        if *self.at(frame) != guise {
            self.0.insert(frame, guise);
        }
    }
}

/// An object and its label in one frame.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Annotation {
    pub id: u64,
    pub object: Rect,
    pub label: Rect,
    /// The leader's end at the object.
    pub anchor: Vec2,
    /// Whether a dot marks that end.
    pub dotted: bool,
    pub pointer: Option<Pointer>,
    pub bare: Option<Bare>,
    pub opacity: f32,
    pub hides: bool,
    pub crosses: bool,
}

/// What a label needs that has no fill behind its text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bare {
    pub leader_end: Vec2,
    pub text_colour: Colour,
}

impl Annotation {
    /// The label of a box among `all`, with no conflict marked.
    pub fn of_box(label: &BoxLabel, all: &[BoxLabel]) -> Self {
        let plain = Self {
            id: label.id,
            object: label.object,
            label: label.rect,
            anchor: label.leader().0,
            dotted: false,
            pointer: None,
            bare: None,
            opacity: label.opacity,
            hides: false,
            crosses: false,
        };
        let others = all.iter().filter(|other| other.id != label.id);
        Self { pointer: Pointer::among(&plain, others.map(|other| other.object)), ..plain }
    }

    /// Gives it a full pointer, as it needs where no boxes are drawn.
    pub fn point(&mut self) {
        self.pointer = Pointer::grown(self, 1.0);
    }
}
