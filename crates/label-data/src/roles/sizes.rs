//! Whether a `width` and a `height` are a label's, or those of the thing that it names.

use super::Table;
use crate::Error;

/// No text is lower than this many pixels.
const LOWEST_TEXT: f64 = 5.0;
/// People and vehicles are at least this many metres high or long.
const LOWEST_MOVER: f64 = 1.2;
const OF_SHAPES: &[&str] =
    &["area", "perimeter", "diameter", "radius", "volume", "depth", "mass", "circularity"];
const OF_MOTION: &[&str] = &["velocity", "vx", "speed", "acceleration", "heading", "yaw", "lane", "mass"];

impl Table<'_> {
    /// The columns of the sizes of still points' labels.
    pub fn label_sizes(&self) -> Result<Option<[usize; 2]>, Error> {
        let is_asked_for = self.is_named("width") || self.is_named("height");
        Ok(self.both("width", "height")?.filter(|&sizes| is_asked_for || self.could_hold_text(sizes)))
    }

    fn could_hold_text(&self, [width, height]: [usize; 2]) -> bool {
        let sizes = self.values(width).beside(self.values(height));
        let mostly =
            |holds: fn([f64; 2]) -> bool| 2 * sizes.iter().filter(|&&size| holds(size)).count() > sizes.len();
        let is_among_measures = self.names().iter().any(|name| name.has(OF_SHAPES));
        let has_words =
            || self.column("text").ok().flatten().is_some_and(|text| self.values(text).are_longer_than(2));
        let are_specks = mostly(|[width, height]| width > 0.0 && width.max(height) < LOWEST_TEXT);
        let are_lines = mostly(|[width, height]| height >= LOWEST_TEXT && width >= 1.5 * height);
        let are_upright = mostly(|[width, height]| height > width);
        !(are_specks || is_among_measures && !are_lines || are_upright && has_words())
    }

    /// Whether these are the sizes of things on the ground, given the `metres` in their unit. Labels lie flat,
    /// and have one height or one shape.
    pub fn are_sizes_of_movers(&self, sizes: [usize; 2], metres: f64) -> bool {
        let all = self.values(sizes[0]).beside(self.values(sizes[1]));
        let varies = |of: fn(&[f64; 2]) -> f64| {
            let [least, most] =
                [f64::min, f64::max].map(|pick| all.iter().map(of).reduce(pick).unwrap_or(0.0));
            most > 1.05 * least
        };
        let are_upright = 2 * all.iter().filter(|[width, height]| height > width).count() > all.len();
        let are_unlike = varies(|[_, height]| *height) && varies(|[width, height]| width / height);
        let is_among_measures = self.names().iter().any(|name| name.has(OF_MOTION)) && !self.has("text");
        self.are_as_high_as_movers(sizes[1], metres) && (are_upright || are_unlike || is_among_measures)
    }

    pub fn are_as_high_as_movers(&self, height: usize, metres: f64) -> bool {
        self.values(height).are_numbers() && !self.values(height).are_within(LOWEST_MOVER / metres)
    }
}
