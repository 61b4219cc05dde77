use crate::{InvalidSetting, View};
use glam::{Affine3A, Mat2, Mat3, Mat4, Vec2, Vec3, Vec4, vec2};

/// A view at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    pub(crate) world_to_eye: Affine3A,
    pub(crate) half_screen: Vec2,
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
    /// The world may be left- or right-handed, with y up; the camera may look along +z or -z; depth may map to
    /// any range. `view` must not scale, and `projection` must be a perspective. One that is off-centre, as
    /// in a headset, is followed; one that flips y is taken as upright.
    pub fn from_matrices(view: [f32; 16], projection: [f32; 16]) -> Result<Self, InvalidSetting> {
        let view = Mat4::from_cols_array(&view);
        let projection = Mat4::from_cols_array(&projection);
        let invalid = |key: &str, wanted: &str| {
            Err(InvalidSetting { key: key.into(), value: "not usable".into(), wanted: wanted.into() })
        };
        let turn = Mat3::from_mat4(view);
        let forward = projection.z_axis.w;
        if !view.is_finite()
            || !view.row(3).abs_diff_eq(Vec4::W, 1e-4)
            || !(turn * turn.transpose()).abs_diff_eq(Mat3::IDENTITY, 0.02)
        {
            return invalid("view", "a rotation and a translation, in column-major order");
        }
        let zoom = vec2(projection.x_axis.x, projection.y_axis.y);
        if !projection.is_finite()
            || (forward.abs() - 1.0).abs() > 1e-4
            || projection.w_axis.w != 0.0
            || zoom.abs().min_element() < 1e-6
        {
            return invalid("projection", "a perspective, in column-major order");
        }
        let skew = (projection.z_axis.truncate().truncate() / zoom).extend(forward);
        let to_eye = Mat3::from_cols(Vec3::X, Vec3::Y, skew);
        Ok(Self {
            world_to_eye: Affine3A::from_mat3(to_eye) * Affine3A::from_mat4(view),
            half_screen: zoom.abs().recip(),
        })
    }

    /// A world point as the camera sees it: right, up and depth. Its place on the screen is the first two
    /// over the third.
    #[inline]
    pub fn see(&self, point: Vec3) -> Vec3 {
        self.world_to_eye.transform_point3(point)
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

#[cfg(test)]
mod tests {
    use super::*;
    use glam::vec3;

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
            assert!(
                Camera::from_matrices(view.transpose().to_cols_array(), projection.to_cols_array()).is_err()
            );
            assert!(Camera::from_matrices(view.to_cols_array(), Mat4::IDENTITY.to_cols_array()).is_err());
        }
    }
}
