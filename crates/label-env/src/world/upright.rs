//! Which way is up, for a host that does not say.

use crate::Camera;
use glam::{DMat3, DVec3};
use serde::{Deserialize, Serialize};

/// An axis that rises less than this is level, but for rounding.
const LEVEL: f64 = 1e-6;
/// The sine of the least angle, about 3°, that tells a camera from one that would suit y as well.
const CLEAR: f64 = 0.05;

/// Tells which way is up from a host's cameras, one after another.
///
/// It is what [`Camera::with_up`] says. Otherwise it is y, unless every camera so far was exactly level about
/// z and one was clearly not level about y. The first camera that settles it does so for good, so that a head
/// which rolls through such a pose changes nothing.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Upright {
    settled: Option<DVec3>,
}

impl Upright {
    /// The unit vector that points up in this frame.
    pub fn follow(&mut self, camera: &Camera) -> DVec3 {
        self.settled = self.settled.or(camera.evident_up);
        camera.stated_up.or(self.settled).unwrap_or(DVec3::Y)
    }
}

/// The up that a view's rotation points to; none if it suits both y and z.
pub(super) fn evident_up(turn: DMat3) -> Option<DVec3> {
    let [right, up, sight] = [0, 1, 2].map(|row| turn.row(row));
    if right.z.abs() > LEVEL || up.z < -LEVEL {
        return Some(DVec3::Y);
    }
    // With y up, a camera is level about z when it looks along z, is not rolled, or is on its side.
    let suits_y = sight.truncate().length() < CLEAR || right.truncate().abs().min_element() < CLEAR;
    (!suits_y).then_some(DVec3::Z)
}
