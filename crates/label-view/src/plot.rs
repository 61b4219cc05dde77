use crate::canvas::{Align, Pen};
use crate::{Canvas, Colour, Font};
use glam::{DVec2, Vec2, dvec2, vec2};

/// One line of a plot.
#[derive(Clone, Debug)]
pub struct Series {
    /// Its name in the legend.
    pub name: String,
    /// Its x and y.
    pub points: Vec<[f64; 2]>,
}

/// A line chart.
#[derive(Clone, Debug)]
pub struct Plot {
    /// What y is.
    pub title: String,
    /// What x is.
    pub across: String,
    /// Its lines.
    pub series: Vec<Series>,
}

/// The least of 1, 2, 5, 10, 20 and so on that is at least `rough`.
pub(crate) fn round_step(rough: f32) -> f32 {
    let power = 10.0_f32.powf(rough.log10().floor());
    [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= rough).unwrap_or(10.0) * power
}

struct Tick {
    value: f64,
    text: String,
}

/// Two or more round values, from at most `least` to at least `most`.
fn ticks(least: f64, most: f64) -> Vec<Tick> {
    let span = (most - least).max(most.abs() * 1e-3).max(1e-6);
    let step = f64::from(round_step(span as f32 / 6.0));
    let decimals = (-step.log10() - 0.01).ceil().max(0.0) as usize;
    let first = (least / step).floor();
    let count = ((most / step).ceil() - first).clamp(1.0, 12.0) as usize;
    let tick = |index: usize| {
        // Adding zero takes the sign off a negative zero.
        let value = (first + index as f64) * step + 0.0;
        Tick { value, text: format!("{value:.decimals$}") }
    };
    (0..=count).map(tick).collect()
}

struct Axes {
    xs: Vec<Tick>,
    ys: Vec<Tick>,
    /// The first ticks' values.
    min: DVec2,
    /// The last ticks' values.
    max: DVec2,
    /// The pixel of `min`.
    origin: Vec2,
    /// The pixel of `max`.
    end: Vec2,
}

impl Axes {
    /// Axes that hold `points`, in a part of a picture of this `size`.
    fn around(points: &[DVec2], size: Vec2) -> Self {
        let least = points.iter().copied().reduce(DVec2::min).unwrap_or_default();
        let most = points.iter().copied().reduce(DVec2::max).unwrap_or_default();
        let xs = ticks(least.x, most.x);
        let ys = ticks(least.y, most.y);
        Self {
            min: dvec2(xs[0].value, ys[0].value),
            max: dvec2(xs[xs.len() - 1].value, ys[ys.len() - 1].value),
            origin: vec2(62.0, size.y - 48.0),
            end: vec2(size.x - 22.0, 44.0),
            xs,
            ys,
        }
    }

    fn pixel(&self, point: DVec2) -> Vec2 {
        let share = (point - self.min) / (self.max - self.min);
        self.origin + share.as_vec2() * (self.end - self.origin)
    }

    fn draw(&self, canvas: &mut Canvas) {
        let line = Pen::stroke(Colour::FAINT, 1.0);
        for Tick { value, text } in &self.xs {
            let bottom = self.pixel(dvec2(*value, self.min.y));
            canvas.path([bottom, self.pixel(dvec2(*value, self.max.y))], line);
            canvas.text(text, bottom + vec2(0.0, 13.0), Align::Centre, 12.0, Colour::GREY);
        }
        for Tick { value, text } in &self.ys {
            let left = self.pixel(dvec2(self.min.x, *value));
            canvas.path([left, self.pixel(dvec2(self.max.x, *value))], line);
            canvas.text(text, left - vec2(7.0, 0.0), Align::Right, 12.0, Colour::GREY);
        }
    }
}

impl Series {
    fn finite_points(&self) -> impl Iterator<Item = DVec2> {
        self.points.iter().copied().map(DVec2::from).filter(|point| point.is_finite())
    }

    fn draw(&self, canvas: &mut Canvas, axes: &Axes, colour: Colour) {
        let pixels = || self.finite_points().map(|point| axes.pixel(point));
        canvas.path(pixels(), Pen::stroke(colour, 2.0));
        if self.points.len() <= 12 {
            for pixel in pixels() {
                canvas.dot(pixel, 3.5, Pen::fill(colour));
            }
        }
    }
}

impl Plot {
    /// Draws it on `size` pixels.
    pub fn draw(&self, size: Vec2) -> Canvas {
        let mut canvas = Canvas::new(size, Some(Colour::WHITE), &Font::default());
        let points: Vec<DVec2> = self.series.iter().flat_map(Series::finite_points).collect();
        // Many names stand in a column beside the plot, and few in a row above it.
        let widths = self.series.iter().map(|series| canvas.font.width(&series.name) * 12.0 + 24.0);
        let is_beside = self.series.len() > 1 && widths.clone().sum::<f32>() > size.x / 2.0;
        let column = if is_beside { widths.fold(0.0, f32::max).min(size.x / 2.0) } else { 0.0 };
        let axes = Axes::around(&points, size - Vec2::X * column);
        axes.draw(&mut canvas);
        canvas.text(&self.title, vec2(axes.origin.x, 20.0), Align::Left, 15.0, Colour::TEXT);
        let below = vec2((axes.origin.x + axes.end.x) / 2.0, size.y - 14.0);
        canvas.text(&self.across, below, Align::Centre, 12.0, Colour::GREY);

        let mut legend = vec2(axes.end.x, 21.0);
        for (index, series) in self.series.iter().enumerate().rev() {
            let colour = Colour::nth(index);
            series.draw(&mut canvas, &axes, colour);
            if is_beside {
                let at = axes.end + vec2(20.0, 17.0 * index as f32);
                canvas.dot(at, 4.0, Pen::fill(colour));
                canvas.text(&series.name, at + Vec2::X * 9.0, Align::Left, 12.0, Colour::TEXT);
            } else if self.series.len() > 1 {
                canvas.text(&series.name, legend, Align::Right, 12.0, Colour::TEXT);
                legend.x -= canvas.font.width(&series.name) * 12.0 + 24.0;
                canvas.dot(legend + vec2(15.0, 0.0), 4.0, Pen::fill(colour));
            }
        }
        canvas
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_span_the_values() {
        let texts = |least, most| ticks(least, most).into_iter().map(|tick| tick.text).collect::<Vec<_>>();
        assert_eq!(texts(-0.013, 0.031), ["-0.02", "-0.01", "0.00", "0.01", "0.02", "0.03", "0.04"]);
        assert_eq!(texts(3.0, 97.0), ["0", "20", "40", "60", "80", "100"]);
        assert_eq!(texts(0.0, 0.0).len(), 2);
    }
}
