//! Where points have priorities, gives the greater ones room at the cost of lesser labels and dots.

use super::labelling::Labelling;
use label_env::Bounds;

/// Each hidden label, the greatest first, takes the position that costs least, if that is less than it is worth.
pub(super) fn promote(labelling: &mut Labelling) {
    if !labelling.instance.dots_yield() {
        return;
    }
    for point in labelling.order.clone() {
        if !labelling.is_placed(point)
            && let Some(claim) = cheapest(labelling, point, labelling.positions(point))
        {
            labelling.displace(point, claim);
        }
    }
}

/// Of `claims`, the first that costs least in lesser labels hidden and dots covered.
pub(super) fn cheapest(
    labelling: &Labelling,
    point: usize,
    claims: impl Iterator<Item = Bounds>,
) -> Option<Bounds> {
    let worth = labelling.weights[point];
    let mut best: Option<(f64, Bounds)> = None;
    let mut blockers = Vec::new();
    for claim in claims {
        let mut lost = 0.0;
        blockers.clear();
        let is_too_dear = labelling.any_blocker(point, claim, |other| {
            if !blockers.contains(&other) {
                blockers.push(other);
                lost += labelling.weights[other];
            }
            lost >= worth || !labelling.may_move(other)
        });
        if is_too_dear || !labelling.instance.allows_for(point, &claim) {
            continue;
        }
        // A covered dot can get no label.
        let covered = labelling.instance.covered(&claim).map(|other| labelling.weights[other]);
        let cost = lost + covered.sum::<f64>();
        if cost == 0.0 {
            return Some(claim);
        }
        if best.is_none_or(|(least, _)| cost < least) {
            best = Some((cost, claim));
        }
    }
    best.map(|(_, claim)| claim)
}
