//! Labels that stand around one spot wall it in. In a column beside it, their leaders fan out and all find room.

use super::labelling::{Candidate, Labelling};
use glam::{DVec2, dvec2};
use label_env::Bounds;

/// Points within this many label heights of another are on its spot.
const SPOT: f64 = 0.5;
/// Fewer labels make no stack.
const FEWEST: usize = 3;
/// How far a column stands from its spot, in label heights: this much for each label, up to half the reach.
const GAP_PER_LABEL: f64 = 0.25;
/// The columns that are tried, by their side: one reads better than two.
const LAYOUTS: [&[f64]; 3] = [&[1.0], &[-1.0], &[1.0, -1.0]];

/// Stacks the labels of each spot that has too little room around it, unless that shows fewer or lesser ones.
pub(super) fn add(labelling: &mut Labelling) {
    let instance = labelling.instance;
    if instance.config.reach == 0.0 || instance.chart.only_move.is_some() {
        return;
    }
    for spot in spots(labelling) {
        let is_beside = |&point: &usize| labelling.is_placed(point) && !labelling.has_leader(point);
        if spot.len() >= FEWEST && !spot.iter().all(is_beside) {
            stack(labelling, &spot);
        }
    }
}

/// The points of each spot, the most important first.
fn spots(labelling: &Labelling) -> Vec<Vec<usize>> {
    let instance = labelling.instance;
    let anchor = |point: usize| instance.chart.points[point].anchor;
    let radius = SPOT * instance.usual.y;
    let mut spots: Vec<Vec<usize>> = Vec::new();
    let mut grid = instance.grid();
    for &point in labelling.order.iter().filter(|&&point| !labelling.has_wishes(point)) {
        let dot = Bounds::between(anchor(point), anchor(point));
        let is_near = |&spot: &usize| anchor(spots[spot][0]).distance(anchor(point)) <= radius;
        let near = grid.near(&dot).find(is_near);
        if let Some(spot) = near {
            spots[spot].push(point);
        } else {
            grid.insert(spots.len(), &dot.grown(radius));
            spots.push(vec![point]);
        }
    }
    spots
}

fn stack(labelling: &mut Labelling, spot: &[usize]) {
    let mut best = labelling.take(spot);
    let mut is_stacked = false;
    let columns = Columns::new(labelling, spot);
    for sides in LAYOUTS {
        columns.fill(labelling, spot, sides);
        let stacked = labelling.take(spot);
        let [new, old] = [&stacked, &best].map(|labels| worth(labelling, labels));
        // Of equals, the first stack wins.
        if stacked.len() >= best.len() && (new > old || new == old && !is_stacked) {
            best = stacked;
            is_stacked = true;
        }
    }
    labelling.put_back(best);
}

fn worth(labelling: &Labelling, labels: &[Candidate]) -> f64 {
    labels.iter().map(|label| labelling.weights[label.point]).sum()
}

/// A place in a column.
#[derive(Clone, Copy)]
struct Slot {
    /// 1 on the right of the spot, and -1 on its left.
    side: f64,
    /// The middle of the edge that faces the spot.
    edge: DVec2,
}

impl Slot {
    /// The claim of `point` here, if that is within its reach and free.
    fn claim(self, labelling: &Labelling, point: usize) -> Option<Bounds> {
        let instance = labelling.instance;
        let own = &instance.chart.points[point];
        let size = own.size + 2.0 * instance.config.padding;
        let claim = Bounds::around(self.edge + DVec2::X * self.side * size.x / 2.0, size);
        let reach = instance.config.radius + instance.config.offset + instance.config.reach * own.size.y;
        (claim.distance(own.anchor) <= reach && labelling.is_free(point, claim)).then_some(claim)
    }
}

/// The free slots on both sides of a spot, the nearest first.
struct Columns(Vec<Slot>);

impl Columns {
    fn new(labelling: &Labelling, spot: &[usize]) -> Self {
        let instance = labelling.instance;
        let config = &instance.config;
        let points = || spot.iter().map(|&point| &instance.chart.points[point]);
        let dots = points().map(|point| Bounds::between(point.anchor, point.anchor));
        let dots = dots.reduce(|a, b| a.union(&b)).unwrap_or_default();
        let height = points().map(|point| point.size.y).fold(0.0, f64::max);
        let gap = (GAP_PER_LABEL * spot.len() as f64).min(config.reach / 2.0) * height;
        let across = dots.size().x / 2.0 + config.radius + config.offset + gap;
        let pitch = height + 2.0 * config.padding;
        let furthest = spot.len().min(config.reach as usize + 1) as i32;
        let rows = (0..=furthest).flat_map(|row| [row, -row]).skip(1);
        let slot =
            |row, side| Slot { side, edge: dots.centre() + dvec2(side * across, f64::from(row) * pitch) };
        let slots = rows.flat_map(|row| [slot(row, 1.0), slot(row, -1.0)]);
        Self(slots.filter(|slot| slot.claim(labelling, spot[0]).is_some()).collect())
    }

    /// Gives the slots on `sides` to the most important points of `spot`.
    fn fill(&self, labelling: &mut Labelling, spot: &[usize], sides: &[f64]) {
        let slots = self.0.iter().filter(|slot| sides.contains(&slot.side));
        let mut slots: Vec<Slot> = slots.take(spot.len()).copied().collect();
        slots.sort_by(|a, b| a.side.total_cmp(&b.side).then(a.edge.y.total_cmp(&b.edge.y)));
        let points = &labelling.instance.chart.points;
        // The left column names the dots on the left.
        let mut waiting = spot[..slots.len()].to_vec();
        waiting.sort_by(|&a, &b| points[a].anchor.x.total_cmp(&points[b].anchor.x));
        for column in slots.chunk_by(|a, b| a.side == b.side) {
            let own = waiting.drain(..column.len()).collect();
            fan_out(labelling, column, own);
        }
    }
}

/// From the top, each slot takes the dot that is highest as seen from it. No later leader then crosses its own.
fn fan_out(labelling: &mut Labelling, column: &[Slot], mut waiting: Vec<usize>) {
    let instance = labelling.instance;
    for slot in column {
        let slope = |point: usize| {
            let anchor = instance.chart.points[point].anchor;
            let half = instance.chart.points[point].size.y / 2.0;
            let end = anchor.y.max(slot.edge.y - half).min(slot.edge.y + half);
            (anchor.y - end) / ((anchor.x - slot.edge.x).abs() + instance.config.padding)
        };
        let height = |point: usize| instance.chart.points[point].anchor.y;
        waiting.sort_by(|&a, &b| slope(a).total_cmp(&slope(b)).then(height(a).total_cmp(&height(b))));
        let fits = |(index, &point): (usize, &usize)| Some((index, slot.claim(labelling, point)?));
        if let Some((index, claim)) = waiting.iter().enumerate().find_map(fits) {
            labelling.place(waiting.remove(index), claim);
        }
    }
}
