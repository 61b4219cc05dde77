use glam::Vec2;
use serde::{Deserialize, Serialize};

/// An upright rectangle on the screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Rect {
    /// Its middle.
    pub centre: Vec2,
    /// Half its width and height.
    pub half: Vec2,
}

impl Rect {
    /// The rectangle between two opposite corners.
    #[inline]
    pub fn between(a: Vec2, b: Vec2) -> Self {
        Self { centre: (a + b) / 2.0, half: (b - a).abs() / 2.0 }
    }

    /// The rectangle of `size` that starts at `corner`.
    #[inline]
    pub fn from_corner(corner: Vec2, size: Vec2) -> Self {
        Self { centre: corner + size / 2.0, half: size.abs() / 2.0 }
    }

    /// Its width and height.
    #[inline]
    pub fn size(&self) -> Vec2 {
        self.half * 2.0
    }

    /// Its width times its height.
    #[inline]
    pub fn area(&self) -> f32 {
        self.size().element_product()
    }

    /// Whether `point` is inside it or on its edge.
    #[inline]
    pub fn contains(&self, point: Vec2) -> bool {
        self.nearest(point) == point
    }

    /// The width and height of what the two share. One is zero if they touch, and below zero if they are apart.
    #[inline]
    pub fn shared_size(&self, other: &Rect) -> Vec2 {
        self.max().min(other.max()) - self.min().max(other.min())
    }

    /// Its point that is nearest to `point`.
    #[inline]
    pub fn nearest(&self, point: Vec2) -> Vec2 {
        point.max(self.min()).min(self.max())
    }

    /// Its corner that is nearest to `point`.
    #[inline]
    pub fn corner_towards(&self, point: Vec2) -> Vec2 {
        self.centre + self.half.copysign(point - self.centre)
    }

    /// The distance between the two; 0 if they touch or overlap.
    #[inline]
    pub fn gap(&self, other: &Rect) -> f32 {
        ((self.centre - other.centre).abs() - self.half - other.half).max(Vec2::ZERO).length()
    }

    /// The same rectangle with a margin on each side.
    #[inline]
    pub fn grown(&self, margin: Vec2) -> Rect {
        Rect { centre: self.centre, half: self.half + margin }
    }

    /// The area that the two share over the area that they cover.
    pub fn intersection_over_union(&self, other: &Rect) -> f32 {
        let shared = self.shared_size(other).max(Vec2::ZERO).element_product();
        let covered = self.area() + other.area() - shared;
        shared / covered.max(1e-9)
    }

    /// The corner with the least coordinates.
    #[inline]
    pub fn min(&self) -> Vec2 {
        self.centre - self.half
    }

    /// The corner with the greatest coordinates.
    #[inline]
    pub fn max(&self) -> Vec2 {
        self.centre + self.half
    }

    /// Whether the two share any area. Rectangles that only touch do not.
    #[inline]
    pub fn overlaps(&self, other: &Rect) -> bool {
        (self.centre - other.centre).abs().cmplt(self.half + other.half).all()
    }

    /// Where `other` lies, in units of the two's summed half-sizes: they overlap if both are within ±1.
    #[inline]
    pub fn towards(&self, other: &Rect) -> Vec2 {
        (other.centre - self.centre) / (self.half + other.half)
    }

    /// The same rectangle, moved.
    #[inline]
    pub fn shifted(&self, by: Vec2) -> Rect {
        Rect { centre: self.centre + by, half: self.half }
    }

    /// The same rectangle, grown about its centre.
    #[inline]
    pub fn scaled(&self, factor: f32) -> Rect {
        Rect { centre: self.centre, half: self.half * factor }
    }

    /// The smallest rectangle around both.
    #[inline]
    pub fn union(&self, other: &Rect) -> Rect {
        Rect::between(self.min().min(other.min()), self.max().max(other.max()))
    }
}

/// A straight line between two points on the screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Segment(pub Vec2, pub Vec2);

impl Segment {
    /// Positive for a point on the left of the line, negative on the right; the distance times the length.
    #[inline]
    pub fn side(&self, point: Vec2) -> f32 {
        (self.1 - self.0).perp_dot(point - self.0)
    }

    /// Whether any of it lies inside `rect`. Touching is not entering.
    pub fn enters(&self, rect: &Rect) -> bool {
        let way = self.1 - self.0;
        let meets_line = way == Vec2::ZERO || self.side(rect.centre).abs() < way.perp().abs().dot(rect.half);
        meets_line && rect.half.min_element() > 0.0 && Rect::between(self.0, self.1).overlaps(rect)
    }

    /// Whether each passes through the other. Touching, or lying along one line, is not crossing.
    #[inline]
    pub fn crosses(&self, other: &Segment) -> bool {
        (self.side(other.0) * self.side(other.1) < 0.0) & (other.side(self.0) * other.side(self.1) < 0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use glam::vec2;

    #[test]
    fn touching_rectangles_do_not_overlap() {
        let unit = Rect { centre: Vec2::ZERO, half: Vec2::ONE };
        assert!(!unit.overlaps(&unit.shifted(vec2(2.0, 0.0))));
        assert!(unit.overlaps(&unit.shifted(vec2(1.99, -1.99))));
    }

    #[test]
    fn a_rectangle_contains_its_edge() {
        let rect = Rect::from_corner(vec2(1.0, 2.0), vec2(4.0, 6.0));
        assert_eq!(rect.size(), vec2(4.0, 6.0));
        assert!(rect.contains(vec2(5.0, 2.0)));
        assert!(!rect.contains(vec2(5.01, 2.0)));
        assert!(!rect.contains(Vec2::NAN));
    }

    #[test]
    fn a_segment_enters_a_rectangle_if_a_point_along_it_is_inside() {
        use rand::{RngExt, SeedableRng, rngs::StdRng};
        let mut rng = StdRng::seed_from_u64(0);
        let rect = Rect { centre: vec2(0.5, 0.0), half: vec2(2.0, 1.0) };
        for _ in 0..500 {
            // Whole numbers make many that only touch, or have no length.
            let [a, b] =
                [(); 2].map(|()| vec2(rng.random_range(-3..4) as f32, rng.random_range(-2..3) as f32));
            let inside =
                |step: u16| (a.lerp(b, f32::from(step) / 1024.0) - rect.centre).abs().cmplt(rect.half).all();
            assert_eq!(Segment(a, b).enters(&rect), (0..=1024).any(inside), "{a} to {b}");
        }
    }

    #[test]
    fn touching_and_collinear_segments_do_not_cross() {
        let base = Segment(vec2(0.0, 0.0), vec2(2.0, 0.0));
        assert!(base.crosses(&Segment(vec2(1.0, -1.0), vec2(1.0, 1.0))));
        assert!(!base.crosses(&Segment(vec2(1.0, 0.0), vec2(1.0, 1.0))));
        assert!(!base.crosses(&Segment(vec2(1.0, 0.0), vec2(3.0, 0.0))));
        assert!(!base.crosses(&Segment(vec2(3.0, -1.0), vec2(3.0, 1.0))));
    }
}
