//! Keeps the names of areas in them, and off their neighbours, as far as there is room.

use super::labelling::{Candidate, Labelling};
use super::leaders::Reach;
use super::sides::FEW;
use label_env::Bounds;

/// The most positions at which a name asks others to make way, and the most that it asks at each.
const MOST_TRIES: usize = 50;
const MOST_NUDGED: usize = 2;

/// Puts each name in its area, the greatest first. Those before it make way within their own areas.
pub(super) fn settle(labelling: &mut Labelling) {
    let chart = &labelling.instance.chart;
    let mut named = labelling.order.clone();
    named.retain(|point| chart.areas.contains_key(point) && !labelling.is_placed(*point));
    for (rank, point) in named.into_iter().enumerate() {
        if labelling.move_to_best(point) || rank >= FEW {
            continue;
        }
        let claims: Vec<Bounds> = labelling.positions(point).collect();
        for &claim in claims.iter().step_by(claims.len().div_ceil(MOST_TRIES).max(1)) {
            if nudge_in(labelling, point, claim) {
                break;
            }
        }
    }
}

/// Places `point` at `claim`, if the names in its way find other room in their areas. Says whether it did.
fn nudge_in(labelling: &mut Labelling, point: usize, claim: Bounds) -> bool {
    let instance = labelling.instance;
    let blockers = labelling.blockers(point, claim);
    let may_be_nudged =
        |other: &usize| instance.chart.areas.contains_key(other) && labelling.may_move(*other);
    if blockers.len() > MOST_NUDGED
        || !blockers.iter().all(may_be_nudged)
        || !instance.allows_for(point, &claim)
    {
        return false;
    }
    let before = |&point: &usize| Some(Candidate { point, claim: labelling.claim(point)? });
    let nudged: Vec<Candidate> = blockers.iter().filter_map(before).collect();
    labelling.displace(point, claim);
    if blockers.iter().all(|&other| labelling.move_to_best(other)) {
        return true;
    }
    labelling.hide(point);
    for Candidate { point, claim } in nudged {
        labelling.place(point, claim);
    }
    false
}

/// Moves each name on a leader to open ground if it can, since in another area it looks like that one's.
pub(super) fn leave_neighbours(labelling: &mut Labelling) {
    let instance = labelling.instance;
    let areas = &instance.chart.areas;
    let mut grid = instance.grid();
    for (&point, area) in areas {
        grid.insert(point, &area.bounds().unwrap_or_default());
    }
    let is_in_the_open = |claim: &Bounds| {
        let centre = claim.centre();
        !grid.near(&Bounds::between(centre, centre)).any(|point| areas[&point].contains(centre))
    };
    let reach = Reach::new(labelling);
    for point in labelling.order.clone() {
        let is_astray = areas.contains_key(&point)
            && labelling.has_leader(point)
            && labelling.may_move(point)
            && !labelling.claim(point).as_ref().is_some_and(is_in_the_open);
        if !is_astray {
            continue;
        }
        let will_do = |claim: &Bounds| labelling.is_free(point, *claim) && is_in_the_open(claim);
        let open = reach.positions(labelling, point).find(will_do);
        if let Some(claim) = open {
            labelling.place(point, claim);
        }
    }
}
