use crate::Rect;
use glam::{Vec2, vec2};
use serde::{Deserialize, Serialize};

/// Where on its box a label sits when nothing is in the way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Side {
    /// Above it, flush with its left edge, as in most tools.
    #[default]
    TopLeft,
    /// Above its middle.
    Top,
    /// Above it, flush with its right edge.
    TopRight,
    /// Left of its middle.
    Left,
    /// Right of its middle.
    Right,
    /// Below it, flush with its left edge.
    BottomLeft,
    /// Below its middle.
    Bottom,
    /// Below it, flush with its right edge.
    BottomRight,
    /// On its middle.
    Centre,
}

impl Side {
    /// The centre of a label of `size` on this side of `object`, with y down.
    pub fn place(self, object: &Rect, size: Vec2) -> Vec2 {
        let beside = object.half + size / 2.0;
        let flush = object.half.x - size.x / 2.0;
        object.centre
            + match self {
                Self::TopLeft => vec2(-flush, -beside.y),
                Self::Top => vec2(0.0, -beside.y),
                Self::TopRight => vec2(flush, -beside.y),
                Self::Left => vec2(-beside.x, 0.0),
                Self::Right => vec2(beside.x, 0.0),
                Self::BottomLeft => vec2(-flush, beside.y),
                Self::Bottom => vec2(0.0, beside.y),
                Self::BottomRight => vec2(flush, beside.y),
                Self::Centre => Vec2::ZERO,
            }
    }
}
