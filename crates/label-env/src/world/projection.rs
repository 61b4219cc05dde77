//! From a label in the world to what the viewer sees of it.

use crate::{Camera, Item, Label, Rect, WorldConfig};
use glam::{Mat3, Mat3A, Vec2, Vec3, Vec3A};

/// The share of an object's recent change of velocity that is expected to come again.
const TURN_KEPT: f32 = 0.7;

/// How fast a camera's transform changes.
#[derive(Clone, Copy, Debug)]
pub(super) struct CameraMotion {
    turning: Mat3A,
    moving: Vec3A,
}

impl Default for CameraMotion {
    fn default() -> Self {
        Self { turning: Mat3A::ZERO, moving: Vec3A::ZERO }
    }
}

impl CameraMotion {
    pub fn between(before: &Camera, now: &Camera, dt: f32) -> Self {
        let rate = 1.0 / dt;
        Self {
            turning: (now.world_to_eye.matrix3 - before.world_to_eye.matrix3) * rate,
            moving: (now.world_to_eye.translation - before.world_to_eye.translation) * rate,
        }
    }
}

pub(super) fn project(label: &Label, config: &WorldConfig, camera: &Camera, motion: &CameraMotion) -> Item {
    let axes = Mat3::from(camera.world_to_eye.matrix3);
    let carried =
        |point: Vec3| axes * label.object_velocity + motion.turning * point + Vec3::from(motion.moving);
    let sliding = axes.x_axis * label.velocity.x + axes.z_axis * label.velocity.y;
    let turning = axes * (label.object_velocity - label.object_trend) * TURN_KEPT;

    let object_centre = label.object.position + Vec3::Y * config.object_height;
    let label_centre = config.label_centre(label);
    let object_eye = camera.see(object_centre);
    let label_eye = camera.see(label_centre);
    let home = camera.see(label.object.position + Vec3::Y * config.label_height);
    let size = label.object.label_size.unwrap_or(config.label_size);
    let item = Item {
        visible: true,
        shown: true,
        foot: Vec2::ZERO,
        object: rect_on_screen(object_eye, config.object_size),
        label: rect_on_screen(label_eye, size.max(config.label_size * 1e-3)),
        object_depth: object_eye.z,
        label_depth: label_eye.z,
        object_velocity: velocity_on_screen(object_eye, carried(object_centre)),
        carried_velocity: velocity_on_screen(label_eye, carried(label_centre)),
        sliding_velocity: velocity_on_screen(label_eye, sliding),
        turn: velocity_on_screen(label_eye, turning),
        plane: Mat3::from_cols(axes.x_axis, axes.z_axis, home),
    };
    let in_front = object_eye.z > Camera::NEAR && label_eye.z > Camera::NEAR;
    // One number that is not finite spoils the sum.
    let sum = item.zone().max() + item.object_velocity + item.carried_velocity + size;
    if in_front && sum.length_squared().is_finite() { item } else { Item::UNSEEN }
}

fn rect_on_screen(eye: Vec3, size: Vec2) -> Rect {
    Rect { centre: eye.truncate() / eye.z, half: size / 2.0 / eye.z }
}

fn velocity_on_screen(eye: Vec3, velocity: Vec3) -> Vec2 {
    (velocity.truncate() - eye.truncate() / eye.z * velocity.z) / eye.z
}
