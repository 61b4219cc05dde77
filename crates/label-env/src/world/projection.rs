//! From a label in the world to what the viewer sees of it.

use super::close::Spot;
use crate::{Camera, Item, Label, Rect, WorldConfig};
use glam::{Affine3A, Mat3, Mat3A, Vec2, Vec3, Vec3A};
use serde::{Deserialize, Serialize};

/// The share of an object's recent change of velocity that is expected to come again.
const TURN_KEPT: f32 = 0.7;

/// The share of their differences in depth that an orthographic picture keeps, only to tell what hides what.
const LAYERING: f32 = 1e-4;

/// How fast a camera's transform changes.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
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
        let [before, now] = [before, now].map(flattened);
        Self {
            turning: (now.matrix3 - before.matrix3) * rate,
            moving: (now.translation - before.translation) * rate,
        }
    }
}

pub(super) fn project(label: &Label, config: &WorldConfig, camera: &Camera, motion: &CameraMotion) -> Item {
    let axes = Mat3::from(flattened(camera).matrix3);
    let carried =
        |point: Vec3| axes * label.object_velocity + motion.turning * point + Vec3::from(motion.moving);
    let sliding = axes.x_axis * label.velocity.x + axes.z_axis * label.velocity.y;
    let turning = axes * (label.object_velocity - label.object_trend) * TURN_KEPT;

    let object_centre = label.object.position + Vec3::Y * config.object_height;
    let Spot { centre: label_centre, home } = Spot::of(label, config, camera);
    let object_eye = camera.see(object_centre);
    let label_eye = camera.see(label_centre);
    let depths = [object_centre, label_centre].map(|point| camera.world_to_eye.transform_point3(point).z);
    let size = label.object.label_size.unwrap_or(config.label_size);
    let mut item = Item {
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
        plane: Mat3::from_cols(axes.x_axis, axes.z_axis, camera.see(home)),
    };
    if let Some(flat) = camera.orthographic {
        [item.object_depth, item.label_depth] =
            depths.map(|depth| flat.distance + (depth * LAYERING).max(-flat.distance / 2.0));
        item.plane *= item.label_depth / flat.distance;
    }
    let in_front = depths.into_iter().all(|depth| camera.is_in_front(depth));
    // One number that is not finite spoils the sum.
    let sum = item.zone().max() + item.object_velocity + item.carried_velocity + size;
    if in_front && sum.length_squared().is_finite() { item } else { Item::UNSEEN }
}

/// The transform that [`Camera::see`] applies.
fn flattened(camera: &Camera) -> Affine3A {
    let Some(flat) = camera.orthographic else { return camera.world_to_eye };
    let onto_screen = Mat3::from_diagonal(Vec3::new(1.0, 1.0, 0.0));
    Affine3A::from_mat3_translation(onto_screen, Vec3::Z * flat.distance) * camera.world_to_eye
}

fn rect_on_screen(eye: Vec3, size: Vec2) -> Rect {
    Rect { centre: eye.truncate() / eye.z, half: size / 2.0 / eye.z }
}

fn velocity_on_screen(eye: Vec3, velocity: Vec3) -> Vec2 {
    (velocity.truncate() - eye.truncate() / eye.z * velocity.z) / eye.z
}
