//! An object in the world becomes a box on the screen.

use super::TagObject;
use super::body::Body;
use glam::{DQuat, DVec4};
use label_env::{Camera, DVec3, Projected, Rect, Vec2};
use serde::{Deserialize, Serialize};

/// How often an edge is halved to find where it passes behind the camera.
const HALVINGS: usize = 24;
/// How far an anchor stays before the near plane, so that rounding does not put it behind.
const NEAR_MARGIN: f64 = 1e-3;
/// The camera has cut if it moves a thing by this share of the screen in one frame,
const CUT_SHIFT: f32 = 0.25;
/// or goes this share of the way to it, or changes its size by as much.
const CUT_LEAP: f32 = 0.3;

/// How one frame is seen.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Sight {
    camera: Camera,
    eye: DVec3,
    frustum: [DVec4; 5],
    /// The screen's, in pixels.
    pub size: Vec2,
    /// The directions of an object's width, height and length.
    axes: [DVec3; 3],
}

/// What is on the screen of one object.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Seen {
    pub rect: Rect,
    pub anchor: Vec2,
    pub depth: f32,
}

impl Sight {
    pub fn new(camera: &Camera, up: DVec3, size: Vec2) -> Self {
        let turn = DQuat::from_rotation_arc(DVec3::Y, up);
        let mut frustum = camera.frustum();
        frustum[0].w -= NEAR_MARGIN;
        Self {
            camera: *camera,
            eye: camera.position(),
            frustum,
            size,
            axes: DVec3::AXES.map(|axis| turn * axis),
        }
    }

    /// None if the object is behind the camera, beside the screen or not finite.
    pub fn see(&self, object: &TagObject) -> Option<Seen> {
        let anchor = Body::new(object.position, self.edges(object)).anchor(self.frustum)?;
        let anchor = self.camera.project(anchor)?.pixel(self.size).clamp(Vec2::ZERO, self.size);
        let corners = self.corners(object);
        let shown = corners.map(|corner| self.camera.project(corner));
        let mut low = Vec2::INFINITY;
        let mut high = Vec2::NEG_INFINITY;
        let mut nearest = f32::INFINITY;
        let mut include = |point: Projected| {
            low = low.min(point.pixel(self.size));
            high = high.max(point.pixel(self.size));
            nearest = nearest.min(point.depth);
        };
        for (index, point) in shown.iter().enumerate() {
            let Some(point) = *point else { continue };
            include(point);
            for other in [index ^ 1, index ^ 2, index ^ 4].into_iter().filter(|&other| shown[other].is_none())
            {
                include(self.last_in_front(corners[index], corners[other]).unwrap_or(point));
            }
        }
        let low = low.max(Vec2::ZERO);
        let high = high.min(self.size);
        if !low.cmple(high).all() {
            return None;
        }
        let centre = self.camera.project(corners[0].midpoint(corners[7]));
        let depth = centre.map_or(nearest, |centre| centre.depth);
        Some(Seen { rect: Rect::between(low, high), anchor, depth })
    }

    /// Whether `point` looks so different from how it did `before` that the camera cannot just have moved.
    pub fn has_leapt(&self, before: &Self, point: DVec3) -> bool {
        match [self, before].map(|sight| sight.camera.project(point)) {
            [Some(now), Some(then)] => {
                let shift = (now.pixel(self.size) - then.pixel(before.size)) / self.size;
                let growth = (now.scale.x / then.scale.x).abs().ln();
                let way = self.eye.distance(before.eye) / before.eye.distance(point);
                shift.length() > CUT_SHIFT || growth.abs() > CUT_LEAP || way as f32 > CUT_LEAP
            }
            [now, then] => now.is_some() != then.is_some(),
        }
    }

    /// The width, height and length of its box.
    fn edges(&self, object: &TagObject) -> [DVec3; 3] {
        [0, 1, 2].map(|axis| self.axes[axis] * f64::from(object.extent[axis]))
    }

    /// Two that share an edge differ in one bit of their index.
    fn corners(&self, object: &TagObject) -> [DVec3; 8] {
        let [width, height, length] = self.edges(object);
        let first = object.position - (width + length) / 2.0;
        let bit = |index: usize, place: usize| (index >> place & 1) as f64;
        std::array::from_fn(|index| {
            first + width * bit(index, 0) + height * bit(index, 1) + length * bit(index, 2)
        })
    }

    fn last_in_front(&self, mut front: DVec3, mut behind: DVec3) -> Option<Projected> {
        for _ in 0..HALVINGS {
            let middle = front.midpoint(behind);
            match self.camera.project(middle) {
                Some(_) => front = middle,
                None => behind = middle,
            }
        }
        self.camera.project(front)
    }
}
