use super::PointSet;
use crate::records::{Cell, Records, RecordsFormat};
use label_env::PointLabel;
use serde_json::json;
use std::io::{self, Write};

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
        let mut records = Records::new(
            format,
            &["id", "x", "y", "w", "h", "shown", "leader", "anchor_x", "anchor_y", "text"],
            out,
        )?;
        for index in self.present() {
            let (PointLabel { bounds, shown, leader, .. }, anchor, identity) =
                (labels[index], self.chart.points[index].anchor, &self.identities[index]);
            let [x, y, w, h, anchor_x, anchor_y] =
                [bounds.min.x, bounds.min.y, bounds.size().x, bounds.size().y, anchor.x, anchor.y]
                    .map(Cell::Number);
            let [shown, leader] = [shown, leader.is_some()].map(|flag| Cell::Integer(flag.into()));
            records.write(&[
                Cell::Id(&identity.name),
                x,
                y,
                w,
                h,
                shown,
                leader,
                anchor_x,
                anchor_y,
                Cell::Text(&identity.text),
            ])?;
        }
        records.finish()
    }

    /// Writes each point at the input's coordinates. Its properties hold its label in pixels, and `offset`,
    /// from the point to the label's centre, which is what a map's style needs.
    pub fn write_geojson(&self, labels: &[PointLabel], out: impl Write) -> io::Result<()> {
        let feature = |index: usize| {
            let (PointLabel { bounds, shown, leader, .. }, identity) =
                (labels[index], &self.identities[index]);
            let (size, offset) = (bounds.size(), bounds.centre() - self.chart.points[index].anchor);
            json!({
                "type": "Feature",
                "id": identity.name.parse::<i64>().map_or(json!(identity.name), |number| json!(number)),
                "geometry": { "type": "Point", "coordinates": self.coordinates[index] },
                "properties": { "text": identity.text, "shown": shown, "leader": leader.is_some(), "x": bounds.min.x, "y": bounds.min.y, "w": size.x, "h": size.y, "offset": offset },
            })
        };
        Ok(serde_json::to_writer(
            out,
            &json!({ "type": "FeatureCollection", "features": self.present().map(feature).collect::<Vec<_>>() }),
        )?)
    }
}
