//! GeoJSON's geometries and reference systems.

use super::json;
use glam::DVec2;
use label_env::{Geometry, Space};
use serde_json::Value;

/// Why a geometry cannot be read.
type Fault = &'static str;

/// Adds the parts of `value` to `geometry`. Its rings are closed and turned in place, as RFC 7946 wants them.
pub(super) fn gather(value: &mut Value, geometry: &mut Geometry) -> Result<(), Fault> {
    if value.is_null() {
        return Ok(());
    }
    let kind = value["type"].as_str().ok_or("its geometry has no type")?.to_owned();
    if kind == "GeometryCollection" {
        return list(&mut value["geometries"])?.iter_mut().try_for_each(|member| gather(member, geometry));
    }
    let coordinates = &mut value["coordinates"];
    let parts = match kind.strip_prefix("Multi") {
        Some(_) => list(coordinates)?.as_mut_slice(),
        None => std::slice::from_mut(coordinates),
    };
    for part in parts.iter_mut().filter(|part| !is_empty(part)) {
        match kind.as_str() {
            "Point" | "MultiPoint" => geometry.points.push(position(part)?),
            "LineString" | "MultiLineString" => geometry.lines.push(line(part)?),
            "Polygon" | "MultiPolygon" => geometry.polygons.push(polygon(part)?),
            _ => return Err("its geometry is of a type that GeoJSON does not have"),
        }
    }
    Ok(())
}

fn is_empty(part: &Value) -> bool {
    part.is_null() || part.as_array().is_some_and(|items| items.iter().all(Value::is_null))
}

fn list(value: &mut Value) -> Result<&mut Vec<Value>, Fault> {
    value.as_array_mut().ok_or("its coordinates are not nested as its type needs")
}

fn position(value: &Value) -> Result<DVec2, Fault> {
    if value[0].is_string() {
        return Err("its coordinates are text, but must be numbers");
    }
    json::pair(value).ok_or("each of its positions must be two numbers")
}

fn line(value: &mut Value) -> Result<Vec<DVec2>, Fault> {
    match list(value)?.as_slice() {
        [] | [_] => Err("a line needs two positions"),
        positions => positions.iter().map(position).collect(),
    }
}

fn polygon(value: &mut Value) -> Result<Vec<Vec<DVec2>>, Fault> {
    list(value)?.iter_mut().enumerate().map(|(index, value)| ring(value, index > 0)).collect()
}

fn ring(value: &mut Value, is_hole: bool) -> Result<Vec<DVec2>, Fault> {
    let positions = list(value)?;
    if positions.first() != positions.last() {
        positions.push(positions[0].clone());
    }
    let mut ring = positions.iter().map(position).collect::<Result<Vec<_>, _>>()?;
    if ring.len() < 4 {
        return Err("a polygon's ring needs three corners");
    }
    if (signed_area(&ring) < 0.0) != is_hole {
        positions.reverse();
        ring.reverse();
    }
    Ok(ring)
}

/// Above zero if a closed ring runs anticlockwise, with y up.
pub(super) fn signed_area(ring: &[DVec2]) -> f64 {
    ring.array_windows().map(|[from, to]| (from - ring[0]).perp_dot(to - ring[0])).sum::<f64>() / 2.0
}

/// A file's `crs` member.
pub(super) struct Crs<'a>(pub &'a Value);

impl Crs<'_> {
    /// The end of its name, such as `27700` or `CRS84`.
    pub fn code(&self) -> Option<String> {
        let properties = &self.0["properties"];
        let name = json::text(&properties["name"]).or_else(|| json::text(&properties["code"]))?;
        name.rsplit([':', '/']).next().map(str::to_uppercase)
    }

    /// Whether it says only what RFC 7946 takes for granted.
    pub fn is_wgs84(&self) -> bool {
        matches!(self.code().as_deref(), Some("CRS84" | "CRS84H" | "84" | "4326" | "4979"))
    }

    /// What it says of coordinates that could be degrees.
    pub fn space(&self) -> Space {
        let code = self.code().unwrap_or_default();
        // EPSG numbers most of its geographic systems from 4000; the others are national datums in wide use.
        let is_geographic = matches!(code.parse(), Ok(4000..5000 | 6318 | 6668 | 7844));
        if self.0.is_null() || self.is_wgs84() || code.starts_with("CRS") || is_geographic {
            Space::Globe
        } else {
            Space::Projected
        }
    }
}

/// Whether `at` could be a longitude and a latitude. Published maps overshoot the poles by a rounding error.
pub(super) fn is_on_globe(at: DVec2) -> bool {
    at.x.abs() <= 360.001 && at.y.abs() <= 90.001
}
