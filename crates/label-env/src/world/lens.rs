//! What a host's projection matrix does, whatever its conventions.

use super::upright::evident_up;
use crate::{Camera, InvalidSetting};
use glam::{DAffine3, DMat2, DMat3, DMat4, DVec2, DVec3, DVec4, Vec4Swizzles, dvec2};
use serde::{Deserialize, Serialize};

/// An orthographic screen is taken to be as far away as gives it the standard field of view: tan 30°.
const STANDARD_SLOPE: f64 = 0.577;

/// How a camera's depths differ from a perspective's, if it is orthographic.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Orthographic {
    /// What all lengths are divided by, in place of their depth.
    pub distance: f32,
    /// The least depth that is seen. It is below zero if the host draws what is behind the eye.
    pub nearest: f32,
}

/// A projection, taken apart.
pub(super) struct Lens {
    /// From the view's space to right, up and depth.
    pub view_to_eye: DAffine3,
    pub half_screen: DVec2,
    /// Whether the host's y runs down the screen.
    pub flips_y: bool,
    pub orthographic: Option<Orthographic>,
}

impl Lens {
    /// `view_turn` settles which way it looks, where the projection leaves that open.
    pub fn new(projection: DMat4, view_turn: DMat3) -> Result<Self, InvalidSetting> {
        if !projection.is_finite() {
            return Err(invalid("not finite"));
        }
        if projection == DMat4::IDENTITY {
            return Err(invalid("the identity, as if it had not been set"));
        }
        let [across, upward, clip_depth, divisor] = [0, 1, 2, 3].map(|row| projection.row(row));
        let is_orthographic = divisor.abs_diff_eq(DVec4::W, 1e-9);
        let depth = if is_orthographic {
            parallel_depth(clip_depth, view_turn)?
        } else {
            perspective_depth(divisor)?
        };

        let sight = depth.xyz().normalize();
        let zoom = DVec2::from([across, upward].map(|row| row.xyz().reject_from_normalized(sight).length()));
        let mirroring = DMat2::from_cols(across.xy(), upward.xy()).determinant() / zoom.element_product();
        if zoom.min_element() < 1e-12 || mirroring.abs() < 1e-3 {
            return Err(invalid("a matrix that flattens the picture to a line"));
        }
        // A mirror image whose y still points up is flipped from left to right, which the viewer sees too.
        let flips_y = mirroring < 0.0 && upward.y <= upward.x.abs();
        let right = across / zoom.x;
        let up = upward / if flips_y { -zoom.y } else { zoom.y };
        let view_to_eye = DAffine3::from_mat4(DMat4::from_cols(right, up, depth, DVec4::W).transpose());

        let orthographic = is_orthographic.then(|| {
            let ends = (dvec2(0.0, 1.0) - clip_depth.w) / clip_depth.z * depth.z;
            let distance = (zoom.y * STANDARD_SLOPE).recip().max(1.0);
            Orthographic { distance: distance as f32, nearest: ends.min_element().min(0.0) as f32 }
        });
        let distance = orthographic.map_or(1.0, |flat| flat.distance.into());
        Ok(Self { view_to_eye, half_screen: (zoom * distance).recip(), flips_y, orthographic })
    }
}

impl Camera {
    /// The planes around what it shows: the near one, then one through each edge of the screen. A point of the world
    /// is shown if `plane.dot(point.extend(1.0))` is positive for them all.
    pub fn frustum(&self) -> [DVec4; 5] {
        let [right, up, depth] = [0, 1, 2].map(|row| DMat4::from(self.precise).row(row));
        let (divisor, nearest) = match self.orthographic {
            Some(flat) => (DVec4::W * f64::from(flat.distance), flat.nearest),
            None => (depth, Self::NEAR),
        };
        let [width, height] = self.half_screen.to_array().map(|half| divisor * f64::from(half));
        [depth - DVec4::W * f64::from(nearest), width + right, width - right, height + up, height - up]
    }
}

/// The row that gives a perspective's depth is the one that it divides by.
fn perspective_depth(divisor: DVec4) -> Result<DVec4, InvalidSetting> {
    let looks_along_z = (divisor.xyz().length() - 1.0).abs() <= 1e-4 && divisor.z.abs() > 0.5;
    // An orthographic matrix that is transposed has a 1 there.
    if !looks_along_z || divisor.w == 1.0 {
        return Err(invalid("neither a perspective nor orthographic; it may be transposed"));
    }
    Ok(divisor)
}

/// An orthographic camera looks towards the middle of what it draws, which holds for reversed depth too.
fn parallel_depth(clip_depth: DVec4, view_turn: DMat3) -> Result<DVec4, InvalidSetting> {
    if clip_depth.z == 0.0 {
        return Err(invalid("a matrix that gives no depth"));
    }
    let to_middle = 0.5 - clip_depth.w;
    // If the eye is that middle, reversed depth along -z is the same matrix as plain depth along +z. A tilted camera is
    // taken to look down, and a level one along -z, as most do.
    let rise = view_turn.row(2).dot(evident_up(view_turn).unwrap_or(DVec3::Y));
    let downward = if rise < -1e-3 { 1.0 } else { -1.0 };
    let forward = if to_middle.abs() <= 1e-6 { downward } else { to_middle / clip_depth.z };
    Ok((DVec3::Z * forward.signum()).extend(0.0))
}

fn invalid(value: &str) -> InvalidSetting {
    let wanted = "a perspective or an orthographic projection, in column-major order";
    InvalidSetting { key: "projection".into(), value: value.into(), wanted: wanted.into() }
}
