//! A method for points from outside this crate.

use super::{Algorithm, PointMethod, rl};
use crate::Portable;
use crate::points::labelling::Labelling;
use label_env::{Bounds, Chart};
use std::sync::Arc;

/// Pixels by which rounding may change a label's size or gap.
const ROUNDING: f64 = 1e-6;

/// A method for still points. [`PointMethod::custom`] plugs one into [`place_points`](crate::place_points).
pub trait Arrange: Portable {
    /// What tables call it.
    fn name(&self) -> &'static str;

    /// Places labels. Those that are pinned, or at their start, are there already.
    fn arrange(&self, labels: &mut Arrangement);
}

/// The labels of a chart that are placed so far. It lets none overlap, so no method can make a conflict.
///
/// A point is its index in the chart, and a place is its label's rectangle with the padding around it.
pub struct Arrangement<'a, 'b>(&'a mut Labelling<'b>);

impl Arrangement<'_, '_> {
    /// What is being labelled.
    pub fn chart(&self) -> &Chart {
        &self.0.instance.chart
    }

    /// The points that still lack their label, the most important first.
    pub fn waiting(&self) -> Vec<usize> {
        self.0.hidden().collect()
    }

    /// The usual places of a point's label, the best liked first, whether or not they are free.
    pub fn places(&self, point: usize) -> Vec<Bounds> {
        if self.is_movable(point) { self.0.positions(point).collect() } else { Vec::new() }
    }

    /// Where its label is, if it is placed.
    pub fn place_of(&self, point: usize) -> Option<Bounds> {
        self.chart().points.get(point).and_then(|_| self.0.claim(point))
    }

    /// The points whose labels or leaders are in the way of its label at `place`.
    pub fn blockers(&self, point: usize, place: Bounds) -> Vec<usize> {
        if self.fits(point, place) { self.0.blockers(point, place) } else { Vec::new() }
    }

    /// Moves its label to `place` if that has the label's size, and is within reach and free. Says whether it did.
    pub fn put(&mut self, point: usize, place: Bounds) -> bool {
        let is_allowed = self.fits(point, place) && self.0.is_free(point, place);
        if is_allowed {
            self.0.place(point, place);
        }
        is_allowed
    }

    /// Takes its label away, unless that is pinned.
    pub fn hide(&mut self, point: usize) {
        if self.is_movable(point) {
            self.0.hide(point);
        }
    }

    /// Lets the labels slide as the method `rl` does, under a `network` that appends an action for each row.
    #[doc(hidden)]
    pub fn slide(&mut self, network: impl FnMut(&[f32], &mut Vec<f32>)) {
        rl::slide(self.0, network);
    }

    fn is_movable(&self, point: usize) -> bool {
        self.chart().points.get(point).is_some_and(|point| point.has_label() && point.pinned.is_none())
    }

    fn fits(&self, point: usize, place: Bounds) -> bool {
        if !self.is_movable(point) {
            return false;
        }
        let instance = self.0.instance;
        let own = &instance.chart.points[point];
        let beside = instance.claim(point, instance.preferred(point));
        let reach = beside.distance(own.anchor) + instance.config.reach * own.size.y;
        let is_near = instance.chart.only_move.is_none() && place.distance(own.anchor) <= reach + ROUNDING;
        is_near && place.size().abs_diff_eq(beside.size(), ROUNDING)
            || self.0.positions(point).any(|usual| usual == place)
    }
}

/// A method for points from outside this crate. [`PointMethod::custom`] makes one.
#[derive(Clone, Debug)]
pub struct CustomPoints(pub(super) Arc<dyn Arrange>);

impl PointMethod {
    /// A method of your own.
    pub fn custom(method: impl Arrange) -> Self {
        Self::Custom(CustomPoints(Arc::new(method)))
    }
}

impl Algorithm for CustomPoints {
    fn summary(&self) -> &'static str {
        "A method of your own"
    }

    fn place(&self, labelling: &mut Labelling) {
        self.0.arrange(&mut Arrangement(labelling));
    }
}
