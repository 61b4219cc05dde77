//! Gives the labels that are left over a position further out, on leaders that cross no leader and no label.

use super::labelling::{Candidate, Labelling};
use super::sides::{CORNERS, FEW, sides};
use super::{ranks, shuffle};
use glam::DVec2;
use label_env::{Bounds, Positions};
use std::f64::consts::FRAC_PI_2;

/// The angles, in radians, at which a label also leaves a corner if there are few to place.
const SLANTS: [f64; 2] = [0.35, 1.22];
/// For at most this many labels, there are more such angles: as far apart as this at the end, in label
/// heights, and at most this many.
pub(super) const VERY_FEW: usize = 50;
const SLANT_SPACING: f64 = 1.0;
const MOST_SLANTS: f64 = 24.0;
/// The most labels that move to make room for one.
const LONGEST_CHAIN: usize = 12;
/// The most such moves that are tried on a chart.
const MOST_MOVES: usize = 20_000;

/// A side of its anchor that a label is tried on, with how far it moves away from there, in label heights.
struct Step {
    side: DVec2,
    shift: DVec2,
}

/// Where labels may stand on a leader, the nearest first.
pub(super) struct Reach(Vec<Step>);

impl Reach {
    /// It is the finer, the fewer labels are left to place.
    pub fn new(labelling: &Labelling) -> Self {
        let reach = labelling.instance.config.reach;
        let hidden = labelling.hidden().count();
        let rings =
            if hidden <= FEW { (reach * 2.5).ceil().min(28.0) } else { (reach * 2.0).ceil().min(14.0) };
        let mut steps = Vec::new();
        for ring in 1..=rings as u32 {
            // A little short, so that rounding takes no label out of reach.
            let gap = 0.999 * reach * f64::from(ring) / rings;
            let outwards = |side: DVec2| Step { side, shift: side.trunc().normalize() * gap };
            steps.extend(sides(Positions::Slide, FEW + 1).into_iter().map(outwards));
            for slant in slants(hidden, gap).into_iter().map(DVec2::from_angle) {
                steps.extend(CORNERS.map(|side| Step { side, shift: side * slant * gap }));
            }
        }
        Self(steps)
    }

    /// A label's own positions, and then those on a leader, the nearest first.
    pub fn positions(&self, labelling: &Labelling, point: usize) -> impl Iterator<Item = Bounds> {
        let instance = labelling.instance;
        let height = instance.chart.points[point].size.y;
        let steps = if instance.chart.only_move.is_some() { &[] } else { &self.0[..] };
        let claim = move |step: &Step| instance.claim(point, step.side).shifted(step.shift * height);
        labelling.positions(point).chain(steps.iter().map(claim))
    }

    /// The first of them that is free.
    pub fn first_free(&self, labelling: &Labelling, point: usize) -> Option<Bounds> {
        self.positions(labelling, point).find(|&claim| labelling.is_free(point, claim))
    }
}

/// The angles at which a label also leaves each corner for a `gap`, if `hidden` labels are left to place. Far
/// out, a few rays would miss the openings of a cloud.
fn slants(hidden: usize, gap: f64) -> Vec<f64> {
    let count = (gap * FRAC_PI_2 / SLANT_SPACING).min(MOST_SLANTS) as u32;
    if hidden <= VERY_FEW && count as usize > SLANTS.len() {
        (0..count).map(|index| FRAC_PI_2 * (f64::from(index) + 0.5) / f64::from(count)).collect()
    } else if hidden <= FEW {
        SLANTS.to_vec()
    } else {
        Vec::new()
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
    shuffle::add(labelling, &reach);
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
    labelling.put_back(moved);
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
