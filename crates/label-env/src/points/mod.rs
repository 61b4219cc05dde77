//! Still labels around anchors on a map or plot, in pixels with y down.
//!
//! Labels here must touch exactly, on frames thousands of pixels wide, so all lengths are `f64`.

mod areas;
mod basemap;
mod bounds;
mod dots;
mod doubt;
mod figures;
mod grid;
mod instance;
mod outlines;
mod rays;
mod scale;
mod shapes;
mod slider;

pub use basemap::{Basemap, Feature, Geometry, Projection, Space};
pub use bounds::Bounds;
pub use doubt::Doubt;
pub use figures::PointFigures;
pub use grid::Grid;
pub use instance::Instance;
pub(crate) use rays::OBSERVED;
pub use scale::Scale;
pub use shapes::{Polygon, Polyline};
pub use slider::Slider;

use crate::{InvalidSetting, within};
use glam::DVec2;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// An anchor and what its label needs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    /// Where it is. One that is not finite is left out.
    pub anchor: DVec2,
    /// Its label's width and height. With no area, it is only an obstacle.
    pub size: DVec2,
    /// Of labels that do not all fit, those with a higher one are shown.
    pub priority: f64,
    /// The side that its label should take if that is free: from -1 to 1 on each axis, as (1, -1) for the
    /// upper right, which is the usual one.
    pub preferred: Option<DVec2>,
    /// The centre of a label that must stay where it is.
    pub pinned: Option<DVec2>,
}

impl Point {
    /// A point with a label of `size`.
    pub fn new(anchor: impl Into<DVec2>, size: impl Into<DVec2>) -> Self {
        Self { anchor: anchor.into(), size: size.into(), ..Self::default() }
    }

    /// Whether it asks for a label.
    pub fn has_label(&self) -> bool {
        self.anchor.is_finite() && self.size.is_finite() && self.size.min_element() > 0.0
    }
}

/// A frame with the points to label in it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Chart {
    /// Its width and height.
    pub size: DVec2,
    /// Labels are returned in this order.
    pub points: Vec<Point>,
    /// Areas that no label may cover, such as a legend.
    pub obstacles: Vec<Bounds>,
    /// Lines and discs that no label may cover.
    pub lines: Vec<Polyline>,
    /// Polygons that no label may cover. It may stand in their holes.
    pub polygons: Vec<Polygon>,
    /// By a point's index, the area that it names. Its label is centred in the area, or has a leader to its
    /// anchor there, or is hidden. Such an anchor has no dot. Without priorities, larger areas come first.
    pub areas: BTreeMap<usize, Polygon>,
    /// By a point's index, the centre at which its label stays if that is free.
    pub starts: BTreeMap<usize, DVec2>,
    /// The one axis along which labels move from their starts, or else from their preferred sides.
    pub only_move: Option<Axis>,
    /// Whether no label may cover any dot. Otherwise it may cover those of a lower priority, which then get
    /// no label.
    pub keep_dots_clear: bool,
    /// Whether that holds at least for the dots of points that ask for a label.
    pub keep_named_dots_clear: bool,
    /// Whether a label with no free position is shown at its least bad one, and marked as
    /// [`forced`](PointLabel::forced).
    pub show_all: bool,
    /// For a map that zooms, its greatest magnification. Each label then shows from its
    /// [`min_zoom`](PointLabel::min_zoom) on, and no two overlap at any magnification unless both are pinned.
    ///
    /// At the magnification `z`, an anchor is at `z` times the chart's, and its label keeps its size and its offset
    /// from that. The frame, obstacles and shapes grow with the map; markers and the widths of lines do not.
    /// `starts`, `only_move` and `show_all` are about one picture, and cannot go with it.
    pub zoom: Option<f64>,
    /// The coordinates and shapes that it was made from, for pictures and files.
    pub basemap: Basemap,
}

/// A direction on a chart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    /// Left and right.
    X,
    /// Up and down.
    Y,
}

impl Chart {
    /// A frame of `size` with no obstacles.
    pub fn new(size: impl Into<DVec2>, points: impl IntoIterator<Item = Point>) -> Self {
        Self { size: size.into(), points: points.into_iter().collect(), ..Self::default() }
    }

    /// Checks that its size and shapes can be used, and that each area and start belongs to a point.
    pub fn validate(&self) -> Result<(), InvalidSetting> {
        for side in self.size.to_array() {
            within("the frame's size", side, 1.0..=1e9)?;
        }
        self.validate_zoom()?;
        for line in &self.lines {
            within("a line's width", line.width, 0.0..=1e9)?;
        }
        let rings = self.polygons.iter().chain(self.areas.values()).flat_map(|polygon| &polygon.rings);
        for coordinate in rings.flatten().flat_map(DVec2::to_array) {
            within("a polygon's coordinate", coordinate, -1e15..=1e15)?;
        }
        match self.areas.keys().chain(self.starts.keys()).find(|&&index| index >= self.points.len()) {
            Some(index) => Err(InvalidSetting {
                key: "the point of an area or start".into(),
                value: index.to_string(),
                wanted: format!("below {}", self.points.len()),
            }),
            None => Ok(()),
        }
    }

    fn validate_zoom(&self) -> Result<(), InvalidSetting> {
        let Some(zoom) = self.zoom else { return Ok(()) };
        within("zoom", zoom, 1.0..=1e9)?;
        let wishes = [
            ("starts", !self.starts.is_empty()),
            ("only_move", self.only_move.is_some()),
            ("show_all", self.show_all),
        ];
        match wishes.into_iter().find(|&(_, is_given)| is_given) {
            Some((key, _)) => Err(InvalidSetting {
                key: key.into(),
                value: "given".into(),
                wanted: "left out on a map that zooms".into(),
            }),
            None => Ok(()),
        }
    }
}

/// Where around its anchor a label may stand.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Positions {
    /// With a corner on it.
    #[serde(rename = "4")]
    Four,
    /// Or with the middle of an edge.
    #[default]
    #[serde(rename = "8")]
    Eight,
    /// With any point of its outline.
    #[serde(rename = "slide")]
    Slide,
}

impl std::str::FromStr for Positions {
    type Err = InvalidSetting;

    fn from_str(name: &str) -> Result<Self, InvalidSetting> {
        match name {
            "4" => Ok(Self::Four),
            "8" => Ok(Self::Eight),
            "slide" => Ok(Self::Slide),
            _ => Err(InvalidSetting {
                key: "positions".into(),
                value: format!("`{name}`"),
                wanted: "4, 8 or slide".into(),
            }),
        }
    }
}

/// How labels keep to their anchors. Lengths are in pixels, but for the reach.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PointsConfig {
    /// Where a label may stand.
    pub positions: Positions,
    /// The longest leader, in label heights; with 0 there are none.
    pub reach: f64,
    /// The radius of the markers, which no label may cover.
    pub radius: f64,
    /// The gap between a label and its own marker.
    pub offset: f64,
    /// The space that is kept free on each side of a label.
    pub padding: f64,
}

impl Default for PointsConfig {
    fn default() -> Self {
        Self { positions: Positions::Eight, reach: 2.0, radius: 0.0, offset: 0.0, padding: 0.0 }
    }
}

impl PointsConfig {
    /// Checks that every setting can be used.
    pub fn validate(&self) -> Result<(), InvalidSetting> {
        let lengths = [
            ("reach", self.reach),
            ("radius", self.radius),
            ("offset", self.offset),
            ("padding", self.padding),
        ];
        for (key, length) in lengths {
            within(&format!("points.{key}"), length, 0.0..=1000.0)?;
        }
        Ok(())
    }
}

/// Where one point's label goes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PointLabel {
    /// The label; if it is hidden, where it would have liked to be.
    pub bounds: Bounds,
    /// Whether there was room for it, or it was pinned or forced.
    pub shown: bool,
    /// For a label that stands apart, where the line from its anchor meets it.
    pub leader: Option<DVec2>,
    /// Whether it is shown though it is not free, as [`Chart::show_all`] asks.
    pub forced: bool,
    /// On a map that zooms, the magnification from which it shows. None if it never does, and on a still map.
    /// The other fields are as at the magnification 1.
    pub min_zoom: Option<f64>,
}
