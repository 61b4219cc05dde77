use super::lens::{Lens, Orthographic};
use super::upright::evident_up;
use crate::{InvalidSetting, View};
use glam::{Affine3A, DAffine3, DMat3, DMat4, DVec3, DVec4, Mat2, Vec2, Vec3, vec2};
use serde::{Deserialize, Serialize};

/// A view at one moment.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Camera {
    /// To right, up and depth.
    pub(super) world_to_eye: Affine3A,
    /// The same, for points far from the origin.
    pub(super) precise: DAffine3,
    pub(super) half_screen: Vec2,
    pub(super) flips_y: bool,
    pub(super) orthographic: Option<Orthographic>,
    pub(super) stated_up: Option<DVec3>,
    pub(super) evident_up: Option<DVec3>,
}

/// Where a camera shows a point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Projected {
    /// From -1 to 1 across the screen, as the host's matrices give it: y runs up, or down if they flip it.
    pub position: Vec2,
    /// The distance along the line of sight.
    pub depth: f32,
    /// How much `position` changes for a metre across the screen and a metre up it.
    pub scale: Vec2,
}

impl Projected {
    /// The point in pixels from the top left corner of a screen of `size`.
    pub fn pixel(&self, size: Vec2) -> Vec2 {
        let downward = vec2(self.position.x, -self.position.y * self.scale.y.signum());
        (downward + 1.0) * size / 2.0
    }

    /// How many pixels wide and high a square metre that faces the camera is there.
    pub fn pixels_per_metre(&self, size: Vec2) -> Vec2 {
        self.scale.abs() * size / 2.0
    }
}

impl Default for Camera {
    fn default() -> Self {
        View::default().camera(0.0)
    }
}

impl Camera {
    /// Points nearer than this many metres count as behind the camera.
    pub const NEAR: f32 = 0.05;

    /// A host's own camera, from its matrices in column-major order, as OpenGL, glam and Unity store them.
    ///
    /// The world may be left- or right-handed; the camera may look along +z or -z; depth may be reversed or
    /// infinite. `view` must not scale. `projection` is a perspective or orthographic, and may be off-centre,
    /// rolled or skewed. One that flips y, as in Vulkan, is taken to be shown upright.
    pub fn from_matrices(view: [f32; 16], projection: [f32; 16]) -> Result<Self, InvalidSetting> {
        Self::from_precise_matrices(view.map(f64::from), projection.map(f64::from))
    }

    /// The same in double precision, for a host far from the origin, as on a globe.
    pub fn from_precise_matrices(view: [f64; 16], projection: [f64; 16]) -> Result<Self, InvalidSetting> {
        let view = rigid(DMat4::from_cols_array(&view))?;
        let lens = Lens::new(DMat4::from_cols_array(&projection), view.matrix3)?;
        let precise = lens.view_to_eye * view;
        Ok(Self {
            world_to_eye: rounded(precise),
            precise,
            half_screen: lens.half_screen.as_vec2(),
            flips_y: lens.flips_y,
            orthographic: lens.orthographic,
            stated_up: None,
            evident_up: evident_up(view.matrix3),
        })
    }

    /// The same camera in a world where `up`, of any length, points up: `[0.0, 0.0, 1.0]` in Unreal or Blender.
    /// On a globe it is the vertical where the objects are, and may change from frame to frame. Without it,
    /// [`Upright`](crate::Upright) decides.
    pub fn with_up(self, up: impl Into<DVec3>) -> Result<Self, InvalidSetting> {
        let up = up.into();
        let unit = up.try_normalize().ok_or_else(|| InvalidSetting {
            key: "up".into(),
            value: up.to_string(),
            wanted: "a direction that is finite and not zero".into(),
        })?;
        Ok(Self { stated_up: Some(unit), ..self })
    }

    /// Where `point` is shown, be it on the screen or beside it. None if it is behind the camera or not finite.
    pub fn project(&self, point: DVec3) -> Option<Projected> {
        let eye = self.precise.transform_point3(point).as_vec3();
        let flip = vec2(1.0, if self.flips_y { -1.0 } else { 1.0 });
        let scale = flip / (self.half_screen * self.flatten(eye).z);
        let position = eye.truncate() * scale;
        let is_seen = self.is_in_front(eye.z) && eye.is_finite() && position.is_finite();
        is_seen.then_some(Projected { position, depth: eye.z, scale })
    }

    /// Where the eye is.
    pub fn position(&self) -> DVec3 {
        self.precise.inverse().translation
    }

    /// A world point as the camera sees it: right, up and depth. Its place on the screen is the first two
    /// over the third, so an orthographic camera sees all at one depth.
    #[inline]
    pub fn see(&self, point: Vec3) -> Vec3 {
        self.flatten(self.world_to_eye.transform_point3(point))
    }

    /// `eye` with the depth that its lengths are divided by.
    #[inline]
    pub(super) fn flatten(&self, eye: Vec3) -> Vec3 {
        self.orthographic.map_or(eye, |flat| eye.with_z(flat.distance))
    }

    pub(super) fn is_in_front(&self, depth: f32) -> bool {
        self.orthographic.map_or(depth > Self::NEAR, |flat| depth >= flat.nearest)
    }

    /// The same camera, for points in a space that `to_world` takes to the world.
    pub(super) fn in_space(&self, to_world: DAffine3) -> Self {
        if to_world == DAffine3::IDENTITY {
            return *self;
        }
        let precise = self.precise * to_world;
        Self { world_to_eye: rounded(precise), precise, ..*self }
    }

    /// Half the screen's width and height.
    pub fn half_screen(&self) -> Vec2 {
        self.half_screen
    }

    /// The directions on the ground that point to the screen's right and away from the viewer, as columns.
    pub(crate) fn ground_axes(&self) -> Mat2 {
        let matrix = self.world_to_eye.matrix3;
        let right = vec2(matrix.x_axis.x, matrix.z_axis.x).normalize_or(Vec2::X);
        // A right-handed world is the mirror image of ours.
        Mat2::from_cols(right, right.perp() * matrix.determinant().signum())
    }
}

/// `view`, if it only turns, mirrors and moves.
fn rigid(view: DMat4) -> Result<DAffine3, InvalidSetting> {
    let turn = DMat3::from_mat4(view);
    let fault = if !view.is_finite() {
        "not finite"
    } else if !view.row(3).abs_diff_eq(DVec4::W, 1e-4) {
        "a matrix whose last row is not 0, 0, 0, 1; it may be transposed"
    } else if !(turn * turn.transpose()).abs_diff_eq(DMat3::IDENTITY, 0.02) {
        "a matrix that scales or shears"
    } else {
        return Ok(DAffine3::from_mat4(view));
    };
    let wanted = "a rotation and a translation, in column-major order";
    Err(InvalidSetting { key: "view".into(), value: fault.into(), wanted: wanted.into() })
}

fn rounded(precise: DAffine3) -> Affine3A {
    Affine3A::from_mat3_translation(precise.matrix3.as_mat3(), precise.translation.as_vec3())
}

#[cfg(test)]
mod tests {
    use super::*;
    use glam::{Mat4, vec3};

    #[test]
    fn a_hosts_matrices_put_points_where_the_host_does() {
        let (eye, target, point) = (vec3(3.0, 9.0, -11.0), vec3(1.0, 0.0, 2.0), vec3(-2.0, 2.4, 1.0));
        let off_centre = Mat4::frustum_rh_gl(-0.05, 0.09, -0.03, 0.06, 0.1, 50.0);
        for (view, projection) in [
            (Mat4::look_at_lh(eye, target, Vec3::Y), Mat4::perspective_lh(1.0, 1.5, 0.1, 50.0)),
            (Mat4::look_at_rh(eye, target, Vec3::Y), Mat4::perspective_infinite_reverse_rh(0.7, 0.6, 0.1)),
            (Mat4::look_at_rh(eye, target, Vec3::Y), off_centre),
        ] {
            let camera = Camera::from_matrices(view.to_cols_array(), projection.to_cols_array()).unwrap();
            let seen = camera.see(point);
            let expected = (projection * view).project_point3(point).truncate();
            assert!(
                seen.z > 0.0 && (seen.truncate() / seen.z / camera.half_screen()).abs_diff_eq(expected, 1e-5)
            );
            let transposed =
                Camera::from_matrices(view.transpose().to_cols_array(), projection.to_cols_array());
            assert_eq!(transposed.unwrap_err().key, "view");
            let unset = Camera::from_matrices(view.to_cols_array(), Mat4::IDENTITY.to_cols_array());
            assert_eq!(unset.unwrap_err().key, "projection");
        }
    }
}
