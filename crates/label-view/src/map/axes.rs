//! The axes of a scatter.

use crate::canvas::{Align, Pen};
use crate::{Canvas, Colour};
use glam::{dvec2, vec2};
use label_env::{Bounds, Projection};

const TEXT_SIZE: f32 = 11.0;
const TICK_LENGTH: f32 = 4.0;

struct Tick {
    value: f64,
    text: String,
}

/// Round values from `least` to `most`, about `count` of them.
fn ticks(least: f64, most: f64, count: f64) -> Vec<Tick> {
    let rough = most / count - least / count;
    let power = 10.0_f64.powf(rough.log10().floor());
    let step =
        [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power * 1.4 >= rough).unwrap_or(10.0) * power;
    let exponent = |value: f64| (value.log10() + 1e-9).floor();
    let largest = exponent(least.abs().max(most.abs()));
    let text = |value: f64| {
        if (-4.0..7.0).contains(&largest) || value == 0.0 {
            let decimals = if largest < -4.0 { 0 } else { -exponent(step) as usize };
            format!("{value:.decimals$}")
        } else {
            let decimals = (exponent(value.abs()) - exponent(step)) as usize;
            format!("{value:.decimals$e}")
        }
    };
    let first = (least / step).ceil();
    // Adding the index also takes the sign off a negative zero.
    let values = (0..100).map(|index| (first + f64::from(index)) * step);
    let values = values.take_while(|&value| value.is_finite() && value <= most);
    values.map(|value| Tick { value, text: text(value) }).collect()
}

/// Draws a grid in `room`, and ticks and names around it.
pub(super) fn draw(canvas: &mut Canvas, [across, up]: &[String; 2], projection: &Projection, room: Bounds) {
    let values = Bounds::between(projection.coordinates(room.min), projection.coordinates(room.max));
    let counts = (room.size() / dvec2(120.0, 80.0)).clamp(dvec2(2.0, 2.0), dvec2(40.0, 40.0));
    let min = room.min.as_vec2();
    let max = room.max.as_vec2();
    let grid = Pen::stroke(Colour::FAINT.faded(0.7), 1.0);
    let ink = Pen::stroke(Colour::GREY, 1.0);
    for Tick { value, text } in ticks(values.min.x, values.max.x, counts.x) {
        let x = projection.pixel(projection.middle.with_x(value)).x as f32;
        canvas.path([vec2(x, min.y), vec2(x, max.y)], grid);
        canvas.path([vec2(x, max.y), vec2(x, max.y + TICK_LENGTH)], ink);
        canvas.text(&text, vec2(x, max.y + 13.0), Align::Centre, TEXT_SIZE, Colour::GREY);
    }
    for Tick { value, text } in ticks(values.min.y, values.max.y, counts.y) {
        let y = projection.pixel(projection.middle.with_y(value)).y as f32;
        canvas.path([vec2(min.x, y), vec2(max.x, y)], grid);
        canvas.path([vec2(min.x - TICK_LENGTH, y), vec2(min.x, y)], ink);
        canvas.text(&text, vec2(min.x - 7.0, y), Align::Right, TEXT_SIZE, Colour::GREY);
    }
    canvas.path([min, vec2(min.x, max.y), max], ink);
    canvas.text(across, vec2(min.x.midpoint(max.x), max.y + 31.0), Align::Centre, 13.0, Colour::TEXT);
    canvas.text(up, vec2(min.x / 4.0, min.y / 2.0), Align::Left, 13.0, Colour::TEXT);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_distinct_at_any_scale() {
        let texts =
            |least, most| ticks(least, most, 4.0).into_iter().map(|tick| tick.text).collect::<Vec<_>>();
        assert_eq!(texts(-0.013, 0.031), ["-0.01", "0.00", "0.01", "0.02", "0.03"]);
        assert_eq!(texts(3.0, 97.0), ["20", "40", "60", "80"]);
        assert_eq!(texts(-1e11, 1.7e12), ["0", "5e11", "1.0e12", "1.5e12"]);
    }
}
