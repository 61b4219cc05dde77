//! Lines and polygons from a second file, which labels keep off.

use super::crossings::Mending;
use super::fit::bounds_of;
use super::geometry::Crs;
use super::{PointSet, geojson};
use crate::input::Request;
use crate::{Error, Input, Reading};
use glam::DVec2;
use label_env::{Basemap, Bounds, Geometry, Polygon, Polyline, Space};
use std::path::Path;

/// In pixels.
const LINE_WIDTH: f64 = 1.0;

impl PointSet {
    /// Keeps labels off the lines and polygons of a GeoJSON file, which are drawn too. The file must be in
    /// the coordinates of this set's input.
    pub fn avoid(&mut self, path: &Path) -> Result<(), Error> {
        let Geometry { lines, polygons, .. } = self.shapes_to_avoid(path)?;
        self.keep_off(&lines);
        self.chart.polygons.extend(polygons.iter().cloned().map(Polygon::new));
        self.chart.basemap.scenery.lines.extend(lines);
        self.chart.basemap.scenery.polygons.extend(polygons);
        Ok(())
    }

    /// The same, but labels may stand inside the polygons, as on land between borders.
    pub fn avoid_borders(&mut self, path: &Path) -> Result<(), Error> {
        let Geometry { lines, polygons, .. } = self.shapes_to_avoid(path)?;
        self.keep_off(lines.iter().chain(polygons.iter().flatten()));
        self.chart.basemap.scenery.lines.extend(lines);
        self.chart.basemap.land.extend(polygons);
        Ok(())
    }

    /// The share of the points with a label that lie inside polygons which labels keep off.
    pub fn share_enclosed(&self) -> f64 {
        let polygons = self.chart.polygons.iter();
        let bounded: Vec<_> = polygons.filter_map(|polygon| Some((polygon.bounds()?, polygon))).collect();
        let is_enclosed = |at: &&DVec2| {
            bounded.iter().any(|(bounds, polygon)| bounds.nearest(**at) == **at && polygon.contains(**at))
        };
        let labelled = self.chart.points.iter().filter(|point| point.has_label());
        let anchors: Vec<DVec2> = labelled.map(|point| point.anchor).collect();
        anchors.iter().filter(is_enclosed).count() as f64 / anchors.len().max(1) as f64
    }

    fn keep_off<'a>(&mut self, lines: impl IntoIterator<Item = &'a Vec<DVec2>>) {
        self.chart.lines.extend(lines.into_iter().map(|line| Polyline::new(line.clone(), LINE_WIDTH)));
    }

    /// The lines and polygons of a file, in pixels.
    fn shapes_to_avoid(&self, path: &Path) -> Result<Geometry, Error> {
        let reading = Reading::default();
        let input = Input::open(path, Request::plain(&reading, &|_| {}))?;
        let shapes = geojson::basemap(&input)?;
        if !agree(&self.chart.basemap, &shapes) {
            return Err(Error::content(path, format!("its coordinates are not those of {}", self.name)));
        }
        let mut all = Geometry::default();
        for (number, feature) in shapes.features.into_iter().enumerate() {
            if !feature.geometry.points.is_empty() {
                let cause = "an obstacle is a line or a polygon; put a point into the input, with no text";
                return Err(Error::at(path, format!("feature {number}"), cause));
            }
            all.lines.extend(feature.geometry.lines);
            all.polygons.extend(feature.geometry.polygons);
        }
        for at in all.lines.iter_mut().chain(all.polygons.iter_mut().flatten()).flatten() {
            let place = self.chart.scaled(*at);
            if !place.is_finite() {
                return Err(Error::content(path, format!("{at} has no place on a logarithmic axis")));
            }
            *at = place;
        }
        if let Some(projection) = &self.chart.basemap.projection {
            if self.chart.basemap.space == Space::Globe {
                all = if projection.wraps { Mending::Join } else { Mending::Cut }.apply(&all);
            }
            all.project(projection);
        }
        let frame = Bounds::between(DVec2::ZERO, self.chart.size);
        if !all.paths().filter_map(bounds_of).any(|bounds| bounds.shared(&frame).min_element() >= 0.0) {
            let cause = format!("it has no line or polygon near the points of {}", self.name);
            return Err(Error::content(path, cause));
        }
        Ok(all)
    }
}

/// Whether two files could be in the same coordinates.
fn agree(input: &Basemap, obstacles: &Basemap) -> bool {
    let code = |map: &Basemap| Crs(&serde_json::from_str(map.crs.as_ref()?).ok()?).code();
    match (&input.space, code(input), code(obstacles)) {
        (Space::Globe, ..) => obstacles.space == Space::Globe,
        (_, Some(ours), Some(theirs)) => ours == theirs,
        _ => true,
    }
}
