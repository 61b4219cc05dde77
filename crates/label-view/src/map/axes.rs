//! The axes of a scatter.

use super::ticks::{Tick, ticks};
use crate::canvas::{Align, Pen};
use crate::{Canvas, Colour};
use glam::{dvec2, vec2};
use label_env::{Bounds, Chart, Space};

const TEXT_SIZE: f32 = 11.0;
const TICK_LENGTH: f32 = 4.0;

/// Draws a grid under a scatter's points, and ticks and names around it. A map has none.
pub(super) fn draw(canvas: &mut Canvas, Chart { basemap, size, .. }: &Chart) {
    let (Space::Plot([across, up]), Some(projection)) = (&basemap.space, &basemap.projection) else { return };
    let room = basemap.room(*size);
    let places = Bounds::between(projection.coordinates(room.min), projection.coordinates(room.max));
    let counts = (room.size() / dvec2(120.0, 80.0)).clamp(dvec2(2.0, 2.0), dvec2(40.0, 40.0));
    let min = room.min.as_vec2();
    let max = room.max.as_vec2();
    let grid = Pen::stroke(Colour::FAINT.faded(0.7), 1.0);
    let ink = Pen::stroke(Colour::GREY, 1.0);
    for Tick { place, text } in ticks(basemap.scales[0], places.min.x, places.max.x, counts.x) {
        let x = projection.pixel(projection.middle.with_x(place)).x as f32;
        canvas.path([vec2(x, min.y), vec2(x, max.y)], grid);
        canvas.path([vec2(x, max.y), vec2(x, max.y + TICK_LENGTH)], ink);
        canvas.text(&text, vec2(x, max.y + 13.0), Align::Centre, TEXT_SIZE, Colour::GREY);
    }
    for Tick { place, text } in ticks(basemap.scales[1], places.min.y, places.max.y, counts.y) {
        let y = projection.pixel(projection.middle.with_y(place)).y as f32;
        canvas.path([vec2(min.x, y), vec2(max.x, y)], grid);
        canvas.path([vec2(min.x - TICK_LENGTH, y), vec2(min.x, y)], ink);
        canvas.text(&text, vec2(min.x - 7.0, y), Align::Right, TEXT_SIZE, Colour::GREY);
    }
    canvas.path([min, vec2(min.x, max.y), max], ink);
    canvas.text(across, vec2(min.x.midpoint(max.x), max.y + 31.0), Align::Centre, 13.0, Colour::TEXT);
    canvas.text(up, vec2(min.x / 4.0, min.y / 2.0), Align::Left, 13.0, Colour::TEXT);
}
