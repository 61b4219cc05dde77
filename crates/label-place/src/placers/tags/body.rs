//! The part of its box that an object surely fills, and a point on it for the leader.

use glam::{DAffine3, DMat3, DMat4, DVec3, DVec4, Vec4Swizzles};

/// How far an object's head is below its top, as a share of its least extent: 12 cm for a person.
const HEAD_DEPTH: f64 = 0.25;

type Frustum = [DVec4; 5];

/// The largest ellipsoid in an object's box. A capsule, a cylinder and a ball all hold it, as the box itself does.
pub(super) struct Body {
    /// From the space in which it is a ball of radius 1.
    to_world: DAffine3,
    /// In that space. In a crowd, this is the likeliest part to be seen.
    head: DVec3,
}

impl Body {
    /// `edges` are the box's width, height and length.
    pub fn new(base: DVec3, edges: [DVec3; 3]) -> Self {
        let [width, height, length] = edges;
        let halves = DMat3::from_cols(width, height, length) / 2.0;
        let extent = DVec3::from(edges.map(DVec3::length));
        let below_top = HEAD_DEPTH * extent.min_element() / extent.y.max(f64::MIN_POSITIVE);
        Self {
            to_world: DAffine3::from_mat3_translation(halves, base + height / 2.0),
            head: DVec3::Y * (1.0 - 2.0 * below_top),
        }
    }

    /// Its head, or if that is out of view, the first point in view on the way from there to the innermost one that
    /// is. So it never jumps. None if nothing of the body is in view.
    pub fn anchor(&self, frustum: Frustum) -> Option<DVec3> {
        let from_world = DMat4::from(self.to_world).transpose();
        let frustum = frustum.map(|plane| from_world * plane);
        let innermost = innermost(frustum, frustum.len())?;
        let crossing = |plane: DVec4| {
            let outside = -height(plane, self.head);
            if outside > 0.0 { outside / (outside + height(plane, innermost).max(0.0)) } else { 0.0 }
        };
        let way = frustum.map(crossing).into_iter().fold(0.0, f64::max);
        Some(self.to_world.transform_point3(self.head.lerp(innermost, way)))
    }
}

fn height(plane: DVec4, point: DVec3) -> f64 {
    plane.dot(point.extend(1.0))
}

/// The point nearest to the origin that is above the first `count` planes, if it is within 1.
fn innermost(planes: Frustum, count: usize) -> Option<DVec3> {
    let mut best = DVec3::ZERO;
    for (index, &plane) in planes[..count].iter().enumerate() {
        if height(plane, best) >= 0.0 {
            continue;
        }
        // The answer lies in this plane, so ask again there, about the earlier ones.
        let normal = plane.xyz().try_normalize()?;
        let foot = normal * -plane.w / plane.xyz().length();
        let cut = planes.map(|other| other.xyz().reject_from_normalized(normal).extend(height(other, foot)));
        best = foot + innermost(cut, index)?;
    }
    (best.length_squared() <= 1.0).then_some(best)
}
