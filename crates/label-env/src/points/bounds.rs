use glam::DVec2;

/// Rectangles that share less than this many pixels only touch.
pub(super) const TOUCH: f64 = 1e-6;

/// An upright rectangle by its corners.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Bounds {
    /// The top left one.
    pub min: DVec2,
    /// The bottom right one.
    pub max: DVec2,
}

impl Bounds {
    /// The rectangle of `size` with its middle at `centre`.
    pub fn around(centre: DVec2, size: DVec2) -> Self {
        Self { min: centre - size / 2.0, max: centre + size / 2.0 }
    }

    /// The smallest rectangle around two points.
    pub fn between(a: DVec2, b: DVec2) -> Self {
        Self { min: a.min(b), max: a.max(b) }
    }

    /// Its width and height.
    pub fn size(&self) -> DVec2 {
        self.max - self.min
    }

    /// Its middle.
    pub fn centre(&self) -> DVec2 {
        self.min.midpoint(self.max)
    }

    /// The smallest rectangle around both.
    pub fn union(&self, other: &Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// The same, moved.
    pub fn shifted(&self, by: DVec2) -> Self {
        Self { min: self.min + by, max: self.max + by }
    }

    /// The same with a margin on each side.
    pub fn grown(&self, margin: f64) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    /// The width and height that the two share; below zero on an axis where they are apart.
    #[inline]
    pub fn shared(&self, other: &Self) -> DVec2 {
        self.max.min(other.max) - self.min.max(other.min)
    }

    /// Whether they do more than touch.
    #[inline]
    pub fn overlaps(&self, other: &Self) -> bool {
        self.shared(other).min_element() > TOUCH
    }

    /// Its point that is nearest to `point`.
    #[inline]
    pub fn nearest(&self, point: DVec2) -> DVec2 {
        point.max(self.min).min(self.max)
    }

    /// How far it is from `point`; 0 if that is inside.
    #[inline]
    pub fn distance(&self, point: DVec2) -> f64 {
        self.nearest(point).distance(point)
    }

    /// How far it reaches into a disc of `radius` around `point`; below zero if it is clear of it.
    #[inline]
    pub fn penetration(&self, point: DVec2, radius: f64) -> f64 {
        let inside = (point - self.min).min(self.max - point);
        let depth = inside.min_element();
        if depth > 0.0 { radius + depth } else { radius - inside.min(DVec2::ZERO).length() }
    }

    /// Whether the line between two points passes through it.
    pub fn is_cut_by(&self, [from, to]: [DVec2; 2]) -> bool {
        let reaches = self.grown(-TOUCH).shared(&Self::between(from, to)).min_element() >= 0.0;
        // Both are measured across the line, times its length.
        let direction = to - from;
        let to_centre = direction.perp_dot(self.centre() - from).abs();
        let half_extent = (self.size() / 2.0).dot(direction.perp().abs());
        reaches && to_centre < half_extent - TOUCH
    }

    /// Whether two lines pass through each other.
    pub fn lines_cross(first: [DVec2; 2], second: [DVec2; 2]) -> bool {
        separates(first, second) && separates(second, first)
    }
}

/// Whether `a` and `b` lie on opposite sides of the line through `from` and `to`.
fn separates([from, to]: [DVec2; 2], [a, b]: [DVec2; 2]) -> bool {
    let direction = to - from;
    direction.perp_dot(a - from) * direction.perp_dot(b - from) < 0.0
}
