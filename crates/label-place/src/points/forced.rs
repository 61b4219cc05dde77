//! The least bad positions for labels that found no free one.

use super::labelling::Labelling;
use super::leaders::Reach;
use label_env::Bounds;

// What a position costs, where 1 is to lie wholly on other labels.
const PER_BLOCKER: f64 = 0.05;
const PER_DOT: f64 = 0.05;
const OBSTACLE: f64 = 0.3;
const OUTSIDE: f64 = 4.0;
const PER_HEIGHT_AWAY: f64 = 0.01;

/// Shows each hidden label, and returns their points.
pub(super) fn show(labelling: &mut Labelling) -> Vec<usize> {
    let reach = Reach::new(labelling);
    let mut forced = Vec::new();
    for point in labelling.order.clone() {
        if labelling.is_placed(point) {
            continue;
        }
        let free = reach.first_free(labelling, point);
        let costs = reach.positions(labelling, point).map(|claim| (cost(labelling, point, claim), claim));
        let Some(claim) = free.or_else(|| Some(costs.min_by(|a, b| a.0.total_cmp(&b.0))?.1)) else {
            continue;
        };
        labelling.place(point, claim);
        if free.is_none() {
            forced.push(point);
        }
    }
    forced
}

fn cost(labelling: &Labelling, point: usize, claim: Bounds) -> f64 {
    let instance = labelling.instance;
    let share =
        |other: Bounds| (claim.shared(&other) / claim.size()).max(glam::DVec2::ZERO).element_product();
    let blockers = labelling.blockers(point, claim).into_iter().filter_map(|other| labelling.claim(other));
    let frame = Bounds::between(glam::DVec2::ZERO, instance.chart.size);
    blockers.map(|other| PER_BLOCKER + share(other)).sum::<f64>()
        + PER_DOT * instance.covered(&claim).count() as f64
        + OBSTACLE * f64::from(!instance.has_room(&claim))
        + OUTSIDE * (1.0 - share(frame))
        + PER_HEIGHT_AWAY * claim.distance(instance.chart.points[point].anchor) / claim.size().y
}
