use super::{PointSet, antimeridian};
use crate::records::{Cell, Records, RecordsFormat};
use label_env::{PointLabel, Space};
use serde_json::{Map, Value, json};
use std::io::{self, Write};

/// The last is only for a map that zooms.
const COLUMNS: &[&str] =
    &["id", "x", "y", "w", "h", "shown", "leader", "anchor_x", "anchor_y", "text", "min_zoom"];

/// Says that coordinates are on some flat plane. With no `crs`, every reader would take them for degrees.
const UNKNOWN_PLANE: &str = r#"LOCAL_CS["unknown",UNIT["unknown",1]]"#;

impl PointSet {
    /// The indices of the points that are somewhere.
    fn present(&self) -> impl Iterator<Item = usize> {
        (0..self.chart.points.len()).filter(|&index| self.chart.points[index].anchor.is_finite())
    }

    /// Writes a row for each point: its label's top left corner and size, and its anchor, in pixels.
    /// Labels for a map that zooms have their `min_zoom` too.
    pub fn write_rows(
        &self,
        labels: &[PointLabel],
        format: RecordsFormat,
        out: impl Write,
    ) -> io::Result<()> {
        let count = COLUMNS.len() - usize::from(self.chart.zoom.is_none());
        let mut records = Records::new(format, &COLUMNS[..count], out)?;
        for index in self.present() {
            let PointLabel { bounds, shown, leader, min_zoom, .. } = labels[index];
            let anchor = self.chart.points[index].anchor;
            let identity = &self.identities[index];
            let cells = [
                Cell::Id(&identity.name),
                Cell::Number(bounds.min.x),
                Cell::Number(bounds.min.y),
                Cell::Number(bounds.size().x),
                Cell::Number(bounds.size().y),
                Cell::Integer(shown.into()),
                Cell::Integer(leader.is_some().into()),
                Cell::Number(anchor.x),
                Cell::Number(anchor.y),
                Cell::Text(&identity.text),
                min_zoom.map_or(Cell::Empty, Cell::Number),
            ];
            records.write(&cells[..count])?;
        }
        records.finish()
    }

    /// Writes each feature at the input's coordinates, with a `crs` member unless those are WGS 84's degrees.
    /// Its properties hold its label in pixels, and `offset`, from its `anchor` to the label's centre, which
    /// is what a map's style needs. For a GIS, `label_x` and `label_y` are that centre in the input's coordinates.
    pub fn write_geojson(&self, labels: &[PointLabel], out: impl Write) -> io::Result<()> {
        let basemap = &self.chart.basemap;
        let is_written =
            |&index: &usize| index < basemap.features.len() || self.chart.points[index].anchor.is_finite();
        let indices = (0..self.chart.points.len()).filter(is_written);
        let features = indices.map(|index| self.feature(index, &labels[index]));
        let features = features.collect::<Result<Vec<_>, _>>()?;
        let mut collection = json!({ "type": "FeatureCollection", "features": features });
        if let Some(crs) = &basemap.crs {
            collection["crs"] = serde_json::from_str(crs)?;
        } else if basemap.space != Space::Globe {
            collection["crs"] = json!({ "type": "name", "properties": { "name": UNKNOWN_PLANE } });
        }
        Ok(serde_json::to_writer(out, &collection)?)
    }

    fn feature(&self, index: usize, label: &PointLabel) -> serde_json::Result<Value> {
        let identity = &self.identities[index];
        let mut members: Map<String, Value> = match self.chart.basemap.features.get(index) {
            Some(feature) => serde_json::from_str(&feature.members)?,
            None => Map::new(),
        };
        let point = || json!({ "type": "Point", "coordinates": self.coordinates[index] });
        let mut feature = json!({
            "type": "Feature",
            "id": members.remove("id").unwrap_or_else(|| id(&identity.name)),
            "geometry": members.remove("geometry").unwrap_or_else(point),
            "properties": self.properties(index, label),
        });
        if self.chart.zoom.is_some() {
            feature["properties"]["min_zoom"] = json!(label.min_zoom);
        }
        if self.chart.basemap.space == Space::Globe {
            antimeridian::wrap_geometry(&mut feature["geometry"]);
        }
        Ok(feature)
    }

    fn properties(&self, index: usize, label: &PointLabel) -> Value {
        let text = &self.identities[index].text;
        let anchor = self.chart.points[index].anchor;
        if !anchor.is_finite() {
            return json!({ "text": text, "shown": false, "leader": false });
        }
        let mut coordinates = self.coordinates[index];
        let bounds = label.bounds;
        let mut centre = self.chart.coordinates(bounds.centre());
        if self.chart.basemap.space == Space::Globe {
            coordinates.x = antimeridian::wrapped(coordinates.x);
            centre.x = antimeridian::wrapped(centre.x);
        }
        let mut properties = json!({
            "text": text,
            "shown": label.shown,
            "leader": label.leader.is_some(),
            "x": bounds.min.x,
            "y": bounds.min.y,
            "w": bounds.size().x,
            "h": bounds.size().y,
            "anchor": coordinates,
            "offset": bounds.centre() - anchor,
            "label_x": centre.x,
            "label_y": centre.y,
            "font_size": self.chart.basemap.font_sizes.get(&index),
        });
        if let Some(wrapped) = self.chart.basemap.wrapped.get(&index) {
            properties["wrapped"] = wrapped.as_str().into();
        }
        properties
    }
}

/// A number only if that spells it the same: `01001` stays text.
fn id(name: &str) -> Value {
    let number = name.parse::<i64>().ok().filter(|number| number.to_string() == name);
    number.map_or_else(|| name.into(), Value::from)
}
