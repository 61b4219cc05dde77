//! The labels of still points, as data or as a picture.

use super::Place;
use crate::failure::wrong_call;
use crate::flags::{Job, point_method, usual_method};
use crate::inputs::warn;
use crate::output::{extension, message, write_picture};
use anyhow::ensure;
use glam::dvec2;
use label_data::{PointSet, RecordsFormat, write_atomically, write_bytes};
use label_env::{Kind, Point, PointFigures, PointLabel, Side};
use label_place::{PointMethod, place_points};
use label_train::Trained;
use label_view::{Canvas, Font, Look, map_page};
use std::path::Path;

/// The greatest magnification of a page, unless the user says otherwise.
const PAGE_ZOOM: f64 = 64.0;
/// Anchors are rounded to 1/1024 of a pixel, which would show beyond this.
const MOST_ZOOM: f64 = 4096.0;

pub(super) fn magnification(text: &str) -> Result<f64, String> {
    let zoom = text.parse().ok().filter(|zoom| (1.0..=MOST_ZOOM).contains(zoom));
    zoom.ok_or_else(|| format!("expected a magnification from 1 to {MOST_ZOOM}"))
}

impl Place {
    /// Returns what was written.
    pub(super) fn on_points(
        &self,
        mut sets: Vec<PointSet>,
        trained: &Trained,
        font: &Font,
        look: &Look,
    ) -> anyhow::Result<String> {
        let tuning = self.tuning.tuning_of_points(&self.points)?;
        let index = match &self.scene {
            Some(number) => number.parse().ok().filter(|&index| index < sets.len()),
            None => (sets.len() == 1).then_some(0),
        };
        let Some(index) = index.filter(|_| self.method.len() <= 1) else {
            let last = sets.len() - 1;
            return Err(wrong_call(format!(
                "points take one method and one instance; choose that with --scene, from 0 to {last}"
            )));
        };
        let name = self.method.first().map_or(usual_method(Kind::Points, trained), String::as_str);
        let mut jobs = self.points.prepare(
            vec![sets.swap_remove(index)],
            tuning.points,
            self.label_size,
            &self.pixels,
            font,
        )?;
        let job = &mut jobs[0];
        if let Some(side) = look.side {
            prefer(side, &mut job.set);
        }
        let method = point_method(name, &tuning, trained)?;
        job.set.chart.zoom = match extension(&self.output).as_str() {
            "html" => self.zoom.or(Some(PAGE_ZOOM)),
            "svg" | "png" => None,
            _ => self.zoom,
        };
        let labels = place_points(&job.set.chart, &method, &job.config)?;
        explain_emptiness(&job.set, &labels)?;
        write_labels(job, &labels, &self.output, font, look)
    }
}

/// Places one set of points and writes it in the format of `path`. Returns what was written.
pub fn write_points(job: &Job, method: &PointMethod, path: &Path, font: &Font) -> anyhow::Result<String> {
    write_labels(job, &place_points(&job.set.chart, method, &job.config)?, path, font, &Look::default())
}

/// Gives `side` to the points that have none of their own.
fn prefer(side: Side, set: &mut PointSet) {
    let way = match side {
        Side::TopLeft => dvec2(-1.0, -1.0),
        Side::Top => dvec2(0.0, -1.0),
        Side::TopRight => dvec2(1.0, -1.0),
        Side::Left => dvec2(-1.0, 0.0),
        Side::Right => dvec2(1.0, 0.0),
        Side::BottomLeft => dvec2(-1.0, 1.0),
        Side::Bottom => dvec2(0.0, 1.0),
        Side::BottomRight => dvec2(1.0, 1.0),
        _ => return,
    };
    for point in &mut set.chart.points {
        point.preferred.get_or_insert(way);
    }
}

/// Says why no label shows. That is a failure only if there were rows, and all were dropped.
fn explain_emptiness(set: &PointSet, labels: &[PointLabel]) -> anyhow::Result<()> {
    let (name, points) = (&set.name, &set.chart.points);
    if points.is_empty() || labels.iter().any(|label| label.shown || label.min_zoom.is_some()) {
        return Ok(());
    }
    let has_places = points.iter().any(|point| point.anchor.is_finite());
    ensure!(has_places, "{name}: there is nothing to label: nothing in it has a place");
    warn([if points.iter().any(Point::has_label) {
        "no label has room; give a larger --size, smaller labels or fewer obstacles"
    } else {
        "there is nothing to label: nothing has both a place and a text"
    }]);
    Ok(())
}

fn write_labels(
    job: &Job,
    labels: &[PointLabel],
    path: &Path,
    font: &Font,
    look: &Look,
) -> anyhow::Result<String> {
    let set = &job.set;
    let radius = job.config.radius as f32;
    warn_of_pins(set, labels);
    match extension(path).as_str() {
        "csv" => write_atomically(path, |out| set.write_rows(labels, RecordsFormat::Csv, out))?,
        "json" => write_atomically(path, |out| set.write_rows(labels, RecordsFormat::Json, out))?,
        "geojson" => write_atomically(path, |out| set.write_geojson(labels, out))?,
        "svg" | "png" => {
            let background = background(set, path, look)?;
            write_picture(path, &Canvas::of_styled_points(set, labels, radius, background, font, look))?;
        }
        "html" => {
            let background = background(set, path, look)?;
            write_bytes(path, map_page(set, labels, radius, background, font, look))?;
        }
        _ => return Err(wrong_call("points are written as .csv, .json, .geojson, .svg, .png or .html")),
    }
    let shown = labels.iter().filter(|label| label.shown).count();
    let wanted = set.chart.points.iter().filter(|point| point.has_label()).count();
    let Some(zoom) = set.chart.zoom else {
        return Ok(format!("{shown} labels shown, {} hidden", wanted - shown));
    };
    let at_last = labels.iter().filter(|label| label.min_zoom.is_some()).count();
    Ok(format!("{shown} labels shown, {at_last} at {zoom} times, {} hidden", wanted - at_last))
}

fn warn_of_pins(set: &PointSet, labels: &[PointLabel]) {
    if set.chart.points.iter().any(|point| point.pinned.is_some()) {
        let mut figures = PointFigures::default();
        figures.count(&set.chart, labels);
        if let conflicts @ 1.. = figures.conflicts {
            message(format_args!(
                "warning: {conflicts} pinned labels overlap, cover a point or leave the frame"
            ));
        }
    }
}

/// Reads what a picture has behind it, and warns of what it cannot draw.
fn background(set: &PointSet, path: &Path, look: &Look) -> anyhow::Result<Option<Vec<u8>>> {
    warn(look.warnings(&set.identities));
    let mut background = set.background.as_deref().map(label_data::read_bytes).transpose()?;
    if extension(path) == "png" && background.take_if(|bytes| !bytes.starts_with(b"\x89PNG")).is_some() {
        message(
            "warning: only a PNG background can be drawn into a PNG; write .svg or .html to see this one",
        );
    }
    Ok(background)
}
