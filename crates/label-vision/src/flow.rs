//! SmartOverlays' tracking by optical flow: a box's centre is mostly where nine of its points have flowed
//! to, and only a little where the detector says.

use crate::Image;
use crate::image::Raster;
use glam::{Mat2, Vec2, vec2};
use label_env::{Rect, TrackedBox};

/// The paper's β: the flow's share of the centre.
const TRUST: f32 = 0.9;
const CELLS: f32 = 400.0;
const LEVELS: usize = 3;
const WINDOW: i32 = 3;

/// Steadies boxes from frame to frame by optical flow.
#[derive(Clone, Debug, Default)]
pub struct Steadier {
    /// The last frame in grey, finest first.
    pyramid: Vec<Raster<f32>>,
    boxes: Vec<(u64, Rect)>,
}

impl Steadier {
    /// Moves each of `boxes`, which are those of `image`, to its steadied centre.
    pub fn steady(&mut self, image: &Image, boxes: &mut [TrackedBox]) {
        let grey = image.shrunk(CELLS).grey();
        let scale = grey.size() / image.size();
        let pyramid = pyramid(grey);
        for tracked in boxes.iter_mut() {
            let Some((_, before)) = self.boxes.iter().find(|(id, _)| *id == tracked.id) else { continue };
            let flows = nine_points(before).map(|point| flow(&self.pyramid, &pyramid, point * scale) / scale);
            // The median, as some of the points lie on the background.
            let steadied = tracked.rect.centre.lerp(before.centre + median(flows), TRUST);
            // Where the flow has lost the object, as after a cut, the detector is right.
            tracked.rect.centre = tracked.rect.scaled(0.3).nearest(steadied);
        }
        self.pyramid = pyramid;
        self.boxes = boxes.iter().map(|tracked| (tracked.id, tracked.rect)).collect();
    }
}

/// Three rows of three, over the middle of `rect`.
fn nine_points(rect: &Rect) -> [Vec2; 9] {
    std::array::from_fn(|index| {
        let step = vec2((index % 3) as f32 - 1.0, (index / 3) as f32 - 1.0);
        rect.centre + step * rect.half / 2.0
    })
}

/// On each axis by itself.
fn median(flows: [Vec2; 9]) -> Vec2 {
    let along = |axis: usize| {
        let mut values = flows.map(|flow| flow[axis]);
        values.sort_unstable_by(f32::total_cmp);
        values[4]
    };
    vec2(along(0), along(1))
}

/// `grey` and its coarser copies.
pub(crate) fn pyramid(grey: Raster<f32>) -> Vec<Raster<f32>> {
    std::iter::successors(Some(grey), |finer| Some(halved(finer))).take(LEVELS).collect()
}

fn halved(finer: &Raster<f32>) -> Raster<f32> {
    let mean = |x: isize, y: isize| {
        (finer.at(x, y) + finer.at(x + 1, y) + finer.at(x, y + 1) + finer.at(x + 1, y + 1)) / 4.0
    };
    Raster::from_fn(finer.width.div_ceil(2), finer.height().div_ceil(2), |x, y| mean(2 * x, 2 * y))
}

fn sample(raster: &Raster<f32>, point: Vec2) -> f32 {
    let corner = point.floor().clamp(Vec2::NEG_ONE, raster.size());
    let x = corner.x as isize;
    let y = corner.y as isize;
    let part = point.fract_gl();
    let row = |y: isize| raster.at(x, y) + (raster.at(x + 1, y) - raster.at(x, y)) * part.x;
    row(y) + (row(y + 1) - row(y)) * part.y
}

/// One point of the patch that is followed.
struct PatchPoint {
    at: Vec2,
    shade: f32,
    gradient: Vec2,
}

fn patch_around(centre: Vec2, raster: &Raster<f32>) -> Vec<PatchPoint> {
    let slope = |at: Vec2, way: Vec2| (sample(raster, at + way) - sample(raster, at - way)) / 2.0;
    let mut patch = Vec::new();
    for y in -WINDOW..=WINDOW {
        for x in -WINDOW..=WINDOW {
            let at = centre + vec2(x as f32, y as f32);
            let gradient = vec2(slope(at, Vec2::X), slope(at, Vec2::Y));
            patch.push(PatchPoint { at, shade: sample(raster, at), gradient });
        }
    }
    patch
}

/// How far the patch at `point` has moved, by Lucas and Kanade's method from coarse to fine.
pub(crate) fn flow(before: &[Raster<f32>], after: &[Raster<f32>], point: Vec2) -> Vec2 {
    let outer_product = |vector: Vec2| Mat2::from_cols(vector * vector.x, vector * vector.y);
    let mut moved = Vec2::ZERO;
    for (level, (before, after)) in before.iter().zip(after).enumerate().rev() {
        let patch = patch_around(point / (1 << level) as f32, before);
        let texture: Mat2 = patch.iter().map(|point| outer_product(point.gradient)).sum();
        // The small diagonal makes a featureless patch stand still.
        let inverse = (texture + Mat2::IDENTITY * 1e-4).inverse();
        moved *= 2.0;
        for _ in 0..4 {
            let mismatch =
                |point: &PatchPoint| point.gradient * (point.shade - sample(after, point.at + moved));
            let error: Vec2 = patch.iter().map(mismatch).sum();
            moved += (inverse * error).clamp_length_max(WINDOW as f32);
        }
    }
    moved
}

#[cfg(test)]
mod tests {
    use super::*;

    fn waves(shift: Vec2) -> Image {
        let pixel = |index: usize| {
            let at = vec2((index % 200) as f32, (index / 200) as f32) - shift;
            [(128.0 + 60.0 * (at.x * 0.11).sin() + 60.0 * (at.y * 0.13 + at.x * 0.03).sin()) as u8; 4]
        };
        Image { width: 200, pixels: (0..200 * 150).flat_map(pixel).collect() }
    }

    #[test]
    fn a_noisy_box_follows_the_picture_rather_than_its_noise() {
        let mut steadier = Steadier::default();
        let speed = vec2(5.0, -1.5);
        for frame in 0..10 {
            let shift = speed * frame as f32;
            let noise = if frame == 0 { 0.0 } else { [4.0, -4.0][frame % 2] };
            let mut boxes =
                [TrackedBox::new(1, [40.0 + shift.x + noise, 50.0 + shift.y, 40.0, 60.0], [1.0, 1.0])];
            steadier.steady(&waves(shift), &mut boxes);
            assert!(
                boxes[0].rect.centre.distance(vec2(60.0, 80.0) + shift) < 0.8,
                "{:?} in frame {frame}",
                boxes[0].rect
            );
        }
    }
}
