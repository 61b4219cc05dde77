//! A coarse map of the label's plane: what it would overlap and cross on its way to offsets near and far.
//! Attention reads single neighbours well, but is slow to learn where the gaps between several are.

use crate::{Board, Hazards, LANES, Label, Lanes, MAX_OBSTACLES, Neighbours, Obstacle, forecast};
use glam::{Mat2, Vec2, vec2};
use std::f32::consts::TAU;
use std::sync::LazyLock;

/// One moment of the way to a goal.
struct Moment {
    /// Seconds ahead.
    time: f32,
    /// The share of the way that is done by then.
    done: f32,
    weight: f32,
}

const MOMENTS: [Moment; 5] = [
    Moment { time: 0.06, done: 0.35, weight: 0.2 },
    Moment { time: 0.15, done: 0.65, weight: 0.25 },
    Moment { time: 0.28, done: 0.88, weight: 0.25 },
    Moment { time: 0.5, done: 1.0, weight: 0.17 },
    Moment { time: 1.0, done: 1.0, weight: 0.08 },
];
/// Seconds for which a neighbour's offset is expected to keep moving.
const COAST: f32 = 0.2;
/// Prices of a way of one reach, in overlaps, at which the best probe is pointed out.
const PRICES: [f32; 2] = [0.03, 0.15];

const PER_SET: usize = 2 * LANES + 3 * PRICES.len();
pub const COUNT: usize = 2 * PER_SET;

/// In reaches along the viewer's axes: staying put, and two rings around that.
static RINGS: LazyLock<[Vec2; LANES]> = LazyLock::new(|| {
    std::array::from_fn(|lane| match lane {
        0 => Vec2::ZERO,
        1..7 => Vec2::from_angle(TAU * (lane - 1) as f32 / 6.0) * 0.18,
        _ => Vec2::from_angle(TAU * (lane - 7) as f32 / 9.0).perp() * 0.5,
    })
});

pub fn write(board: &Board, index: usize, neighbours: &Neighbours, out: &mut [f32]) {
    let picture = board.picture();
    let label = &board.labels()[index];
    let Label { offset, limits, .. } = *label;
    let near = RINGS.map(|point| limits.room.confine(offset + board.axes() * point * limits.unit));
    let far = picture.rules().probes(label, board.axes());
    let mut sets = [near, far].map(|goals| Probes::new(offset, goals));
    let mut others = [Obstacle::default(); MAX_OBSTACLES];
    let others = &mut others[..neighbours.iter().count()];
    for Moment { time, done, weight } in MOMENTS {
        for (slot, other) in others.iter_mut().zip(neighbours.iter()) {
            let other = &picture.items()[other];
            *slot = other.ahead(time, other.label.shifted(other.sliding_velocity * time.min(COAST)));
        }
        for probes in &mut sets {
            let offsets = probes.offsets(offset, done, limits.range(time));
            probes.add(&forecast(picture, index, &offsets, time, others, 0.1 + 0.2 * time), weight);
        }
    }
    let staying = sets[0].harm(0);
    for (probes, out) in sets.iter().zip(out.chunks_exact_mut(PER_SET)) {
        let (map, pointers) = out.split_at_mut(2 * LANES);
        probes.write_map(map);
        probes.write_pointers(staying, board.axes(), limits.unit, pointers);
    }
}

/// What the ways to sixteen offsets would run into, summed over the moments.
struct Probes {
    /// From the label's offset: x, then z.
    ways: [Lanes; 2],
    overlaps: Lanes,
    crossings: Lanes,
}

impl Probes {
    fn new(from: Vec2, goals: [Vec2; LANES]) -> Self {
        let ways = [0, 1].map(|axis| goals.map(|goal| goal[axis] - from[axis]));
        Self { ways, overlaps: [0.0; LANES], crossings: [0.0; LANES] }
    }

    fn way(&self, lane: usize) -> Vec2 {
        vec2(self.ways[0][lane], self.ways[1][lane])
    }

    fn harm(&self, lane: usize) -> f32 {
        self.overlaps[lane] + self.crossings[lane]
    }

    /// The offsets once the share `done` of each way is gone, but no more than `most` on each axis.
    fn offsets(&self, from: Vec2, done: f32, most: f32) -> [Lanes; 2] {
        let mut offsets = self.ways;
        for (lanes, from) in offsets.iter_mut().zip(from.to_array()) {
            for way in lanes {
                *way = from + (*way * done).max(-most).min(most);
            }
        }
        offsets
    }

    fn add(&mut self, hazards: &Hazards, weight: f32) {
        for lane in 0..LANES {
            self.overlaps[lane] += weight * (hazards.overlaps[lane] + (hazards.outside[lane] * 2.0).min(0.5));
            self.crossings[lane] += weight * hazards.crossings[lane];
        }
    }

    fn write_map(&self, map: &mut [f32]) {
        for lane in 0..LANES {
            map[lane] = self.overlaps[lane].min(4.0).sqrt();
            map[LANES + lane] = self.crossings[lane].min(4.0).sqrt();
        }
    }

    /// For each price, the way to the cheapest goal and what that gains over `staying`.
    fn write_pointers(&self, staying: f32, axes: Mat2, unit: f32, pointers: &mut [f32]) {
        let to_viewer = axes.transpose() / unit;
        let lengths: Lanes = std::array::from_fn(|lane| self.way(lane).length() / unit);
        for (price, out) in PRICES.into_iter().zip(pointers.chunks_exact_mut(3)) {
            let mut best = None;
            let mut least = staying;
            for (lane, length) in lengths.iter().enumerate() {
                let cost = self.harm(lane) + price * length;
                if cost < least - 1e-4 {
                    best = Some(lane);
                    least = cost;
                }
            }
            let Some(lane) = best else { continue };
            let gain = (staying - least).min(4.0).sqrt();
            let way = to_viewer * self.way(lane) / (lengths[lane] + 0.2);
            (way * (gain * 4.0).min(2.0)).extend(gain * 2.0).write_to_slice(out);
        }
    }
}
