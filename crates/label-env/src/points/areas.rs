//! When a label tells the truth about the area that it names.

use super::{Bounds, Chart, Instance};

/// With this share of a label in its own area, no neighbour has more of it.
const MOSTLY: f64 = 0.5;
/// How far from the anchor, in label heights, a label still counts as centred on it.
const OFF_CENTRE: f64 = 0.25;

impl Instance {
    /// Whether `point` names an area, and its label at `claim` needs no leader to say which. Its middle must
    /// lie in the area. So must half of it, unless it is centred on the anchor.
    pub fn is_in_area(&self, point: usize, claim: &Bounds) -> bool {
        let Some(area) = self.chart.areas.get(&point) else { return false };
        let label = claim.grown(-self.config.padding);
        let off_centre = label.centre().distance(self.chart.points[point].anchor) / label.size().y;
        area.contains(label.centre()) && (off_centre <= OFF_CENTRE || area.share_of(&label) >= MOSTLY)
    }

    /// Whether a label at `claim` is in its area, or has a leader that ends there. True of any other label.
    #[inline]
    pub(super) fn finds_its_area(&self, point: usize, claim: &Bounds) -> bool {
        let Some(area) = self.chart.areas.get(&point) else { return true };
        match self.leader(point, claim) {
            Some([anchor, _]) => area.contains(anchor),
            None => self.is_in_area(point, claim),
        }
    }
}

/// Gives priorities to a chart that has none: the larger areas come first.
pub(super) fn rank_by_size(chart: &mut Chart) {
    for (&index, area) in &chart.areas {
        if let Some(point) = chart.points.get_mut(index) {
            point.priority += area.area();
        }
    }
}
