//! Longitudes and latitudes as metres on a flat ground.

use glam::{DVec2, DVec3, dvec2, dvec3};

/// The Earth's mean radius, in metres.
const RADIUS: f64 = 6_371_008.8;

/// The azimuthal equidistant projection: metres east and north of a centre. It has no seam at the date line
/// or at a pole, and stretches no length by more than 0.5% within 1,000 km of the centre.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Projection {
    /// Its longitude and latitude.
    pub centre: DVec2,
    east: DVec3,
    north: DVec3,
    up: DVec3,
}

impl Projection {
    /// Centred among `places`, on whole thousandths of a degree so that it can be stated exactly.
    pub fn among(places: impl Iterator<Item = DVec2>) -> Self {
        let centre = (degrees(places.map(direction).sum()) * 1000.0).round() / 1000.0;
        let up = direction(centre);
        let east = direction(dvec2(centre.x + 90.0, 0.0));
        Self { centre, east, north: up.cross(east), up }
    }

    pub fn to_metres(self, place: DVec2) -> DVec2 {
        let direction = direction(place);
        let sideways = dvec2(direction.dot(self.east), direction.dot(self.north));
        let angle = sideways.length().atan2(direction.dot(self.up));
        sideways.normalize_or(DVec2::X) * angle * RADIUS
    }

    pub fn to_degrees(self, metres: DVec2) -> DVec2 {
        let (sine, cosine) = (metres.length() / RADIUS).sin_cos();
        let sideways = metres.normalize_or_zero() * sine;
        degrees(self.east * sideways.x + self.north * sideways.y + self.up * cosine)
    }
}

/// From the Earth's centre.
fn direction(place: DVec2) -> DVec3 {
    let (height, radius) = place.y.to_radians().sin_cos();
    let (sine, cosine) = place.x.to_radians().sin_cos();
    dvec3(radius * cosine, radius * sine, height)
}

fn degrees(direction: DVec3) -> DVec2 {
    let longitude = direction.y.atan2(direction.x);
    let latitude = direction.z.atan2(direction.truncate().length());
    dvec2(longitude.to_degrees(), latitude.to_degrees())
}
