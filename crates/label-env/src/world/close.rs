//! Keeps the label of an object that is close to the camera on the screen, where sliding cannot.

use crate::{Camera, Label, WorldConfig};
use glam::{Vec2, Vec3};

/// An object is close if the way from its centre to its label's top is longer than half the screen's height.
/// By this many times that distance, its label is left alone.
const RELEASED: f32 = 1.5;
/// The share of the screen's width and height that such a label stays within.
const INSIDE: f32 = 0.98;
/// Into how many steps the line from an object to its label is cut, to see whether any of it is in view.
const STEPS: u8 = 8;

/// Where a label is on the stage.
pub(super) struct Spot {
    pub centre: Vec3,
    /// Where its centre would be at offset zero.
    pub home: Vec3,
}

impl Spot {
    pub fn of(label: &Label, config: &WorldConfig, camera: &Camera) -> Self {
        let home = label.object.position + Vec3::Y * config.label_height;
        let centre = config.label_centre(label);
        let size = label.object.label_size.unwrap_or(config.label_size);
        let share = closeness(label, config, camera);
        if share > 0.0 && size.is_finite() {
            let share = share * presence(label.object.position, home, config, camera);
            // The whole plane moves first, so that the label has room to slide on the screen.
            let mut shift = way_into_view(home, size, camera) * share;
            shift += way_into_view(centre + shift, size, camera) * share;
            return Self { centre: centre + shift, home: home + shift };
        }
        Self { centre, home }
    }
}

/// 1 for an object that is close, falling to 0 as it goes away.
fn closeness(label: &Label, config: &WorldConfig, camera: &Camera) -> f32 {
    let span = (config.label_height - config.object_height).abs() + config.label_size.y / 2.0;
    let depth = camera.see(label.object.position + Vec3::Y * config.object_height).z;
    let spans_in_view = depth * camera.half_screen.y / span;
    ((RELEASED - spans_in_view) / (RELEASED - 1.0)).clamp(0.0, 1.0)
}

/// 1 while any of the line from `foot` to `top` is in view, falling to 0 within a reach of the screen's edge.
fn presence(foot: Vec3, top: Vec3, config: &WorldConfig, camera: &Camera) -> f32 {
    let beyond = |step: u8| {
        let eye = camera.see(foot.lerp(top, f32::from(step) / f32::from(STEPS)));
        (eye.truncate().abs() - camera.half_screen * eye.z).max_element()
    };
    let least = (0..=STEPS).map(beyond).fold(f32::INFINITY, f32::min);
    (1.0 - least / config.reach).clamp(0.0, 1.0)
}

/// The move that brings a label at `centre` wholly into view, no more than half as wide or high as the screen.
fn way_into_view(centre: Vec3, size: Vec2, camera: &Camera) -> Vec3 {
    let eye = camera.see(centre);
    let fitting = (size / camera.half_screen).max_element().max(2.0 * Camera::NEAR);
    let depth = if camera.orthographic.is_some() { eye.z } else { eye.z.max(fitting) };
    let room = (camera.half_screen * depth * INSIDE - size / 2.0).max(Vec2::ZERO);
    let goal = eye.truncate().max(-room).min(room).extend(depth);
    camera.world_to_eye.matrix3.inverse() * (goal - eye)
}
