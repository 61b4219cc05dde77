//! Any camera, and positions in double precision.

use crate::boundary::Failure;
use label_place::{Camera, Placement, PreciseObject, Vec2};

/// A host's camera: a perspective or orthographic one, of either handedness and any range of depth.
#[repr(C)]
pub struct LabelCamera {
    /// From the world to the eye, column by column. It must not scale.
    pub view: [f64; 16],
    /// From the eye to the screen, column by column.
    pub projection: [f64; 16],
    /// The way up, such as {0, 0, 1}, or the vertical on a globe. Zeros mean y, unless the views show it is z.
    pub up: [f64; 3],
}

impl LabelCamera {
    pub(crate) fn checked(&self) -> Result<Camera, Failure> {
        let camera = Camera::from_precise_matrices(self.view, self.projection)?;
        Ok(if self.up == [0.0; 3] { camera } else { camera.with_up(self.up)? })
    }
}

/// A `LabelObject` whose position has double precision.
#[repr(C)]
pub struct LabelPreciseObject {
    /// What recognises it from frame to frame.
    pub id: u64,
    /// The point that it stands on.
    pub position: [f64; 3],
    /// Its label's width and height; zeros for the config's.
    pub label_size: [f32; 2],
}

impl From<&LabelPreciseObject> for PreciseObject {
    fn from(given: &LabelPreciseObject) -> Self {
        let mut object = Self::new(given.id, given.position);
        object.label_size = Some(given.label_size.into()).filter(|&size| size != Vec2::ZERO);
        object
    }
}

/// A `LabelPlacement` whose centre has double precision.
#[repr(C)]
pub struct LabelPrecisePlacement {
    /// Its object's id.
    pub id: u64,
    /// Its centre in the world.
    pub centre: [f64; 3],
    /// 0 if it is behind the camera or its object's position is not finite, else 1.
    pub visible: u32,
}

impl From<&Placement> for LabelPrecisePlacement {
    fn from(label: &Placement) -> Self {
        Self { id: label.id, centre: label.precise_centre.into(), visible: label.visible.into() }
    }
}
