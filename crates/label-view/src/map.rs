//! Still points with their labels.

use crate::canvas::{Align, Style, Teams, escaped};
use crate::{Canvas, Colour, Font};
use glam::Vec2;
use label_data::{Identity, PointSet};
use label_env::{PointLabel, Rect};

const HIDDEN: Colour = Colour::hex(0xb4bcc6);

struct LabelledPoint<'a> {
    anchor: Vec2,
    label: &'a PointLabel,
    identity: &'a Identity,
}

/// The points that have a place.
fn labelled<'a>(set: &'a PointSet, labels: &'a [PointLabel]) -> impl Iterator<Item = LabelledPoint<'a>> {
    let rows = set.chart.points.iter().zip(labels).zip(&set.identities);
    rows.filter(|((point, _), _)| point.anchor.is_finite()).map(|((point, label), identity)| LabelledPoint {
        anchor: point.anchor.as_vec2(),
        label,
        identity,
    })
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
        let mut canvas = Self::new(points.chart.size.as_vec2(), Some(Colour::WHITE), font);
        if let Some(file) = background {
            canvas.background_image(file);
        }
        let teams = Teams::of(&points.identities);
        let radius = radius.max(1.0);
        let (shown, hidden): (Vec<_>, Vec<_>) = labelled(points, labels).partition(|point| point.label.shown);
        for point in &hidden {
            canvas.dot(point.anchor, radius * 0.8, Style::fill(HIDDEN));
        }
        for point in &shown {
            if let Some(end) = point.label.leader {
                canvas.path([point.anchor, end.as_vec2()], Style::stroke(Colour::GREY, 0.6));
            }
            canvas.dot(point.anchor, radius, Style::fill(teams.colour(point.identity)));
        }
        for point in &shown {
            let rect = Rect::between(point.label.bounds.min.as_vec2(), point.label.bounds.max.as_vec2());
            if points.sized {
                // The text need not fill a label whose size was given, so the box shows whose it is.
                canvas.rect(rect, 1.0, Style::fill(Colour::WHITE.faded(0.8)).with_stroke(HIDDEN, 0.5));
            }
            canvas.unpadded_text(&point.identity.text, rect);
        }
        canvas
    }

    /// Any number of lines, as large as fits `rect` with no room around them.
    fn unpadded_text(&mut self, text: &str, rect: Rect) {
        let size = (rect.size() / self.font.text_size(text, 1.0).as_vec2()).min_element();
        let count = text.lines().count() as f32;
        for (number, line) in text.lines().enumerate() {
            let middle = rect.centre + Vec2::Y * rect.half.y * (2.0 * number as f32 + 1.0 - count) / count;
            self.text(line, middle, Align::Centre, size, Colour::TEXT);
        }
    }

    /// A page that needs no network, on which the picture can be zoomed and dragged.
    pub fn to_html(&self, title: &str) -> String {
        format!(
            include_str!("map.html"),
            title = escaped(title),
            picture = self.to_svg(),
            script = include_str!("map.js")
        )
    }
}
