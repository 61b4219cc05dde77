//! The sides of its anchor on which a label may stand, as points on the outline of the square from -1 to 1.

use glam::{DVec2, dvec2};
use label_env::Positions;

// In the cartographers' order: corners before edges, right before left, above before below.
pub(super) const CORNERS: [DVec2; 4] =
    [dvec2(1.0, -1.0), dvec2(-1.0, -1.0), dvec2(1.0, 1.0), dvec2(-1.0, 1.0)];
const EDGES: [DVec2; 4] = [dvec2(1.0, 0.0), dvec2(-1.0, 0.0), dvec2(0.0, -1.0), dvec2(0.0, 1.0)];

/// For at most this many labels, positions are tried twice as finely.
pub(super) const FEW: usize = 600;

/// The sides that `positions` allows, the best liked first. Sliding is tried in steps; a chart with few
/// `labels` can afford finer ones.
pub(super) fn sides(positions: Positions, labels: usize) -> Vec<DVec2> {
    let mut sides = CORNERS.to_vec();
    if positions != Positions::Four {
        sides.extend(EDGES);
    }
    if positions == Positions::Slide {
        let steps = if labels <= FEW { 4 } else { 2 };
        for step in 1..steps {
            let share = f64::from(step) / f64::from(steps);
            for along in [share, -share] {
                sides.extend([dvec2(along, -1.0), dvec2(along, 1.0), dvec2(1.0, along), dvec2(-1.0, along)]);
            }
        }
    }
    sides
}
