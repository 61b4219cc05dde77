//! Still points on a map or plot: readers, the fit to a frame, and writers.

pub(crate) mod geojson;
pub(crate) mod reinforced;
pub(crate) mod table;

mod anchor;
mod antimeridian;
mod crossings;
mod faults;
mod fit;
mod generated;
mod geometry;
mod json;
mod namesakes;
mod obstacles;
mod pole;
mod priority;
mod wrap;
mod write;

pub(crate) use fit::{Unfitted, fit};
pub(crate) use generated::by_name;

use crate::Identity;
use glam::DVec2;
use label_env::{Chart, Point};
use std::ops::RangeInclusive;
use std::path::PathBuf;

/// The anchor by which a [`Chart`] knows a point that has no place. The others then keep their numbers.
const NOWHERE: DVec2 = DVec2::NAN;

/// The sizes that an input may give a text, in pixels.
const FONT_SIZES: RangeInclusive<f64> = 1.0..=1000.0;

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

impl PointSet {
    /// Which column played which role, in words; empty unless it was read from a table.
    pub fn columns(&self) -> &str {
        &self.chart.basemap.columns
    }

    /// Gives each point that has a text a label of the size that `measure` says.
    pub fn size_labels(&mut self, measure: impl Fn(&str) -> DVec2) {
        for (point, identity) in self.chart.points.iter_mut().zip(&self.identities) {
            if !identity.text.is_empty() {
                point.size = measure(&identity.text);
            }
        }
    }

    /// The same for texts that `measure` takes at a font size: the one that the input gives each, else `usual`.
    pub fn size_texts(&mut self, usual: f32, measure: impl Fn(&str, f32) -> DVec2) {
        let font_sizes = &mut self.chart.basemap.font_sizes;
        for (index, (point, identity)) in self.chart.points.iter_mut().zip(&self.identities).enumerate() {
            if !identity.text.is_empty() {
                point.size = measure(&identity.text, *font_sizes.entry(index).or_insert(usual));
            }
        }
    }

    fn push(&mut self, point: Point, identity: Identity, coordinates: DVec2) {
        self.chart.points.push(point);
        self.identities.push(identity);
        self.coordinates.push(coordinates);
    }
}
