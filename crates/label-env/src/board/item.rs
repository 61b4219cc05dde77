use super::Obstacle;
use crate::{Rect, Segment};
use glam::{Mat2, Mat3, Vec2};
use serde::{Deserialize, Serialize};

/// Seconds in which a turn is expected to be done.
const TURNING_TIME: f32 = 0.4;

/// One object and its label as the viewer sees them. Velocities are on screen, per second.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Item {
    /// False behind the camera or at a position that is not finite. Such an item conflicts with nothing.
    pub visible: bool,
    /// False while the label is faded out. It is then in nobody's way.
    pub shown: bool,
    /// How far from the object's centre the leader may end, on each axis.
    pub foot: Vec2,
    /// The object's rectangle.
    pub object: Rect,
    /// The label's rectangle.
    pub label: Rect,
    /// The object's distance along the line of sight.
    pub object_depth: f32,
    /// The label's.
    pub label_depth: f32,
    /// The object's velocity, the camera's motion included.
    pub object_velocity: Vec2,
    /// The velocity that the label would have if its offset stood still.
    pub carried_velocity: Vec2,
    /// The velocity that its offset's motion adds.
    pub sliding_velocity: Vec2,
    /// How far both velocities are expected to change, as the object keeps turning or speeding up.
    pub turn: Vec2,
    /// Takes an offset `(x, z, 1)` to the label's right, up and depth.
    pub plane: Mat3,
}

impl Item {
    pub(crate) const UNSEEN: Item = Item {
        visible: false,
        shown: false,
        foot: Vec2::ZERO,
        object: Rect { centre: Vec2::ZERO, half: Vec2::ONE },
        label: Rect { centre: Vec2::ZERO, half: Vec2::ONE },
        object_depth: 1.0,
        label_depth: 1.0,
        object_velocity: Vec2::ZERO,
        carried_velocity: Vec2::ZERO,
        sliding_velocity: Vec2::ZERO,
        turn: Vec2::ZERO,
        plane: Mat3::IDENTITY,
    };

    /// The line from the object to the label's centre.
    #[inline]
    pub fn leader(&self) -> Segment {
        let footing = Rect { centre: self.object.centre, half: self.foot };
        Segment(footing.nearest(self.label.centre), self.label.centre)
    }

    /// The label's whole velocity.
    #[inline]
    pub fn label_velocity(&self) -> Vec2 {
        self.carried_velocity + self.sliding_velocity
    }

    /// The rectangle that the label would have at `offset`.
    #[inline]
    pub fn label_at(&self, offset: Vec2) -> Rect {
        let eye = self.plane * offset.extend(1.0);
        let shrink = 1.0 / eye.z.max(crate::Camera::NEAR);
        Rect { centre: eye.truncate() * shrink, half: self.label.half * self.label_depth * shrink }
    }

    /// How far the label moves on screen for a small change of its offset.
    #[inline]
    pub fn slope(&self) -> Mat2 {
        let along = |axis: glam::Vec3| (axis.truncate() - self.label.centre * axis.z) / self.label_depth;
        Mat2::from_cols(along(self.plane.x_axis), along(self.plane.y_axis))
    }

    /// The way that something of this item's goes in `time` seconds, if it has `velocity` now.
    #[inline]
    pub(crate) fn drift(&self, velocity: Vec2, time: f32) -> Vec2 {
        (velocity + self.turn * (time / TURNING_TIME).min(1.0)) * time
    }

    /// This item `time` seconds on, if its object keeps its course and its label is then at `label`
    /// relative to it.
    #[inline]
    pub fn ahead(&self, time: f32, label: Rect) -> Obstacle {
        let object = self.object.shifted(self.drift(self.object_velocity, time));
        // With a size below zero it overlaps nothing, and on its object it has no leader.
        let nowhere = Rect { centre: object.centre, half: Vec2::splat(-1e9) };
        Obstacle {
            object,
            label: if self.shown { label.shifted(self.drift(self.carried_velocity, time)) } else { nowhere },
        }
    }

    /// The rectangle around its object, label and leader.
    #[inline]
    pub(crate) fn zone(&self) -> Rect {
        self.object.union(&self.label)
    }
}
