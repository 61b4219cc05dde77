use super::{Animation, Frame, Ground, Panel};
use crate::annotation::Annotation;
use crate::canvas::{Align, Pen};
use crate::{Canvas, Colour};
use glam::{Vec2, vec2};
use label_env::Rect;
use std::collections::BTreeMap;

const BACKGROUND: Colour = Colour::hex(0xeef1f4);
const FLOOR: Colour = Colour::hex(0xe9dfcc);
const LINES: Colour = Colour::hex(0xc9bb9f);

impl Animation {
    /// One frame, with the methods side by side.
    pub fn picture(&self, frame: usize) -> Canvas {
        let picture = |panel| self.panel_picture(panel, frame, self.ground_at(frame));
        let pictures = self.panels.iter().map(picture).collect();
        let columns = if self.panels.len() == 3 { 3 } else { 2 };
        Canvas::grid(pictures, columns)
    }

    /// Some frames side by side, each with its title, and a row for each method. A trail shows where each label has
    /// been in the last second.
    pub fn filmstrip(&self, frames: &[(usize, String)]) -> Canvas {
        let picture = |panel: &Panel, (index, title): &(usize, String)| {
            let mut canvas = self.ground_at(*index);
            self.draw_trails(&mut canvas, panel, *index);
            let mut canvas = self.panel_picture(panel, *index, canvas);
            let size = caption_size(&canvas);
            canvas.text(title, vec2(size / 2.0, self.size.y - size), Align::Left, size, Colour::TEXT);
            canvas
        };
        let row = |panel| frames.iter().map(move |frame| picture(panel, frame));
        Canvas::grid(self.panels.iter().flat_map(row).collect(), frames.len())
    }

    fn draw_trails(&self, canvas: &mut Canvas, panel: &Panel, index: usize) {
        let Some(frames) = panel.frames.get(index.saturating_sub(self.rate.ceil() as usize)..=index) else {
            return;
        };
        let centres = |frame: &Frame| {
            let shown = frame.annotations.iter().filter(|annotation| annotation.opacity > 0.0);
            BTreeMap::from_iter(shown.map(|annotation| (annotation.id, annotation.label.centre)))
        };
        let centres = Vec::from_iter(frames.iter().map(centres));
        for (id, appearance) in &self.appearances {
            let trail = Vec::from_iter(centres.iter().rev().map_while(|centres| centres.get(id).copied()));
            // Ever shorter parts, laid over each other, make it fade with age.
            for quarters in (1..=4).filter(|_| trail.len() > 1) {
                let part = trail.iter().copied().take(1 + centres.len() * quarters / 4);
                canvas.path(part, Pen::stroke(appearance.at(index).paints.line.faded(0.25), 3.0));
            }
        }
    }

    fn ground_at(&self, index: usize) -> Canvas {
        self.background(self.grounds.get(index).or(self.grounds.first()))
    }

    fn panel_picture(&self, panel: &Panel, index: usize, mut canvas: Canvas) -> Canvas {
        if let Some(frame) = panel.frames.get(index) {
            self.annotate(&mut canvas, &frame.annotations, index);
            let figures: Vec<_> =
                self.figure_texts(frame).map(|(name, value)| format!("{name} {value}")).collect();
            caption(&mut canvas, &panel.method, &figures.join("   "), self.figures_width());
        }
        canvas
    }

    /// Draws `annotations` as their objects look in the frame `index`.
    pub(crate) fn annotate(&self, canvas: &mut Canvas, annotations: &[Annotation], index: usize) {
        canvas.annotate(annotations, |id| self.appearances[&id].at(index), &self.look, self.boxes);
    }

    /// The room that the running figures need, in font sizes. It leaves their values out, which change.
    fn figures_width(&self) -> f32 {
        self.figures.iter().map(|figure| self.font.width(&format!("{} 00.0%   ", figure.name))).sum()
    }

    /// A panel with nothing on its ground yet.
    pub(crate) fn background(&self, ground: Option<&Ground>) -> Canvas {
        let mut canvas = Canvas::new(self.size, Some(BACKGROUND), &self.font);
        if let Some(Ground { floor, lines }) = ground {
            canvas.path(floor.iter().copied(), Pen::fill(FLOOR));
            for line in lines {
                canvas.path(line.iter().copied(), Pen::stroke(LINES, 1.2));
            }
        }
        for &obstacle in &self.obstacles {
            canvas.rect(obstacle, 0.0, Pen::fill(Colour::GREY.faded(0.2)));
        }
        canvas
    }
}

fn caption_size(canvas: &Canvas) -> f32 {
    (canvas.size.x / 45.0).clamp(8.0, 18.0)
}

fn caption(canvas: &mut Canvas, method: &str, figures: &str, figures_width: f32) {
    let size = caption_size(canvas);
    let half = vec2(canvas.font.width(method) / 2.0 + 0.6, 0.8) * size;
    let badge = Rect { centre: half + size / 2.0, half };
    canvas.rect(badge, size / 3.0, Pen::fill(Colour::TEXT));
    canvas.text(method, badge.centre, Align::Centre, size, Colour::WHITE);
    let beside = badge.centre + Vec2::X * (half.x + size * 0.7);
    let fitting = (canvas.size.x - beside.x).max(1.0) / figures_width;
    canvas.text(figures, beside, Align::Left, fitting.min(size * 0.85), Colour::GREY);
}
