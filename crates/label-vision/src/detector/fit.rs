//! From a frame to a model's input, and back.

use crate::Image;
use crate::image::Raster;
use glam::{Vec2, Vec3, vec2, vec3};
use label_env::Rect;

/// What YOLO is trained to see around a picture.
const GREY: Vec3 = Vec3::splat(114.0 / 255.0);

/// How a frame lies in an input of another shape.
#[derive(Clone, Copy, Debug)]
pub(super) enum Framing {
    /// In its own shape, in the middle.
    Letterbox,
    /// In its own shape, at the top left.
    Corner,
    /// Over the whole input.
    Stretch,
}

/// Where one frame lies in the input.
pub(super) struct Fit {
    input: [usize; 2],
    frame: Vec2,
    /// In the input's pixels.
    place: Rect,
}

/// An input with no picture in it.
pub(super) fn blank([width, height]: [usize; 2]) -> Raster<Vec3> {
    Raster::from_fn(width, height, |_, _| GREY)
}

impl Fit {
    pub fn new(framing: Framing, frame: Vec2, input: [usize; 2]) -> Self {
        let room = vec2(input[0] as f32, input[1] as f32);
        let scaled = frame * (room / frame).min_element();
        let size = scaled.map(f32::round_ties_even).max(Vec2::ONE);
        let place = match framing {
            Framing::Letterbox => Rect::from_corner(((room - size) / 2.0).floor(), size),
            Framing::Corner => Rect::from_corner(Vec2::ZERO, size),
            Framing::Stretch => Rect::from_corner(Vec2::ZERO, room),
        };
        Self { input, frame, place }
    }

    pub fn input_size(&self) -> Vec2 {
        vec2(self.input[0] as f32, self.input[1] as f32)
    }

    /// The model's input.
    pub fn picture(&self, image: &Image) -> Raster<Vec3> {
        Raster::from_fn(self.input[0], self.input[1], |x, y| {
            let centre = vec2(x as f32, y as f32) + 0.5;
            if self.place.contains(centre) { interpolated(image, self.frame_point(centre)) } else { GREY }
        })
    }

    /// The part of the input's `rect` that shows the frame, if any does, in the frame's pixels.
    pub fn in_frame(&self, rect: Rect) -> Option<Rect> {
        let [min, max] = [rect.min(), rect.max()].map(|corner| self.frame_point(self.place.nearest(corner)));
        min.cmplt(max).all().then(|| Rect::between(min, max))
    }

    fn frame_point(&self, point: Vec2) -> Vec2 {
        (point - self.place.min()) * self.frame / self.place.size()
    }
}

/// The colour at `point`, from the four nearest pixels: detectors are trained on pictures resized so.
fn interpolated(image: &Image, point: Vec2) -> Vec3 {
    let last = image.size() - 1.0;
    let point = (point - 0.5).max(Vec2::ZERO).min(last);
    let pixels = image.pixels.as_chunks::<4>().0;
    let colour = |x: f32, y: f32| {
        let [red, green, blue, _] = pixels[y as usize * image.width as usize + x as usize];
        vec3(red.into(), green.into(), blue.into())
    };
    let along_row = |y: f32| colour(point.x.floor(), y).lerp(colour(point.x.ceil(), y), point.x.fract());
    along_row(point.y.floor()).lerp(along_row(point.y.ceil()), point.y.fract()).round() / 255.0
}
