use super::{Bounds, PointsConfig};
use glam::DVec2;

/// A dot that is at most this many pixels further from a label than its own looks as near.
const AS_NEAR: f64 = 2.0;
/// Dots that are at most this many pixels apart look like one.
const ONE_DOT: f64 = 1.0;

/// The surroundings of a label with no leader in which a reader could take another dot for its own.
#[derive(Clone, Copy, Debug)]
pub struct Doubt {
    label: Bounds,
    anchor: DVec2,
    range: f64,
}

impl Doubt {
    /// Around the `label` of `anchor`.
    #[inline]
    pub fn new(label: Bounds, anchor: DVec2) -> Self {
        Self { label, anchor, range: label.distance(anchor) + AS_NEAR }
    }

    /// The furthest that it reaches from a label beside its anchor.
    #[inline]
    pub fn margin(config: &PointsConfig) -> f64 {
        config.radius + config.offset + config.padding * std::f64::consts::SQRT_2 + AS_NEAR
    }

    /// A rectangle around it.
    #[inline]
    pub fn bounds(&self) -> Bounds {
        self.label.grown(self.range)
    }

    /// Whether the label could be taken for that of `dot`.
    #[inline]
    pub fn includes(&self, dot: DVec2) -> bool {
        self.label.distance(dot) <= self.range && dot.distance(self.anchor) > ONE_DOT
    }
}
