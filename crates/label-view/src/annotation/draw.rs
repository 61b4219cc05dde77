//! How annotations are drawn. The player's script does the same.

use super::{Annotation, Guise};
use crate::canvas::Pen;
use crate::{Canvas, Colour, Look};
use glam::Vec2;
use label_env::Rect;

/// The fill of a label that hides something.
const ALARM: Colour = Colour::hex(0xffdfe2);

/// An annotation with all that decides its drawing.
struct Drawing<'a> {
    annotation: &'a Annotation,
    guise: &'a Guise,
    is_box: bool,
    width: f32,
}

impl<'a> Drawing<'a> {
    fn new(annotation: &'a Annotation, guise: &'a Guise, look: &Look, is_box: bool) -> Self {
        let height = annotation.label.size().min_element();
        let usual = if is_box { (height / 11.0).clamp(2.0, 4.0) } else { (height / 16.0).clamp(0.8, 2.0) };
        Self { annotation, guise, is_box, width: look.line_width.unwrap_or(usual) }
    }

    /// How far the rim shows on each side of a line.
    fn rim_width(&self) -> f32 {
        (self.width * 0.4).clamp(1.0, 1.5)
    }

    /// What goes under a line of `colour` and `width`. Only boxes need it: the others' ground is ours.
    fn rim(&self, colour: Colour, width: f32) -> Option<Pen> {
        let rim = self.guise.paints.rim().faded(colour.opacity());
        self.is_box.then(|| Pen::stroke(rim, width + 2.0 * self.rim_width()))
    }

    fn pens(&self, colour: Colour, width: f32) -> impl Iterator<Item = Pen> {
        self.rim(colour, width).into_iter().chain([Pen::stroke(colour, width)])
    }

    fn body(&self, canvas: &mut Canvas) {
        let object = self.annotation.object;
        let pen = Pen::fill(self.guise.paints.line).with_stroke(Colour::WHITE, 0.8);
        canvas.rect(object, object.half.x * 0.8, pen);
    }

    /// The line lies around the box, so it hides nothing of even the smallest.
    fn outline(&self, canvas: &mut Canvas) {
        let Rect { centre, half } = self.annotation.object;
        let around = Rect { centre, half: half.max(Vec2::splat(1.5)) + self.width / 2.0 + self.rim_width() };
        for pen in self.pens(self.guise.paints.line, self.width) {
            canvas.rect(around, 0.0, pen);
        }
    }

    fn leader(&self, canvas: &mut Canvas) {
        let Annotation { anchor, label, bare, crosses, dotted, opacity, .. } = *self.annotation;
        let colour = if crosses { Colour::CONFLICT } else { self.guise.paints.line }.faded(opacity);
        let end = bare.map_or_else(|| edge_towards(&label, anchor), |bare| bare.leader_end);
        let width = self.width * if crosses { 1.8 } else { 1.0 };
        // A tag's leader runs over a body of its own colour.
        let halo = dotted.then(|| Pen::stroke(Colour::WHITE.faded(opacity), width + 1.6));
        for pen in halo.into_iter().chain(self.pens(colour, width)) {
            canvas.path([anchor, end], pen);
        }
        if dotted {
            canvas.dot(
                anchor,
                1.8 * self.width,
                Pen::fill(colour).with_stroke(Colour::WHITE.faded(opacity), 1.0),
            );
        }
    }

    /// The label's edge, fill and text.
    fn label_colours(&self, look: &Look) -> [Colour; 3] {
        let paints = self.guise.paints;
        match self.annotation {
            Annotation { hides: true, .. } => [Colour::CONFLICT, ALARM, Colour::TEXT],
            Annotation { bare: Some(bare), .. } if look.fill.is_none() => {
                [paints.line, Colour([0; 4]), look.text_colour.unwrap_or(bare.text_colour)]
            }
            _ => [paints.line, paints.fill.unwrap_or(Colour::WHITE), paints.text.unwrap_or(Colour::TEXT)],
        }
    }

    fn label(&self, canvas: &mut Canvas, look: &Look) {
        let Annotation { label, pointer, opacity, .. } = *self.annotation;
        let [edge, fill, text] = self.label_colours(look).map(|colour| colour.faded(opacity));
        let colour = self.guise.paints.line.faded(opacity);
        let width = self.width.min(2.0);
        let radius = width * 2.0;
        let corners = pointer.map(|pointer| pointer.corners());
        if let Some(rim) = self.rim(edge, width) {
            canvas.rect(label, radius, rim);
        }
        if let Some((corners, rim)) = corners.zip(self.rim(colour, 0.0)) {
            canvas.path(corners, rim);
        }
        let fill = Some(fill).filter(|fill| fill.opacity() > 0.0);
        canvas.rect(label, radius, Pen { fill, stroke: Some((edge, width)) });
        if let Some(corners) = corners {
            canvas.path(corners, Pen::fill(colour));
        }
        canvas.fitted_text(&self.guise.text, label, text);
    }
}

/// Where the line from the centre of `label` to `anchor` leaves it. A fill need not hide the rest.
fn edge_towards(label: &Rect, anchor: Vec2) -> Vec2 {
    let way = anchor - label.centre;
    label.centre + way / (way.abs() / label.half).max_element().max(1.0)
}

impl Canvas {
    /// Draws all objects, then the leaders over them, then the labels. With `boxes`, objects are outlines.
    pub(crate) fn annotate<'a>(
        &mut self,
        annotations: &'a [Annotation],
        guise: impl Fn(u64) -> &'a Guise,
        look: &Look,
        boxes: bool,
    ) {
        let drawing =
            |annotation: &'a Annotation| Drawing::new(annotation, guise(annotation.id), look, boxes);
        let drawings: Vec<_> = annotations.iter().map(drawing).collect();
        for drawing in &drawings {
            if !boxes {
                drawing.body(self);
            } else if !look.hides_boxes {
                drawing.outline(self);
            }
        }
        let shown = || drawings.iter().filter(|drawing| drawing.annotation.opacity > 0.0);
        for drawing in shown() {
            drawing.leader(self);
        }
        for drawing in shown() {
            drawing.label(self, look);
        }
    }
}
