//! Still points on a map or plot: readers, the fit to a frame, and writers.

mod fit;
mod generated;
mod json;
mod table;
mod write;

pub(crate) use generated::by_name;

use crate::limits::MAX_POINTS;
use crate::table::Table;
use crate::{Error, Identity, Input};
use glam::DVec2;
use label_env::{Chart, Kind};
use std::path::PathBuf;

/// One map or plot to label.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PointSet {
    /// Its path, or its generator's name.
    pub name: String,
    /// Its frame and points, in pixels. Unless `sized`, labels have no size until their text is measured.
    pub chart: Chart,
    /// Whether the input gave the labels' sizes, and so was in pixels already.
    pub sized: bool,
    /// Each point's id and text.
    pub identities: Vec<Identity>,
    /// Each point as the input has it.
    pub coordinates: Vec<DVec2>,
    /// A picture to draw behind it.
    pub background: Option<PathBuf>,
    /// What was assumed or left out.
    pub warnings: Vec<String>,
}

/// Reads `input` if it holds still points.
pub(crate) fn read(input: &Input) -> Result<Option<PointSet>, Error> {
    let asked = input.reading.kind.map(|kind| kind == Kind::Points);
    let unfitted = if asked == Some(false) {
        None
    } else if input.is_json() {
        json::read(input)?
    } else {
        let table = Table::new(input)?;
        asked.unwrap_or_else(|| table::holds_points(&table)).then(|| table::read(&table)).transpose()?
    };
    match unfitted.as_ref().map(|unfitted| unfitted.set.chart.points.len()) {
        Some(count) if count > MAX_POINTS => {
            Err(Error::content(input.path, format!("{count} points are past the limit of {MAX_POINTS}")))
        }
        _ => Ok(unfitted.map(|unfitted| fit::fit(unfitted, input))),
    }
}

impl PointSet {
    /// Gives each point that has a text a label of the size that `measure` says.
    pub fn size_labels(&mut self, measure: impl Fn(&str) -> DVec2) {
        for (point, identity) in self
            .chart
            .points
            .iter_mut()
            .zip(&self.identities)
            .filter(|(_, identity)| !identity.text.is_empty())
        {
            point.size = measure(&identity.text);
        }
    }
}
