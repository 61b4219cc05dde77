use crate::{Camera, InvalidSetting, within};
use glam::{Affine3A, DAffine3, DVec3, Mat3, Quat, Vec2, Vec3, vec2, vec3};
use serde::{Deserialize, Serialize};
use std::f32::consts::TAU;

/// Where the viewer stands and how they move. The default is the standard view. Angles are in degrees.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct View {
    /// The eye, in metres.
    pub position: Vec3,
    /// How far the view is tilted down; 90 looks straight down.
    pub pitch: f32,
    /// How far it is turned from +z towards +x.
    pub yaw: f32,
    /// The vertical field of view.
    pub fov: f32,
    /// Width over height.
    pub aspect: f32,
    /// Degrees a second that the eye circles the upright line through `pivot`.
    pub orbit: f32,
    /// The x and z that an orbit circles.
    pub pivot: Vec2,
    /// How far the view swings from side to side, like a head that looks about.
    pub sway: f32,
}

impl Default for View {
    fn default() -> Self {
        let position = vec3(0.0, 11.0, -12.0);
        Self {
            position,
            pitch: 45.0,
            yaw: 0.0,
            fov: 60.0,
            aspect: 16.0 / 9.0,
            orbit: 0.0,
            pivot: Vec2::ZERO,
            sway: 0.0,
        }
    }
}

impl View {
    /// Checks that every setting can be used.
    pub fn validate(&self) -> Result<(), InvalidSetting> {
        for value in self.position.to_array() {
            within("view.position", value, -1e9..=1e9)?;
        }
        for value in self.pivot.to_array() {
            within("view.pivot", value, -1e9..=1e9)?;
        }
        within("view.pitch", self.pitch, -90.0..=90.0)?;
        within("view.yaw", self.yaw, -360.0..=360.0)?;
        within("view.fov", self.fov, 1.0..=170.0)?;
        within("view.aspect", self.aspect, 0.1..=10.0)?;
        within("view.orbit", self.orbit, -360.0..=360.0)?;
        within("view.sway", self.sway, 0.0..=90.0)
    }

    /// The camera `time` seconds into a scene.
    pub fn camera(&self, time: f32) -> Camera {
        // Unrelated periods, so that the sway never repeats.
        let wave = |period: f32| self.sway * (TAU * time / period).sin();
        let turn = Quat::from_rotation_y((self.orbit * time).to_radians());
        let pivot = vec3(self.pivot.x, 0.0, self.pivot.y);
        let lean = vec3(wave(3.1), 0.3 * wave(1.1), 0.0) * 0.02;
        let position = pivot + turn * (self.position + lean - pivot);
        let yaw = self.yaw + self.orbit * time + 0.8 * wave(4.3) + 0.2 * wave(1.3);
        let axes = Mat3::from_rotation_y(yaw.to_radians())
            * Mat3::from_rotation_x((self.pitch + 0.3 * wave(2.7)).to_radians());
        let height = (self.fov.to_radians() / 2.0).tan();
        Camera {
            world_to_eye: Affine3A::from_mat3(axes.transpose()) * Affine3A::from_translation(-position),
            precise: DAffine3::from_mat3(axes.transpose().as_dmat3())
                * DAffine3::from_translation(-position.as_dvec3()),
            half_screen: vec2(height * self.aspect, height),
            flips_y: false,
            orthographic: None,
            stated_up: None,
            evident_up: Some(DVec3::Y),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_standard_view_matches_its_closed_form() {
        let (x, y, z) = (3.0, 2.4, -1.5);
        let expected = vec3(x, (y + z + 1.0) * 0.5_f32.sqrt(), (z - y + 23.0) * 0.5_f32.sqrt());
        assert!(Camera::default().see(vec3(x, y, z)).abs_diff_eq(expected, 1e-5));
    }

    #[test]
    fn an_orbit_keeps_its_pivot_where_it_was_on_screen() {
        let view = View { orbit: 20.0, pivot: vec2(2.0, 1.0), ..View::default() };
        let pivot = vec3(2.0, 0.0, 1.0);
        assert!(view.camera(4.5).see(pivot).abs_diff_eq(view.camera(0.0).see(pivot), 1e-4));
        assert!(view.camera(4.5).ground_axes().x_axis.abs_diff_eq(vec2(0.0, -1.0), 1e-5));
    }
}
