use super::{max, min};
use crate::Rect;
use glam::{Vec2, vec2};
use serde::{Deserialize, Serialize};

/// The offsets that a label may have.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Room {
    /// A square around zero, which reaches this far on each axis.
    Plane(f32),
    /// Anywhere near a box.
    Around {
        /// The offsets at which the label touches or covers its box.
        touching: Rect,
        /// The greatest gap to those.
        gap: f32,
        /// The offsets at which it is wholly in the frame. This comes before the gap.
        frame: Rect,
    },
}

impl Room {
    /// The allowed offset that is nearest to `offset`.
    #[inline]
    pub fn confine(&self, offset: Vec2) -> Vec2 {
        match *self {
            Self::Plane(reach) => offset.clamp(Vec2::splat(-reach), Vec2::splat(reach)),
            Self::Around { touching, gap, frame } => {
                let foot = touching.nearest(offset);
                let too_far = foot.distance_squared(offset) > gap * gap;
                let near = if too_far { foot + (offset - foot).clamp_length_max(gap) } else { offset };
                frame.nearest(near)
            }
        }
    }

    /// The same for many offsets, which on a plane takes a few vector instructions.
    #[inline(always)]
    pub(crate) fn confine_all(&self, offsets: &mut [Vec2]) {
        if let Self::Plane(reach) = *self {
            let confined = |value: f32| min(max(value, -reach), reach);
            offsets.iter_mut().for_each(|offset| *offset = vec2(confined(offset.x), confined(offset.y)));
        } else {
            offsets.iter_mut().for_each(|offset| *offset = self.confine(*offset));
        }
    }

    /// The same room once its object has gone `way` on screen, which the frame has not.
    pub(crate) fn carried(self, way: Vec2) -> Self {
        match self {
            Self::Plane(_) => self,
            Self::Around { touching, gap, frame } => {
                Self::Around { touching, gap, frame: frame.shifted(-way) }
            }
        }
    }

    /// Where a label belongs when nothing is in the way: above its object.
    pub fn home(&self) -> Vec2 {
        match *self {
            Self::Plane(_) => Vec2::ZERO,
            Self::Around { touching, gap, .. } => {
                self.confine(touching.centre - Vec2::Y * (touching.half.y + gap / 20.0))
            }
        }
    }

    /// How far a label at `offset` is from where it belongs: from its home on a plane, else from its box.
    #[inline]
    pub fn strain(&self, offset: Vec2) -> Vec2 {
        match self {
            Self::Plane(_) => offset,
            Self::Around { touching, .. } => offset - touching.nearest(offset),
        }
    }

    /// An offset for each point of the unit square, so that even points try all of the room. Around a box,
    /// x goes round it from the top and y away from it.
    pub fn spot(&self, point: Vec2) -> Vec2 {
        self.confine(match *self {
            Self::Plane(reach) => (point * 2.2 - 1.1) * reach,
            Self::Around { touching, gap, .. } => {
                let wave =
                    |turn: f32| (((point.x + turn).rem_euclid(1.0) - 0.5).abs() * 8.0 - 2.0).clamp(-1.0, 1.0);
                let on_square = vec2(wave(0.75), wave(0.5));
                let away = gap * (0.03 + 0.97 * point.y * point.y);
                touching.centre + on_square * (touching.half + away)
            }
        })
    }

    /// Sixteen offsets all over the room: a 4 × 4 lattice of [spots](Room::spot), moved by `slide` cells.
    pub fn sample(&self, slide: Vec2) -> [Vec2; 16] {
        // Around a box each row is turned a little, so that sixteen directions are tried.
        let twist = match self {
            Self::Plane(_) => 0.0,
            Self::Around { .. } => 1.0 / 16.0,
        };
        std::array::from_fn(|index| {
            let cell = vec2((index % 4) as f32, (index / 4) as f32);
            self.spot((cell + slide) / 4.0 + Vec2::X * (cell.y * twist))
        })
    }

    /// How far a label at `offset` can go along the unit vector `way`.
    #[inline]
    pub fn clearance(&self, offset: Vec2, way: Vec2) -> f32 {
        let to_wall = |rect: Rect| {
            let ways = (rect.centre + rect.half.copysign(way) - offset).abs() / way.abs();
            // A wall that it slides along is not in its way.
            Vec2::select(way.abs().cmplt(Vec2::splat(1e-3)), Vec2::INFINITY, ways).min_element()
        };
        match *self {
            Self::Plane(reach) => to_wall(Rect { centre: Vec2::ZERO, half: Vec2::splat(reach) }),
            Self::Around { touching, gap, frame } => {
                to_wall(touching.grown(Vec2::splat(gap))).min(to_wall(frame))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_at_a_wall_has_room_along_it() {
        let room = |way: Vec2| Room::Plane(1.0).clearance(vec2(1.0, 0.5), way);
        assert_eq!([Vec2::X, Vec2::NEG_X, Vec2::Y, Vec2::NEG_Y].map(room), [0.0, 2.0, 0.5, 1.5]);
    }

    #[test]
    fn spots_go_round_a_box_and_stay_within_the_gap() {
        let touching = Rect { centre: vec2(1.0, 2.0), half: vec2(30.0, 50.0) };
        let room = Room::Around { touching, gap: 10.0, frame: touching.scaled(9.0) };
        let sides = [0.0, 0.25, 0.5, 0.75].map(|turn| room.strain(room.spot(vec2(turn, 1.0))).round());
        assert_eq!(sides, [vec2(0.0, -10.0), vec2(10.0, 0.0), vec2(0.0, 10.0), vec2(-10.0, 0.0)]);
        assert!((room.strain(room.spot(vec2(0.125, 1.0))).length() - 10.0).abs() < 1e-4);
    }
}
