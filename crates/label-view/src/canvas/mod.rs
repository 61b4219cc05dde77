//! A list of shapes in pixels, with y down, that can be written as SVG or painted.

mod colour;
mod raster;
mod svg;

pub use colour::Colour;
pub(crate) use colour::{ON_FOOTAGE, ON_PAPER};
pub(crate) use svg::{data_url, escaped};

use crate::Font;
use crate::font::LEADING;
use glam::{Vec2, vec2};
use label_env::Rect;

/// How a shape is painted.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Pen {
    pub fill: Option<Colour>,
    /// A colour and a width.
    pub stroke: Option<(Colour, f32)>,
}

impl Pen {
    pub fn fill(colour: Colour) -> Self {
        Self { fill: Some(colour), stroke: None }
    }

    pub fn stroke(colour: Colour, width: f32) -> Self {
        Self { fill: None, stroke: Some((colour, width)) }
    }

    pub fn with_stroke(self, colour: Colour, width: f32) -> Self {
        Self { stroke: Some((colour, width)), ..self }
    }
}

#[derive(Clone, Debug)]
enum Shape {
    /// Closed if it is filled.
    Path(Vec<Vec2>, Pen),
    /// With its corners' radius.
    Rect(Rect, f32, Pen),
    /// One line, from the left end of its baseline.
    Text {
        at: Vec2,
        size: f32,
        text: String,
        colour: Colour,
    },
    Inset(Vec2, Canvas),
    /// A picture file that fills the canvas. Only a PNG can be painted.
    BackgroundImage(Vec<u8>),
}

/// Which point of a line of text is at the given place; upright, it is always the middle.
#[derive(Clone, Copy)]
pub(crate) enum Align {
    Left,
    Centre,
    Right,
}

/// A still picture.
#[derive(Clone, Debug)]
pub struct Canvas {
    pub(crate) size: Vec2,
    pub(crate) font: Font,
    background: Option<Colour>,
    shapes: Vec<Shape>,
}

impl Canvas {
    pub(crate) fn new(size: Vec2, background: Option<Colour>, font: &Font) -> Self {
        Self { size, font: font.clone(), background, shapes: Vec::new() }
    }

    /// A picture of nothing.
    pub fn blank(size: Vec2) -> Self {
        Self::new(size, Some(Colour::WHITE), &Font::default())
    }

    /// Pictures of one size in rows of `columns`.
    pub fn grid(mut cells: Vec<Canvas>, columns: usize) -> Self {
        if cells.len() <= 1 {
            return cells.pop().unwrap_or_else(|| Self::new(Vec2::ONE, None, &Font::default()));
        }
        let gap = 4.0;
        let columns = columns.clamp(1, cells.len());
        let rows = cells.len().div_ceil(columns);
        let step = cells[0].size + gap;
        let size = step * vec2(columns as f32, rows as f32) - gap;
        let mut all = Self::new(size, Some(Colour::WHITE), &cells[0].font);
        for (index, cell) in cells.into_iter().enumerate() {
            let corner = step * vec2((index % columns) as f32, (index / columns) as f32);
            all.shapes.push(Shape::Inset(corner, cell));
        }
        all
    }

    pub(crate) fn background_image(&mut self, file: Vec<u8>) {
        self.shapes.push(Shape::BackgroundImage(file));
    }

    pub(crate) fn path(&mut self, points: impl IntoIterator<Item = Vec2>, pen: Pen) {
        self.shapes.push(Shape::Path(points.into_iter().collect(), pen));
    }

    /// The corners and the pen of each path, in the order in which they are drawn.
    pub(crate) fn paths(&self) -> impl Iterator<Item = (&[Vec2], Pen)> {
        self.shapes.iter().filter_map(|shape| match shape {
            Shape::Path(corners, pen) => Some((&corners[..], *pen)),
            _ => None,
        })
    }

    pub(crate) fn rect(&mut self, rect: Rect, radius: f32, pen: Pen) {
        self.shapes.push(Shape::Rect(rect, radius.min(rect.half.min_element()), pen));
    }

    pub(crate) fn dot(&mut self, centre: Vec2, radius: f32, pen: Pen) {
        self.rect(Rect { centre, half: Vec2::splat(radius) }, radius, pen);
    }

    pub(crate) fn text(&mut self, line: &str, at: Vec2, align: Align, size: f32, colour: Colour) {
        let share = match align {
            Align::Left => 0.0,
            Align::Centre => 0.5,
            Align::Right => 1.0,
        };
        let at = at + vec2(-share * self.font.width(line), 0.35) * size;
        self.shapes.push(Shape::Text { at, size, text: line.into(), colour });
    }

    /// Any number of lines, as large as fits `rect`.
    pub(crate) fn fitted_text(&mut self, text: &str, rect: Rect, colour: Colour) {
        let size = self.font.size_to_fit(text, rect.size());
        let middle = (text.lines().count() as f32 - 1.0) / 2.0;
        for (number, line) in text.lines().enumerate() {
            let at = rect.centre + Vec2::Y * (number as f32 - middle) * LEADING * size;
            self.text(line, at, Align::Centre, size, colour);
        }
    }
}
