//! Rings around a box. Columns go clockwise from the middle of its top, and rows away from it.

use super::harm::add_harm;
use crate::search::{Lanes, Lattice, Places, Situation, Wide2};
use crate::{LANES, Label, Rect, Room};
use glam::{BVec2, Vec2, vec2};
use pulp::Simd;
use std::f32::consts::FRAC_1_SQRT_2;

const COLUMNS: usize = 64;
/// Each ring's gap, as a share of the greatest. With the usual reach, the third is just short of astray.
const GAPS: [f32; 8] = [0.0, 0.07, 0.165, 0.28, 0.43, 0.6, 0.79, 1.0];
/// Pixels between the first ring and the box, lest rounding put a label on it.
pub(super) const HAIR: f32 = 0.2;

pub(super) struct Rings {
    /// Half the sides of the rectangle that `turns` are measured on.
    half: Vec2,
    /// How far round each column lies, from 0 to 1, and then the first again.
    turns: [f32; COLUMNS + 1],
    /// The same as points on the edge of the square from -1 to 1.
    points: [[Lanes; 2]; COLUMNS / LANES],
    /// The gap of the last ring. Its corners are as far off as a label may be.
    widest: f32,
}

/// The offsets at which a label touches its box, and those at which it is in the frame.
#[inline(always)]
fn touching_and_frame(room: &Room) -> [Rect; 2] {
    match *room {
        Room::Around { touching, frame, .. } => [touching, frame],
        Room::Plane(_) => [Rect::default(); 2],
    }
}

/// The axes on which a label at `offset` is at the frame's edge.
fn pressed(frame: &Rect, offset: Vec2) -> BVec2 {
    (offset - frame.centre).abs().cmpge(frame.half - HAIR)
}

impl Rings {
    /// The point of the square that is `turn` of the way round.
    fn point(&self, turn: f32) -> Vec2 {
        let quarter = (turn * 4.0).floor();
        let share = turn * 4.0 - quarter;
        let quarter = quarter.rem_euclid(4.0) as usize;
        let from_middle = if quarter.is_multiple_of(2) { share } else { 1.0 - share };
        let way = from_middle * self.half.element_sum();
        let point = vec2(way / self.half.x, (self.half.element_sum() - way) / self.half.y).min(Vec2::ONE);
        point * [vec2(1.0, -1.0), Vec2::ONE, vec2(-1.0, 1.0), Vec2::NEG_ONE][quarter]
    }

    /// How far round `offset` lies, and its gap.
    fn turn_and_gap(&self, room: &Room, offset: Vec2) -> (f32, f32) {
        let [touching, frame] = touching_and_frame(room);
        let half = touching.half + HAIR;
        let mut away = offset - touching.centre;
        let beyond = away.abs() - half;
        if beyond.max_element() < 0.0 {
            // On its box, a label is where the frame has pressed it from; or else as good as at the nearest side.
            let pressed = pressed(&frame, offset);
            let axis = if pressed.any() { usize::from(pressed.y) } else { beyond.max_position() };
            let outward = if pressed.any() { offset - frame.centre } else { away };
            away[axis] = half[axis].copysign(outward[axis]);
        }
        let gap = beyond.max_element().max(0.0);
        let point = away / (half + gap);
        let way = point.x.abs() * self.half.x + (1.0 - point.y.abs()) * self.half.y;
        let from_middle = way / self.half.element_sum();
        let quarters = match (point.x >= 0.0, point.y >= 0.0) {
            (true, false) => from_middle,
            (true, true) => 2.0 - from_middle,
            (false, true) => 2.0 + from_middle,
            (false, false) => 4.0 - from_middle,
        };
        (quarters / 4.0, gap)
    }

    /// Moves the nearest column to `offset`. The first stays, as turns are counted from it.
    fn pass_through(&mut self, room: &Room, offset: Vec2) {
        let (turn, _) = self.turn_and_gap(room, offset);
        let column = (turn * COLUMNS as f32).round() as usize;
        if turn > 0.0 && turn < 1.0 {
            self.turns[column.clamp(1, COLUMNS - 1)] = turn;
        }
    }
}

/// Where `value` lies among `steps`, which rise, as an index that need not be whole.
fn position(steps: &[f32], value: f32) -> f32 {
    let after = steps.partition_point(|&step| step <= value).clamp(1, steps.len() - 1);
    let width = (steps[after] - steps[after - 1]).max(1e-9);
    (after - 1) as f32 + ((value - steps[after - 1]) / width).min(1.0)
}

impl Lattice for Rings {
    const COLUMNS: usize = COLUMNS;
    const ROWS: usize = GAPS.len();
    const WRAPS: bool = true;
    const IS_SPARSE: bool = true;

    /// Columns are evenly spread, but pass through the label's present place and its preferred one.
    fn new(label: &Label) -> Self {
        let room = &label.limits.room;
        let reach = if let Room::Around { gap, .. } = *room { gap } else { 0.0 };
        let mut rings = Self {
            half: touching_and_frame(room)[0].half.max(Vec2::splat(label.limits.unit / 5.0)),
            turns: std::array::from_fn(|column| column as f32 / COLUMNS as f32),
            points: Default::default(),
            widest: (reach * FRAC_1_SQRT_2 - HAIR).max(HAIR),
        };
        rings.pass_through(room, label.offset);
        rings.pass_through(room, label.preferred);
        for column in 0..COLUMNS {
            let point = rings.point(rings.turns[column]);
            let [x, y] = &mut rings.points[column / LANES];
            x.0[column % LANES] = point.x;
            y.0[column % LANES] = point.y;
        }
        rings
    }

    #[inline(always)]
    fn offsets<S: Simd>(&self, simd: S, room: &Room, row: usize, block: usize, part: usize) -> Wide2<S> {
        let [touching, frame] = touching_and_frame(room);
        let half = touching.half + HAIR + GAPS[row] * self.widest;
        (Wide2::get(simd, &self.points[block], part) * half + touching.centre).within(&frame)
    }

    fn locate(&self, room: &Room, offset: Vec2) -> Vec2 {
        let (turn, gap) = self.turn_and_gap(room, offset);
        vec2(position(&self.turns, turn), position(&GAPS, gap / self.widest))
    }

    fn distance(&self, room: &Room, offset: Vec2) -> f32 {
        let [touching, frame] = touching_and_frame(room);
        let beyond = ((offset - touching.centre).abs() - touching.half).max_element();
        let depth = if pressed(&frame, offset).any() { 0.0 } else { -beyond };
        depth.max(beyond - self.widest).max(0.0)
    }

    #[inline(always)]
    fn steps(&self, row: usize) -> Vec2 {
        let round = 4.0 * (self.half + GAPS[row] * self.widest).element_sum();
        let row = row.min(GAPS.len() - 2);
        vec2(round / COLUMNS as f32, (GAPS[row + 1] - GAPS[row]) * self.widest)
    }

    #[inline(always)]
    fn add_harm<S: Simd>(places: &mut Places<S>, situation: &Situation) {
        add_harm(places, situation, touching_and_frame(&situation.own.room)[0]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{TrackedBox, Tracks};
    use glam::UVec2;

    #[test]
    fn each_cell_is_found_where_it_lies_within_reach_and_one_is_the_preferred_place() {
        for size in [[0.0, 0.0], [40.0, 90.0], [97.0, 300.0], [500.0, 20.0]] {
            let mut tracks = Tracks::default();
            let boxes = [TrackedBox::new(1, [700.0, 500.0, size[0], size[1]], [102.0, 34.0])];
            tracks.advance(vec2(1920.0, 1080.0), 0.04, &boxes).unwrap();
            let label = &tracks.labels()[0];
            let room = &label.limits.room;
            let rings = Rings::new(label);
            let mut to_preferred = f32::INFINITY;
            for cell in (0..Rings::CELLS as u32).map(|cell| UVec2::new(cell % 64, cell / 64)) {
                let offset = rings.offset(room, cell);
                assert!(rings.locate(room, offset).abs_diff_eq(cell.as_vec2(), 0.01), "{cell}");
                assert!(room.confine(offset).abs_diff_eq(offset, 0.01), "{cell}");
                to_preferred = to_preferred.min(offset.distance(label.preferred));
            }
            assert!(to_preferred < 2.0 * HAIR, "{to_preferred}");
        }
    }
}
