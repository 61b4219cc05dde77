//! The space in which labels are placed: y is up and the origin is near the eye, whatever the host's world is.

use crate::{Camera, Object, PreciseObject, Upright};
use glam::{DAffine3, DMat3, DQuat, DVec3, Vec3};
use serde::{Deserialize, Serialize};

/// The origin moves to the eye once that is this many reaches away. Until then, single precision resolves a
/// ten-thousandth of a reach.
const FAR: f64 = 1000.0;
/// Takes a world with z up to one with y up, so that an offset holds its x and y.
const SWAP_Y_Z: DMat3 = DMat3::from_cols(DVec3::X, DVec3::Z, DVec3::Y);

/// For a host with y up that stays near its origin, it is the host's own world.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Stage {
    to_world: DAffine3,
    upright: Upright,
}

impl Default for Stage {
    fn default() -> Self {
        Self { to_world: DAffine3::IDENTITY, upright: Upright::default() }
    }
}

impl Stage {
    /// The stage for the next frame. It turns no more than it must, so that offsets keep their directions.
    pub fn following(mut self, camera: &Camera, reach: f32) -> Self {
        let up = self.upright.follow(camera);
        let axes = &mut self.to_world.matrix3;
        if up == DVec3::Z && *axes == DMat3::IDENTITY {
            *axes = SWAP_Y_Z;
        } else if !up.abs_diff_eq(axes.y_axis, 1e-7) {
            *axes = DMat3::from_quat(DQuat::from_rotation_arc(axes.y_axis.normalize(), up)) * *axes;
        }
        let eye = camera.position();
        if eye.distance(self.to_world.translation) > FAR * f64::from(reach) {
            self.to_world.translation = eye;
        }
        self
    }

    pub fn camera(&self, camera: &Camera) -> Camera {
        camera.in_space(self.to_world)
    }

    pub fn object(&self, object: PreciseObject) -> Object {
        Object { id: object.id, position: self.enter(object.position), label_size: object.label_size }
    }

    /// Where a point of the stage `before` is on this one.
    pub fn take_over(&self, before: &Self, point: Vec3) -> Vec3 {
        if self.to_world == before.to_world { point } else { self.enter(before.leave(point)) }
    }

    /// A point of the stage, in the host's world.
    pub fn leave(&self, point: Vec3) -> DVec3 {
        self.to_world.transform_point3(point.as_dvec3())
    }

    fn enter(&self, point: DVec3) -> Vec3 {
        (self.to_world.matrix3.transpose() * (point - self.to_world.translation)).as_vec3()
    }
}
