//! The magnifications at which two shapes overlap.
//!
//! All is seen from one label's anchor, at the origin. That label stays as it is, and what lay at `p` lies at
//! `z * p` at the magnification `z`. Convex shapes overlap if they do so along a few axes, and each axis gives
//! two bounds on `z`.

use super::NEVER;
use glam::DVec2;
use label_env::Bounds;

/// Shapes that share less than this many pixels only touch.
const TOUCH: f64 = 1e-7;

/// The magnifications between two bounds.
#[derive(Clone, Copy)]
pub(super) struct Span {
    start: f64,
    end: f64,
}

impl Span {
    const ALL: Self = Self { start: 0.0, end: NEVER };
    const NONE: Self = Self { start: 0.0, end: 0.0 };

    /// The least magnification from which it stays away up to `zoom`.
    #[inline]
    pub fn over_at(self, zoom: f64) -> f64 {
        if self.start >= self.end.min(zoom) {
            0.0
        } else if self.end > zoom {
            NEVER
        } else {
            self.end
        }
    }

    /// Its part in which `z * rate < limit`.
    #[inline]
    fn below(self, rate: f64, limit: f64) -> Self {
        if rate > 0.0 {
            Self { end: self.end.min(limit / rate), ..self }
        } else if rate < 0.0 {
            Self { start: self.start.max(limit / rate), ..self }
        } else if limit > 0.0 {
            self
        } else {
            Self::NONE
        }
    }

    /// Its part in which `z * rate` lies between `least` and `most`.
    #[inline]
    fn between(self, rate: f64, least: f64, most: f64) -> Self {
        self.below(rate, most - TOUCH).below(-rate, -least - TOUCH)
    }

    /// Its part in which the endless line through `z * point` along `direction` cuts `label`.
    fn cutting(self, label: &Bounds, point: DVec2, direction: DVec2) -> Self {
        let Some(across) = direction.perp().try_normalize() else { return self };
        let middle = label.centre().dot(across);
        let half = (label.size() / 2.0).dot(across.abs());
        self.between(point.dot(across), middle - half, middle + half)
    }

    /// While `label` overlaps a rectangle that grows with the map.
    #[inline]
    pub fn on_rectangle(label: &Bounds, rectangle: &Bounds) -> Self {
        let Bounds { min, max } = label.grown(-TOUCH);
        Self::ALL
            .below(rectangle.min.x, max.x)
            .below(-rectangle.max.x, -min.x)
            .below(rectangle.min.y, max.y)
            .below(-rectangle.max.y, -min.y)
    }

    /// While `label` reaches out of a frame that grows with the map, on each of its four sides.
    pub fn out_of(label: &Bounds, frame: &Bounds) -> [Self; 4] {
        let Bounds { min, max } = label.grown(-TOUCH);
        [(frame.max.x, max.x), (frame.max.y, max.y), (-frame.min.x, -min.x), (-frame.min.y, -min.y)]
            .map(|(rate, limit)| Self::ALL.below(rate, limit))
    }

    /// While `label` is cut by a segment that grows with the map.
    pub fn on_segment(label: &Bounds, [from, to]: [DVec2; 2]) -> Self {
        Self::on_rectangle(label, &Bounds::between(from, to)).cutting(label, from, to - from)
    }

    /// While `label` overlaps `other`, which is seen from its own `anchor`.
    #[inline]
    pub fn on_label(label: &Bounds, anchor: DVec2, other: &Bounds) -> Self {
        let Bounds { min, max } = meeting(label, other);
        Self::ALL.between(anchor.x, min.x, max.x).between(anchor.y, min.y, max.y)
    }

    /// While `label` is cut by a leader, whose `end` is seen from its own `anchor`.
    pub fn on_leader(label: &Bounds, anchor: DVec2, end: DVec2) -> Self {
        Self::on_label(label, anchor, &Bounds::between(DVec2::ZERO, end)).cutting(label, anchor, end)
    }

    /// While the leader to `end` crosses that from `anchor` to `other_end`.
    pub fn of_leaders(end: DVec2, anchor: DVec2, other_end: DVec2) -> Self {
        let turn = end.perp_dot(other_end);
        if turn == 0.0 {
            return Self::NONE;
        }
        // How far along each leader the two lines meet.
        let [own, other] = [other_end, end].map(|direction| anchor.perp_dot(direction) / turn);
        Self::ALL.between(own, 0.0, 1.0).between(other, 0.0, 1.0)
    }

    /// While `label` is nearer to `anchor` than `radius`.
    #[inline]
    pub fn on_dot(label: &Bounds, anchor: DVec2, radius: f64) -> Self {
        if anchor == DVec2::ZERO {
            return if label.penetration(anchor, radius) > TOUCH { Self::ALL } else { Self::NONE };
        }
        let square = Self::on_label(&label.grown(radius), anchor, &Bounds::default());
        if square.start >= square.end {
            return Self::NONE;
        }
        let last = anchor * square.end;
        let corner = label.nearest(last);
        if corner.cmpeq(last).any() {
            return square;
        }
        // It leaves by a corner, which is round.
        let length = anchor.length();
        let direction = anchor / length;
        let depth = (radius - TOUCH).powi(2) - direction.perp_dot(corner).powi(2);
        if depth <= 0.0 {
            return Self::NONE;
        }
        Self { end: (direction.dot(corner) + depth.sqrt()) / length, ..square }
    }
}

/// Where the anchor of `other` lies while that overlaps `label`.
#[inline]
pub(super) fn meeting(label: &Bounds, other: &Bounds) -> Bounds {
    Bounds { min: label.min - other.max, max: label.max - other.min }
}
