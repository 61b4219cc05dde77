//! Whether the camera stands still, as finding motion needs.

use crate::flow::{flow, pyramid};
use crate::image::Raster;
use glam::{Vec3, vec2};

/// Seconds between two looks. A slow pan needs so long to show.
const INTERVAL: f32 = 0.3;
/// Points on each side of the grid that is followed.
const GRID: usize = 7;
/// The cells by which a point must flow to have moved.
const LEAST_FLOW: f32 = 0.7;
/// The share of the points that move with a camera. Those on a blank sky or wall seem not to.
const LEAST_SHARE: f32 = 0.4;

#[derive(Clone, Debug, Default)]
pub(super) struct CameraWatch {
    /// The picture at the last look.
    before: Vec<Raster<f32>>,
    waited: f32,
    looks: usize,
    moves: usize,
}

impl CameraWatch {
    /// `seen` comes `dt` seconds after the last.
    pub fn watch(&mut self, seen: &Raster<Vec3>, dt: f32) {
        self.waited += dt;
        if self.waited < INTERVAL && !self.before.is_empty() {
            return;
        }
        let now = pyramid(seen.grey());
        if !self.before.is_empty() {
            let point = |index| (vec2((index % GRID) as f32, (index / GRID) as f32) + 0.5) / GRID as f32;
            let flows = (0..GRID * GRID).map(|index| flow(&self.before, &now, point(index) * seen.size()));
            let moved = flows.filter(|flow| flow.length() > LEAST_FLOW).count();
            self.looks += 1;
            self.moves += usize::from(moved as f32 >= LEAST_SHARE * (GRID * GRID) as f32);
        }
        self.before = now;
        self.waited = 0.0;
    }

    pub fn warning(&self) -> Option<String> {
        // A single move among many looks is a cut, or a change of light.
        let has_moved = self.moves > 1 || self.moves == 1 && self.looks == 1;
        let percent = (100 * self.moves).div_ceil(self.looks.max(1));
        has_moved.then(|| {
            format!(
                "the camera moves in {percent}% of the video, so the background is labelled too; finding motion \
                 needs a still camera, so give --model or --tracks"
            )
        })
    }
}
