mod camera;

use crate::Image;
use crate::image::Raster;
use camera::CameraWatch;
use glam::{Vec2, Vec3, vec2};
use label_env::Rect;

/// Cells on the longer side of the raster that it works on.
const CELLS: f32 = 256.0;
/// How far a cell's colour must be from the background's to be moving.
const THRESHOLD: f32 = 0.13;
/// How fast the background's colour drifts towards what is seen, per second.
const DRIFT: f32 = 0.08;
/// The fewest cells of a moving thing.
const LEAST_AREA: usize = 30;

/// Finds what moves before a still camera: cells that differ from a running median of the background.
#[derive(Clone, Debug, Default)]
pub struct MotionDetector {
    background: Raster<Vec3>,
    before: Raster<Vec3>,
    /// Seconds for which each cell has not changed.
    stillness: Vec<f32>,
    age: f32,
    camera: CameraWatch,
}

impl MotionDetector {
    pub(crate) fn detect(&mut self, image: &Image, dt: f32) -> Vec<Rect> {
        let seen = image.shrunk(CELLS);
        if self.background.cells.len() != seen.cells.len() {
            *self = Self {
                background: seen.clone(),
                before: seen.clone(),
                stillness: vec![0.0; seen.cells.len()],
                ..Self::default()
            };
        }
        self.camera.watch(&seen, dt);
        self.learn_background(&seen, dt);
        let moving = self.moving_cells(&seen);
        let scale = image.size() / seen.size();
        self.before = seen;
        let in_frame = |blob: Blob| Rect::between(blob.bounds.min() * scale, blob.bounds.max() * scale);
        blobs(moving).into_iter().filter(|blob| blob.area >= LEAST_AREA).map(in_frame).collect()
    }

    /// Says so if the camera has moved.
    pub(crate) fn warning(&self) -> Option<String> {
        self.camera.warning()
    }

    fn learn_background(&mut self, seen: &Raster<Vec3>, dt: f32) {
        self.age += dt;
        // What stood in the first frame is no background, so at first a short stillness is enough to replace it.
        let settled = (self.age / 4.0).clamp(0.4, 5.0);
        let drift = Vec3::splat(DRIFT * dt);
        for (cell, &colour) in seen.cells.iter().enumerate() {
            let is_still = colour.distance(self.before.cells[cell]) < THRESHOLD / 4.0;
            self.stillness[cell] = if is_still { self.stillness[cell] + dt } else { 0.0 };
            let background = &mut self.background.cells[cell];
            if self.stillness[cell] > settled {
                *background = colour;
            } else {
                *background += (colour - *background).clamp(-drift, drift);
            }
        }
    }

    /// The cells around which a third or more differ from the background.
    fn moving_cells(&self, seen: &Raster<Vec3>) -> Raster<bool> {
        let differs = |x, y| seen.at(x, y).distance(self.background.at(x, y)) > THRESHOLD;
        let share = seen.map(|x, y| f32::from(differs(x, y))).blurred(2);
        share.map(|x, y| share.at(x, y) > 0.33)
    }
}

/// A connected patch of cells.
struct Blob {
    area: usize,
    bounds: Rect,
}

fn blobs(mut mask: Raster<bool>) -> Vec<Blob> {
    let mut found = Vec::new();
    for start in 0..mask.cells.len() {
        if mask.cells[start] {
            found.push(remove_blob(&mut mask, start));
        }
    }
    found
}

/// Clears the true cells that are connected to `start`.
fn remove_blob(mask: &mut Raster<bool>, start: usize) -> Blob {
    let width = mask.width;
    let mut area = 0;
    let mut min = Vec2::INFINITY;
    let mut max = Vec2::ZERO;
    let mut open = vec![start];
    while let Some(cell) = open.pop() {
        if mask.cells.get(cell) != Some(&true) {
            continue;
        }
        mask.cells[cell] = false;
        let column = cell % width;
        let corner = vec2(column as f32, (cell / width) as f32);
        area += 1;
        min = min.min(corner);
        max = max.max(corner + 1.0);
        let left = (column > 0).then(|| cell - 1);
        let right = (column + 1 < width).then_some(cell + 1);
        open.extend([left, right, cell.checked_sub(width), Some(cell + width)].into_iter().flatten());
    }
    Blob { area, bounds: Rect::between(min, max) }
}
