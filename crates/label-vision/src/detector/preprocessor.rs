//! How a model of Hugging Face's wants its pictures, as its `preprocessor_config.json` says.

use super::resample::resampled;
use crate::Image;
use crate::image::Raster;
use glam::{DVec2, Vec3};
use serde::Deserialize;

const MAX_SIDE: f64 = 4096.0;
/// YOLOS cuts a picture into squares of this side.
const PATCH: f64 = 16.0;

/// What the file leaves out is as for the first DETR.
#[derive(Deserialize)]
#[serde(default)]
pub(super) struct Preprocessor {
    do_resize: bool,
    size: Size,
    /// Older files' longest edge.
    max_size: f64,
    do_rescale: bool,
    rescale_factor: f32,
    do_normalize: bool,
    image_mean: [f32; 3],
    image_std: [f32; 3],
    image_processor_type: String,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(untagged, expecting = "`size` must be `height` and `width`, or `shortest_edge` and `longest_edge`")]
enum Size {
    Exact { height: f64, width: f64 },
    Edges { shortest_edge: f64, longest_edge: Option<f64> },
    Shortest(f64),
}

impl Default for Preprocessor {
    fn default() -> Self {
        Self {
            do_resize: true,
            size: Size::Shortest(800.0),
            max_size: 1333.0,
            do_rescale: true,
            rescale_factor: 1.0 / 255.0,
            do_normalize: true,
            image_mean: [0.485, 0.456, 0.406],
            image_std: [0.229, 0.224, 0.225],
            image_processor_type: String::new(),
        }
    }
}

impl Preprocessor {
    /// The model's input. `fixed` is its width and height, if it takes no other.
    pub fn picture(&self, image: &Image, fixed: Option<[usize; 2]>) -> Raster<Vec3> {
        let mut picture = resampled(image, fixed.unwrap_or_else(|| self.size_for(image.size().as_dvec2())));
        for colour in &mut picture.cells {
            if self.do_rescale {
                *colour *= self.rescale_factor;
            }
            if self.do_normalize {
                *colour = (*colour - Vec3::from(self.image_mean)) / Vec3::from(self.image_std);
            }
        }
        picture
    }

    fn size_for(&self, frame: DVec2) -> [usize; 2] {
        let size = match self.size {
            _ if !self.do_resize => frame,
            Size::Exact { height, width } => DVec2::new(width, height),
            Size::Edges { shortest_edge, longest_edge } => {
                self.within(frame, shortest_edge, longest_edge.unwrap_or(self.max_size))
            }
            Size::Shortest(edge) => self.within(frame, edge, self.max_size),
        };
        size.to_array().map(|side| side.clamp(1.0, MAX_SIDE) as usize)
    }

    /// The size of `frame` with its shorter side at `shortest`, unless the other would pass `longest`.
    fn within(&self, frame: DVec2, shortest: f64, longest: f64) -> DVec2 {
        let [short, long] = [frame.min_element(), frame.max_element()];
        let edge = shortest.min(longest * short / long);
        let sides = DVec2::new(edge.round_ties_even(), (edge * long / short).floor());
        let size = if frame.x <= frame.y { sides } else { DVec2::new(sides.y, sides.x) };
        if self.image_processor_type.starts_with("Yolos") { (size / PATCH).floor() * PATCH } else { size }
    }
}
