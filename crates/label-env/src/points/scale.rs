//! How an axis spaces its values.

use super::{Chart, Space};
use glam::DVec2;

/// How an axis spaces its values. By default they grow evenly, to the right or upwards.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Scale {
    /// Whether equal ratios take equal lengths. Only values above zero then have a place.
    pub logarithmic: bool,
    /// Whether the axis is turned round.
    pub reversed: bool,
}

impl Scale {
    /// Whether `value` has a place on the axis.
    pub fn takes(self, value: f64) -> bool {
        !self.logarithmic || value > 0.0
    }

    /// How far along the axis `value` lies.
    fn place(self, value: f64) -> f64 {
        let place = if self.logarithmic { value.log10() } else { value };
        if self.reversed { -place } else { place }
    }

    /// The value that lies at `place`.
    fn value(self, place: f64) -> f64 {
        let place = if self.reversed { -place } else { place };
        if self.logarithmic { 10.0_f64.powf(place) } else { place }
    }
}

impl Chart {
    /// The places of the input's `coordinates` along the axes. They are not finite if there are none.
    pub fn scaled(&self, coordinates: DVec2) -> DVec2 {
        let [across, up] = self.basemap.scales;
        self.origin() + DVec2::new(across.place(coordinates.x), up.place(coordinates.y))
    }

    /// The input's coordinates of `pixel`.
    pub fn coordinates(&self, pixel: DVec2) -> DVec2 {
        let [across, up] = self.basemap.scales;
        let place = self.basemap.projection.map_or(pixel, |projection| projection.coordinates(pixel));
        let place = place - self.origin();
        DVec2::new(across.value(place.x), up.value(place.y))
    }

    /// Pixels are not fitted to the frame, so reversed ones count from its other edge.
    fn origin(&self) -> DVec2 {
        let are_pixels = self.basemap.space == Space::Pixels;
        let from_far_edge = self.basemap.scales.map(|scale| are_pixels && scale.reversed);
        DVec2::select(from_far_edge.into(), self.size, DVec2::ZERO)
    }
}
