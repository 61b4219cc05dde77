//! Gives the labels that are left over a position further out, on leaders that never cross.

use super::labelling::Labelling;
use super::sides::{CORNERS, FEW, sides};
use glam::DVec2;
use label_env::{Bounds, Grid, Instance, Positions};

/// What it costs, in label heights of leader, that a leader passes behind a label.
const BEHIND_LABEL: f64 = 1.5;
/// What it costs to hide other labels, as a multiple of that.
const HIDING: u8 = 4;
/// A label may hide those that it outweighs by this factor.
const OUTWEIGHS: f64 = 4.0;
/// The angles, in radians, at which a label also leaves a corner if there are few to place.
const SLANTS: [f64; 4] = [0.26, 0.52, 1.05, 1.31];

/// From an anchor to its label.
type Line = [DVec2; 2];

/// A side of its anchor that a label is tried on, with the direction in which it moves away.
struct Ray {
    side: DVec2,
    direction: DVec2,
}

/// A claim away from its anchor.
struct Position {
    /// In label heights.
    gap: f64,
    claim: Bounds,
}

struct Leaders<'a> {
    instance: &'a Instance,
    /// By point.
    lines: Vec<Option<Line>>,
    grid: Grid,
    weights: Vec<f64>,
    rays: Vec<Ray>,
    /// How many distances are tried along each.
    rings: u32,
}

pub(super) fn add(labelling: &mut Labelling) {
    if labelling.instance.config.reach == 0.0 {
        return;
    }
    let mut leaders = Leaders::new(labelling);
    for point in labelling.order.clone() {
        if labelling.is_placed(point) || labelling.move_to_best(point) {
            continue;
        }
        let found = leaders.cheapest(labelling, point).or_else(|| leaders.make_room(labelling, point));
        let Some(claim) = found else { continue };
        let blockers: Vec<usize> = labelling.blockers(claim).collect();
        for blocker in blockers {
            labelling.hide(blocker);
        }
        labelling.place(point, claim);
        leaders.insert(point, leaders.line(point, claim));
    }
}

fn rays(labels: usize) -> Vec<Ray> {
    let outwards = |side: DVec2| Ray { side, direction: side.trunc().normalize() };
    let mut rays: Vec<Ray> = sides(Positions::Slide, labels).into_iter().map(outwards).collect();
    if labels <= FEW {
        for slant in SLANTS.map(DVec2::from_angle) {
            rays.extend(CORNERS.map(|side| Ray { side, direction: side * slant }));
        }
    }
    rays
}

fn rings(reach: f64, labels: usize) -> u32 {
    let coarse = (reach * 2.5).ceil().min(14.0) as u32;
    if labels <= FEW { 2 * coarse } else { coarse }
}

fn around([from, to]: Line) -> Bounds {
    Bounds::between(from, to)
}

impl<'a> Leaders<'a> {
    /// Starts with the leaders of pinned labels.
    fn new(labelling: &Labelling<'a>) -> Self {
        let instance = labelling.instance;
        let points = &instance.chart.points;
        let left_over = labelling.order.iter().filter(|&&point| !labelling.is_placed(point)).count();
        let mut leaders = Self {
            instance,
            lines: vec![None; points.len()],
            grid: instance.grid(),
            weights: labelling.weights(),
            rays: rays(left_over),
            rings: rings(instance.config.reach, left_over),
        };
        let only_pinned = instance.labels(&vec![None; points.len()]);
        for (point, label) in only_pinned.iter().enumerate() {
            if let Some(end) = label.leader {
                leaders.insert(point, [points[point].anchor, end]);
            }
        }
        leaders
    }

    fn line(&self, point: usize, claim: Bounds) -> Line {
        let anchor = self.instance.chart.points[point].anchor;
        let label = claim.grown(-self.instance.config.padding);
        [anchor, label.nearest(anchor)]
    }

    fn insert(&mut self, point: usize, line: Line) {
        self.lines[point] = Some(line);
        self.grid.insert(point, &around(line));
    }

    fn lines_near(&self, area: Bounds) -> impl Iterator<Item = Line> {
        self.grid.near(&area).filter_map(|point| self.lines[point])
    }

    fn crosses_any(&self, line: Line) -> bool {
        self.lines_near(around(line)).any(|other| Bounds::lines_cross(line, other))
    }

    /// The positions within reach that cover nothing fixed and whose leaders cross none, nearest first.
    fn positions(&self, point: usize) -> impl Iterator<Item = Position> {
        let instance = self.instance;
        let height = instance.chart.points[point].size.y;
        // So that rounding takes no label out of reach.
        let reach = instance.config.reach * 0.999;
        let ring = move |gap: f64| {
            self.rays.iter().map(move |ray| {
                let claim = instance.claim(point, ray.side).shifted(ray.direction * gap * height);
                Position { gap, claim }
            })
        };
        let is_allowed = move |&Position { claim, .. }: &Position| {
            instance.allows(&claim) && !self.crosses_any(self.line(point, claim))
        };
        let gaps = (1..=self.rings).map(move |ring| reach * f64::from(ring) / f64::from(self.rings));
        gaps.flat_map(ring).filter(is_allowed)
    }

    /// The cheapest position. It may hide labels that weigh far less; they have their turn later.
    fn cheapest(&self, labelling: &Labelling, point: usize) -> Option<Bounds> {
        let may_hide = |other: usize| {
            self.lines[other].is_none() && self.weights[other] * OUTWEIGHS <= self.weights[point]
        };
        let mut best: Option<(f64, Bounds)> = None;
        for Position { gap, claim } in self.positions(point) {
            if best.is_some_and(|(least, _)| gap >= least) {
                break;
            }
            if !labelling.blockers(claim).all(may_hide) {
                continue;
            }
            let cost = gap + self.penalty(labelling, point, claim);
            if best.is_none_or(|(least, _)| cost < least) {
                best = Some((cost, claim));
            }
        }
        best.map(|(_, claim)| claim)
    }

    /// What a position costs beyond its gap.
    fn penalty(&self, labelling: &Labelling, point: usize, claim: Bounds) -> f64 {
        let line = self.line(point, claim);
        let passes_behind = labelling.near(around(line)).any(|other| other.claim.is_cut_by(line));
        let covers_leader = self.lines_near(claim).any(|other| claim.is_cut_by(other));
        let hides = labelling.blockers(claim).next().is_some();
        BEHIND_LABEL * f64::from(u8::from(passes_behind) + u8::from(covers_leader) + HIDING * u8::from(hides))
    }

    /// A position that one label is in the way of, which is moved to another side of its own anchor.
    fn make_room(&self, labelling: &mut Labelling, point: usize) -> Option<Bounds> {
        for Position { claim, .. } in self.positions(point) {
            let Some(blocker) = self.lone_blocker(labelling, claim) else { continue };
            let is_clear = |&aside: &Bounds| !aside.overlaps(&claim) && labelling.is_free(blocker, aside);
            let Some(aside) = labelling.positions(blocker).find(is_clear) else { continue };
            labelling.place(blocker, aside);
            return Some(claim);
        }
        None
    }

    /// The label in the way of `claim`, if there is just one and it has no leader.
    fn lone_blocker(&self, labelling: &Labelling, claim: Bounds) -> Option<usize> {
        let mut blockers = labelling.blockers(claim);
        let first = blockers.next()?;
        (self.lines[first].is_none() && blockers.all(|other| other == first)).then_some(first)
    }
}
