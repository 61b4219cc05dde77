use super::{Animation, Ground, Panel};
use crate::canvas::{Align, Style};
use crate::{Canvas, Colour};
use glam::{Vec2, vec2};
use label_env::Rect;

const BACKGROUND: Colour = Colour::hex(0xeef1f4);
const FLOOR: Colour = Colour::hex(0xe9dfcc);
const LINES: Colour = Colour::hex(0xc9bb9f);

impl Animation {
    /// One frame, with the methods side by side.
    pub fn picture(&self, frame: usize) -> Canvas {
        let pictures = self.panels.iter().map(|panel| self.panel_picture(panel, frame)).collect();
        let columns = if self.panels.len() == 3 { 3 } else { 2 };
        Canvas::grid(pictures, columns)
    }

    fn panel_picture(&self, panel: &Panel, index: usize) -> Canvas {
        let mut canvas = self.background(self.grounds.get(index).or(self.grounds.first()));
        if let Some(frame) = panel.frames.get(index) {
            canvas.annotate(&frame.annotations, &self.appearances, index, self.boxes);
            let figures: Vec<_> =
                self.figure_texts(frame).map(|(name, value)| format!("{name} {value}")).collect();
            caption(&mut canvas, &panel.method, &figures.join("   "), self.figures_width());
        }
        canvas
    }

    /// The room that the running figures need, in font sizes. It leaves their values out, which change.
    fn figures_width(&self) -> f32 {
        self.figures.iter().map(|figure| self.font.width(&format!("{} 00.0%   ", figure.name))).sum()
    }

    /// A panel with nothing on its ground yet.
    pub(crate) fn background(&self, ground: Option<&Ground>) -> Canvas {
        let mut canvas = Canvas::new(self.size, Some(BACKGROUND), &self.font);
        if let Some(Ground { floor, lines }) = ground {
            canvas.path(floor.iter().copied(), Style::fill(FLOOR));
            for line in lines {
                canvas.path(line.iter().copied(), Style::stroke(LINES, 1.2));
            }
        }
        for &obstacle in &self.obstacles {
            canvas.rect(obstacle, 0.0, Style::fill(Colour::GREY.faded(0.2)));
        }
        canvas
    }
}

fn caption(canvas: &mut Canvas, method: &str, figures: &str, figures_width: f32) {
    let size = (canvas.size.x / 45.0).clamp(8.0, 18.0);
    let half = vec2(canvas.font.width(method) / 2.0 + 0.6, 0.8) * size;
    let badge = Rect { centre: half + size / 2.0, half };
    canvas.rect(badge, size / 3.0, Style::fill(Colour::TEXT));
    canvas.text(method, badge.centre, Align::Centre, size, Colour::WHITE);
    let beside = badge.centre + Vec2::X * (half.x + size * 0.7);
    let fitting = (canvas.size.x - beside.x).max(1.0) / figures_width;
    canvas.text(figures, beside, Align::Left, fitting.min(size * 0.85), Colour::GREY);
}
