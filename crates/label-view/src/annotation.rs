//! An object with its label and leader, in pixels, and how that is drawn.

use crate::canvas::Style;
use crate::{Canvas, Colour};
use glam::Vec2;
use label_env::{BoxLabel, Rect};
use std::collections::BTreeMap;

/// The fill of a label that hides something.
const ALARM: Colour = Colour::hex(0xffdfe2);

/// An object's colour, and what its label says over time.
#[derive(Clone, Debug)]
pub(crate) struct Appearance {
    /// Each text by the frame from which it is shown. There is one for frame 0.
    pub texts: BTreeMap<usize, String>,
    pub colour: Colour,
}

impl Appearance {
    pub fn new(text: &str, colour: Colour) -> Self {
        Self { texts: BTreeMap::from([(0, text.into())]), colour }
    }

    pub fn text(&self, frame: usize) -> &str {
        self.texts.range(..=frame).next_back().map_or("", |(_, text)| text)
    }

    /// Shows `text` from `frame` on.
    pub fn say_from(&mut self, frame: usize, text: &str) {
        if self.text(frame) != text {
            self.texts.insert(frame, text.into());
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
    /// A box's label, with no conflict marked.
    pub fn of_box(label: &BoxLabel) -> Self {
        Self {
            id: label.id,
            object: label.object,
            label: label.rect,
            anchor: label.leader().0,
            dotted: false,
            bare: None,
            opacity: label.opacity,
            hides: false,
            crosses: false,
        }
    }

    fn line_width(&self) -> f32 {
        (self.label.half.y / 8.0).clamp(0.8, 2.0)
    }

    fn draw_object(&self, canvas: &mut Canvas, colour: Colour, is_box: bool) {
        let Rect { centre, half } = self.object;
        if is_box && half.max_element() > 8.0 {
            canvas.rect(self.object, 0.0, Style::stroke(colour, self.line_width()));
        } else {
            let half = if is_box { half.max(Vec2::splat(4.0)) } else { half };
            let style = Style::fill(colour).with_stroke(Colour::WHITE, 0.8);
            canvas.rect(Rect { centre, half }, half.x * 0.8, style);
        }
    }

    fn draw_leader(&self, canvas: &mut Canvas, colour: Colour) {
        let colour = if self.crosses { Colour::CONFLICT } else { colour };
        let width = self.line_width() * if self.crosses { 1.8 } else { 1.0 };
        let end = self.bare.map_or(self.label.centre, |bare| bare.leader_end);
        canvas.path([self.anchor, end], Style::stroke(colour.faded(self.opacity), width));
        if self.dotted {
            canvas.dot(self.anchor, 1.8 * self.line_width(), Style::fill(colour.faded(self.opacity)));
        }
    }

    fn draw_label(&self, canvas: &mut Canvas, appearance: &Appearance, frame: usize) {
        let fill = if self.hides { ALARM } else { Colour::WHITE };
        let edge = if self.hides { Colour::CONFLICT } else { appearance.colour };
        let style = Style {
            fill: self.bare.is_none().then(|| fill.faded(self.opacity)),
            stroke: Some((edge.faded(self.opacity), self.line_width())),
        };
        canvas.rect(self.label, self.line_width() * 2.5, style);
        let text_colour = self.bare.map_or(Colour::TEXT, |bare| bare.text_colour);
        canvas.fitted_text(appearance.text(frame), self.label, text_colour.faded(self.opacity));
    }
}

impl Canvas {
    /// Draws all objects of `frame`, then the leaders over them, then the labels. With `boxes`, objects are outlines.
    pub(crate) fn annotate(
        &mut self,
        annotations: &[Annotation],
        appearances: &BTreeMap<u64, Appearance>,
        frame: usize,
        boxes: bool,
    ) {
        for annotation in annotations {
            annotation.draw_object(self, appearances[&annotation.id].colour, boxes);
        }
        let shown = || annotations.iter().filter(|annotation| annotation.opacity > 0.0);
        for annotation in shown() {
            annotation.draw_leader(self, appearances[&annotation.id].colour);
        }
        for annotation in shown() {
            annotation.draw_label(self, &appearances[&annotation.id], frame);
        }
    }
}
