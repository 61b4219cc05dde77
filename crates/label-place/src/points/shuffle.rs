//! A last resort for a few labels: long leaders wall each other in, so several must move at once.

use super::labelling::{Candidate, Labelling};
use super::leaders::{Reach, VERY_FEW};
use label_env::Bounds;

/// The most labels that move for one.
const MOST_BLOCKERS: usize = 3;
/// The most positions that are tried on a chart.
const MOST_TRIES: usize = 100;

/// Shows each hidden label that has a position whose blockers all find another.
pub(super) fn add(labelling: &mut Labelling, reach: &Reach) {
    let hidden: Vec<usize> = labelling.hidden().collect();
    if hidden.len() > VERY_FEW {
        return;
    }
    for &point in &hidden {
        let may_try =
            |&claim: &Bounds| labelling.instance.allows(&claim) && can_clear(labelling, point, claim);
        let claims: Vec<Bounds> = reach.positions(labelling, point).filter(may_try).collect();
        let stride = (claims.len() * hidden.len()).div_ceil(MOST_TRIES).max(1);
        for claim in claims.into_iter().step_by(stride) {
            if push_in(labelling, reach, Candidate { point, claim }) {
                break;
            }
        }
    }
}

fn can_clear(labelling: &Labelling, point: usize, claim: Bounds) -> bool {
    let blockers = labelling.blockers(point, claim);
    blockers.len() <= MOST_BLOCKERS && blockers.iter().all(|&other| labelling.may_move(other))
}

/// Places a label, and those in its way elsewhere; or changes nothing. Says which.
fn push_in(labelling: &mut Labelling, reach: &Reach, Candidate { point, claim }: Candidate) -> bool {
    let moved = labelling.take(&labelling.blockers(point, claim));
    labelling.place(point, claim);
    let has_room = moved.iter().all(|other| {
        let free = reach.first_free(labelling, other.point);
        free.inspect(|&claim| labelling.place(other.point, claim)).is_some()
    });
    if !has_room {
        labelling.hide(point);
        labelling.put_back(moved);
    }
    has_room
}
