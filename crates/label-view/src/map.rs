//! Still points with their labels.

mod axes;
mod page;
mod shapes;
mod ticks;

pub use page::map_page;

use crate::canvas::{Align, ON_PAPER, Pen};
use crate::look::{Colouring, Paints, Subject};
use crate::{Canvas, Colour, Font, Look};
use glam::{DVec2, Vec2};
use label_data::{Identity, PointSet};
use label_env::{PointLabel, Rect};

const HIDDEN: Colour = Colour::hex(0xb4bcc6);
const LEADER_WIDTH: f32 = 0.9;
const SPECK_RADIUS: f32 = 1.2;

struct LabelledPoint<'a> {
    anchor: DVec2,
    /// Where it has dots. A line or a polygon has none.
    markers: &'a [DVec2],
    label: &'a PointLabel,
    identity: &'a Identity,
    text: &'a str,
    /// Whether it names an area. A halo would wipe out the very outline that it names.
    is_area: bool,
}

impl LabelledPoint<'_> {
    fn rect(&self) -> Rect {
        Rect::between(self.label.bounds.min.as_vec2(), self.label.bounds.max.as_vec2())
    }
}

/// The points that have a place.
fn labelled<'a>(set: &'a PointSet, labels: &'a [PointLabel]) -> impl Iterator<Item = LabelledPoint<'a>> {
    let rows = set.chart.points.iter().zip(labels).zip(&set.identities).enumerate();
    let all = rows.map(|(index, ((point, label), identity))| {
        let feature = set.chart.basemap.features.get(index);
        let markers = feature.map_or(std::slice::from_ref(&point.anchor), |feature| &feature.geometry.points);
        LabelledPoint {
            anchor: point.anchor,
            markers,
            label,
            identity,
            text: set.drawn_text(index),
            is_area: set.chart.areas.contains_key(&index),
        }
    });
    all.filter(|point| point.anchor.is_finite())
}

fn paints(shown: &[LabelledPoint], set: &PointSet, look: &Look) -> Vec<Paints> {
    let subjects = shown.iter().zip(0..).map(|(point, id)| Subject {
        id,
        rect: Rect { centre: point.anchor.as_vec2(), half: Vec2::ZERO },
        identity: point.identity,
    });
    let colours = Colouring::of_dots(look, &ON_PAPER, &set.identities).colours(&Vec::from_iter(subjects));
    colours.into_iter().map(|colour| look.paints(colour, false)).collect()
}

/// Where most places have no label, their dots are only the ground that the others stand on.
fn hidden_radius(radius: f32, shown: usize, hidden: usize) -> f32 {
    radius * if hidden > 4 * shown { 0.5 } else { 0.8 }
}

impl Canvas {
    /// Draws `points` with markers of `radius`. Those whose labels are hidden are grey. `background` is the
    /// content of an SVG, PNG or JPEG file.
    pub fn of_points(
        points: &PointSet,
        labels: &[PointLabel],
        radius: f32,
        background: Option<Vec<u8>>,
        font: &Font,
    ) -> Self {
        Self::of_styled_points(points, labels, radius, background, font, &Look::default())
    }

    /// The same in `look`.
    pub fn of_styled_points(
        points: &PointSet,
        labels: &[PointLabel],
        radius: f32,
        background: Option<Vec<u8>>,
        font: &Font,
        look: &Look,
    ) -> Self {
        let mut canvas = Self::new(points.chart.size.as_vec2(), Some(Colour::WHITE), font);
        if let Some(file) = background {
            canvas.background_image(file);
        }
        let basemap = &points.chart.basemap;
        axes::draw(&mut canvas, &points.chart);
        shapes::draw(&mut canvas, basemap);
        let radius = radius.max(1.0);
        let (shown, hidden): (Vec<_>, Vec<_>) = labelled(points, labels).partition(|point| point.label.shown);
        let hidden_radius = hidden_radius(radius, shown.len(), hidden.len());
        for marker in hidden.iter().flat_map(|point| point.markers) {
            canvas.dot(marker.as_vec2(), hidden_radius, Pen::fill(HIDDEN));
        }
        let land = shapes::Land::of(basemap);
        let paints = paints(&shown, points, look);
        let painted = || shown.iter().zip(&paints);
        for (point, paints) in painted() {
            let paper = land.colour(point.label.bounds.centre());
            if let Some(fill) = paints.fill {
                canvas.rect(point.rect().grown(Vec2::ONE), 2.0, Pen::fill(fill));
            } else if points.sized {
                // The text need not fill a label whose size was given, so the box shows whose it is.
                canvas.rect(point.rect(), 1.0, Pen::fill(paper.faded(0.8)).with_stroke(HIDDEN, 0.5));
            } else if !point.is_area {
                canvas.halo(point.rect(), paper);
            }
        }
        for (point, paints) in painted() {
            if let Some(end) = point.label.leader {
                canvas.path(
                    [point.anchor.as_vec2(), end.as_vec2()],
                    Pen::stroke(Colour::GREY, look.line_width.unwrap_or(LEADER_WIDTH)),
                );
            }
            // A leader from a shape ends in a speck, or it could be taken for a border.
            if point.label.leader.is_some() && point.markers.is_empty() {
                canvas.dot(point.anchor.as_vec2(), SPECK_RADIUS, Pen::fill(Colour::TEXT));
            }
            for marker in point.markers {
                canvas.dot(marker.as_vec2(), radius, Pen::fill(paints.line));
            }
        }
        for (point, paints) in painted() {
            canvas.unpadded_text(point.text, point.rect(), paints.text.unwrap_or(Colour::TEXT));
        }
        canvas
    }

    /// Dims what lies under a text. Two layers give it a soft edge.
    fn halo(&mut self, rect: Rect, paper: Colour) {
        for margin in [1.5, 0.0] {
            self.rect(Rect { half: rect.half + margin, ..rect }, 4.0, Pen::fill(paper.faded(0.5)));
        }
    }

    /// Any number of lines, as large as fits `rect` with no room around them.
    fn unpadded_text(&mut self, text: &str, rect: Rect, colour: Colour) {
        let size = (rect.size() / self.font.text_size(text, 1.0).as_vec2()).min_element();
        let count = text.lines().count() as f32;
        for (number, line) in text.lines().enumerate() {
            let middle = rect.centre + Vec2::Y * rect.half.y * (2.0 * number as f32 + 1.0 - count) / count;
            self.text(line, middle, Align::Centre, size, colour);
        }
    }
}
