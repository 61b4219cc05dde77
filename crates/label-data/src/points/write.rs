use super::PointSet;
use crate::records::{Cell, Records, RecordsFormat};
use label_env::PointLabel;
use serde_json::{Value, json};
use std::io::{self, Write};

const COLUMNS: [&str; 10] = ["id", "x", "y", "w", "h", "shown", "leader", "anchor_x", "anchor_y", "text"];

impl PointSet {
    /// The indices of the points that are somewhere.
    fn present(&self) -> impl Iterator<Item = usize> {
        (0..self.chart.points.len()).filter(|&index| self.chart.points[index].anchor.is_finite())
    }

    /// Writes a row for each point: its label's top left corner and size, and its anchor, in pixels.
    pub fn write_rows(
        &self,
        labels: &[PointLabel],
        format: RecordsFormat,
        out: impl Write,
    ) -> io::Result<()> {
        let mut records = Records::new(format, &COLUMNS, out)?;
        for index in self.present() {
            let PointLabel { bounds, shown, leader, .. } = labels[index];
            let anchor = self.chart.points[index].anchor;
            let identity = &self.identities[index];
            records.write(&[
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
            ])?;
        }
        records.finish()
    }

    /// Writes each point at the input's coordinates. Its properties hold its label in pixels, and `offset`,
    /// from the point to the label's centre, which is what a map's style needs.
    pub fn write_geojson(&self, labels: &[PointLabel], out: impl Write) -> io::Result<()> {
        let features: Vec<Value> = self.present().map(|index| self.feature(index, &labels[index])).collect();
        let collection = json!({ "type": "FeatureCollection", "features": features });
        Ok(serde_json::to_writer(out, &collection)?)
    }

    fn feature(&self, index: usize, label: &PointLabel) -> Value {
        let identity = &self.identities[index];
        let bounds = label.bounds;
        json!({
            "type": "Feature",
            "id": identity.name.parse::<i64>().map_or(json!(identity.name), |number| json!(number)),
            "geometry": { "type": "Point", "coordinates": self.coordinates[index] },
            "properties": {
                "text": identity.text,
                "shown": label.shown,
                "leader": label.leader.is_some(),
                "x": bounds.min.x,
                "y": bounds.min.y,
                "w": bounds.size().x,
                "h": bounds.size().y,
                "offset": bounds.centre() - self.chart.points[index].anchor,
            },
        })
    }
}
