//! Gives the labels that are left over a position further out, on leaders that cross no leader and no label.

use super::labelling::{Candidate, Labelling};
use super::ranks;
use super::sides::{CORNERS, FEW, sides};
use glam::DVec2;
use label_env::{Bounds, Positions};

/// The angles, in radians, at which a label also leaves a corner if there are few to place.
const SLANTS: [f64; 2] = [0.35, 1.22];
/// The most labels that move to make room for one.
const LONGEST_CHAIN: usize = 12;
/// The most such moves that are tried on a chart.
const MOST_MOVES: usize = 20_000;

/// A side of its anchor that a label is tried on, with the direction in which it moves away.
struct Ray {
    side: DVec2,
    direction: DVec2,
}

/// Where labels may stand on a leader.
pub(super) struct Reach {
    rays: Vec<Ray>,
    /// The distances that are tried along each, in label heights.
    gaps: Vec<f64>,
}

impl Reach {
    /// It is the finer, the fewer labels are left to place.
    pub fn new(labelling: &Labelling) -> Self {
        let outwards = |side: DVec2| Ray { side, direction: side.trunc().normalize() };
        let mut rays: Vec<Ray> = sides(Positions::Slide, FEW + 1).into_iter().map(outwards).collect();
        let reach = labelling.instance.config.reach;
        let mut rings = (reach * 2.0).ceil().min(14.0);
        if labelling.hidden().count() <= FEW {
            for slant in SLANTS.map(DVec2::from_angle) {
                rays.extend(CORNERS.map(|side| Ray { side, direction: side * slant }));
            }
            rings = (reach * 2.5).ceil().min(28.0);
        }
        // A little short, so that rounding takes no label out of reach.
        let gaps = (1..=rings as u32).map(|ring| 0.999 * reach * f64::from(ring) / rings).collect();
        Self { rays, gaps }
    }

    /// A label's own positions, and then those on a leader, the nearest first.
    pub fn positions(&self, labelling: &Labelling, point: usize) -> impl Iterator<Item = Bounds> {
        let instance = labelling.instance;
        let height = instance.chart.points[point].size.y;
        let gaps = if instance.chart.only_move.is_some() { &[] } else { &self.gaps[..] };
        let ring = move |&gap: &f64| {
            let claim =
                move |ray: &Ray| instance.claim(point, ray.side).shifted(ray.direction * gap * height);
            self.rays.iter().map(claim)
        };
        labelling.positions(point).chain(gaps.iter().flat_map(ring))
    }
}

pub(super) fn add(labelling: &mut Labelling) {
    if labelling.instance.config.reach == 0.0 {
        return;
    }
    let reach = Reach::new(labelling);
    let longest = longest_chain(labelling.hidden().count());
    for point in labelling.order.clone() {
        if labelling.is_placed(point) || labelling.is_buried(point) {
            continue;
        }
        if labelling.is_ranked()
            && let Some(claim) = ranks::cheapest(labelling, point, reach.positions(labelling, point))
        {
            labelling.displace(point, claim);
        } else if longest > 0 || !labelling.is_ranked() {
            make_room(labelling, &reach, point, longest);
        }
    }
    // A chain may have left a position free.
    labelling.fill();
}

/// How many labels may move for each of `count` that want room.
pub(super) fn longest_chain(count: usize) -> usize {
    (MOST_MOVES / count.max(1)).min(LONGEST_CHAIN)
}

/// Places `point`, if need be where one other label is in the way, which is then placed likewise. If
/// `longest` such moves end at no free position, they are undone.
pub(super) fn make_room(labelling: &mut Labelling, reach: &Reach, point: usize, longest: usize) {
    let mut moved: Vec<Candidate> = Vec::new();
    let mut homeless = point;
    loop {
        let may_move = |other: usize| {
            moved.len() < longest
                && other != point
                && labelling.may_move(other)
                && moved.iter().all(|earlier| earlier.point != other)
        };
        // A name that stood in its area does not leave it for another's sake.
        let was_in_area =
            moved.last().is_some_and(|last| labelling.instance.is_in_area(last.point, &last.claim));
        let count = if was_in_area { labelling.positions(homeless).count() } else { usize::MAX };
        let found = opening(labelling, homeless, reach.positions(labelling, homeless).take(count), may_move);
        match found {
            Some(Opening { claim, blocker: None }) => return labelling.place(homeless, claim),
            Some(Opening { claim, blocker: Some(blocker) }) => {
                moved.extend(labelling.claim(blocker).map(|claim| Candidate { point: blocker, claim }));
                labelling.hide(blocker);
                labelling.place(homeless, claim);
                homeless = blocker;
            }
            None => break,
        }
    }
    labelling.hide(point);
    for Candidate { point, claim } in moved {
        labelling.place(point, claim);
    }
}

/// A position, with the one label that is in its way.
struct Opening {
    claim: Bounds,
    blocker: Option<usize>,
}

/// The first of `claims` that is free, or else the first that is blocked by just one label that may move.
fn opening(
    labelling: &Labelling,
    point: usize,
    claims: impl Iterator<Item = Bounds>,
    may_move: impl Fn(usize) -> bool,
) -> Option<Opening> {
    let mut blocked = None;
    for claim in claims {
        let mut blocker = None;
        let is_shut = labelling.any_blocker(point, claim, |other| {
            blocked.is_some() || *blocker.get_or_insert(other) != other || !may_move(other)
        });
        if is_shut || !labelling.instance.allows_for(point, &claim) {
            continue;
        }
        if blocker.is_none() {
            return Some(Opening { claim, blocker });
        }
        // A rival's label can move, but its dot stays.
        if labelling.is_strict && labelling.rivals(point, claim).next().is_some() {
            continue;
        }
        blocked = Some(Opening { claim, blocker });
    }
    blocked
}
