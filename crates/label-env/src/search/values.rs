//! Dynamic programming, from the last moment back: what is still to pay from each cell of a lattice.

use super::Lattice;
use crate::Room;
use crate::board::min;
use glam::{UVec2, Vec2};
use std::ops::Range;

/// Room before and after each map, so that a loop may read past its ends.
const GUARD: usize = 128;
/// No lattice has more.
const MOST_COLUMNS: usize = 64;
/// The cost of what cannot be done. It is finite, so that it can be interpolated.
const NEVER: f32 = 1e30;

/// One hop of up to `stride` columns and rows, at `toll` for each unit of its length.
#[derive(Clone, Copy, Debug)]
struct Hop {
    stride: UVec2,
    toll: f32,
    /// The first row that can be reached by then, and the one after the last.
    window: [usize; 2],
}

/// A stack of maps. The first is the last moment's; each other is the one below it, one hop earlier.
#[derive(Clone, Debug, Default)]
pub(super) struct Values {
    maps: Vec<f32>,
    /// What leads from each map but the first to the one below.
    hops: Vec<Hop>,
    /// The least of the two cells to the left and right of each.
    beside: Vec<f32>,
}

impl Values {
    /// Leaves one map of zeros.
    #[inline(always)]
    pub fn start<L: Lattice>(&mut self) {
        self.hops.clear();
        self.beside.resize(L::CELLS, 0.0);
        self.make_room::<L>();
        self.top_mut::<L>().fill(0.0);
    }

    /// Adds a map with the values of the top one, on the lattice `to` rather than `from`.
    #[inline(always)]
    pub fn resample<L: Lattice>(&mut self, from: &L, to: &L, room: &Room) {
        let start = start_of::<L>(self.level());
        self.hops.push(Hop { stride: UVec2::ZERO, toll: 0.0, window: [0, L::ROWS] });
        self.make_room::<L>();
        let (older, newer) = self.maps.split_at_mut(start_of::<L>(self.hops.len()));
        let older = &older[start..][..L::CELLS];
        let between =
            |column, row| Between::new::<L>(from.locate(room, to.offset(room, UVec2::new(column, row))));
        // Both are grids, so a column lies between the same two in each row.
        let mut columns = [(0, 0.0); MOST_COLUMNS];
        for (column, slot) in (0..).zip(&mut columns[..L::COLUMNS]) {
            let Between { cells, shares } = between(column, 0);
            *slot = (cells[0] % L::COLUMNS, shares.x);
        }
        for (row, values) in (0..).zip(newer[..L::CELLS].chunks_exact_mut(L::COLUMNS)) {
            let Between { cells, shares } = between(0, row);
            let [above, below] =
                [cells[0], cells[2]].map(|cell| &older[cell - cell % L::COLUMNS..][..L::COLUMNS]);
            for (column, level) in self.beside[..L::COLUMNS].iter_mut().enumerate() {
                *level = above[column] + (below[column] - above[column]) * shares.y;
            }
            for (value, &(left, share)) in values.iter_mut().zip(&columns) {
                *value = self.beside[left] + (self.beside[left + 1] - self.beside[left]) * share;
            }
        }
    }

    /// The index of the map that was made last.
    pub fn level(&self) -> usize {
        self.hops.len()
    }

    #[inline(always)]
    pub fn map<L: Lattice>(&self, level: usize) -> &[f32] {
        &self.maps[start_of::<L>(level)..][..L::CELLS]
    }

    #[inline(always)]
    pub fn top_mut<L: Lattice>(&mut self) -> &mut [f32] {
        let start = start_of::<L>(self.level());
        &mut self.maps[start..][..L::CELLS]
    }

    /// Goes back over a time in which a label can cross `cells` columns and rows, within `rows`. Hops that
    /// double in length reach all of them in few passes.
    #[inline(always)]
    pub fn go_back<L: Lattice>(&mut self, lattice: &L, cells: UVec2, rows: &Range<usize>, toll: f32) {
        let cells = cells.min(UVec2::new(L::COLUMNS as u32 - 1, L::ROWS as u32 - 1));
        let mut covered = UVec2::ZERO;
        loop {
            let stride = (covered + 1).min(cells - covered);
            self.hop(lattice, Hop { stride, toll, window: [rows.start, rows.end] });
            covered += stride;
            if covered == cells {
                break;
            }
        }
    }

    #[inline(always)]
    fn make_room<L: Lattice>(&mut self) {
        let length = start_of::<L>(self.level() + 1);
        if self.maps.len() < length {
            self.maps.resize(length, NEVER);
        }
    }

    #[inline(always)]
    fn hop<L: Lattice>(&mut self, lattice: &L, hop: Hop) {
        let from = start_of::<L>(self.level());
        self.hops.push(hop);
        self.make_room::<L>();
        let (older, newer) = self.maps.split_at_mut(start_of::<L>(self.hops.len()));
        let [first, end] = hop.window;
        let beside = &mut self.beside[first * L::COLUMNS..end * L::COLUMNS];
        least_beside::<L>(older, from + first * L::COLUMNS, hop.stride.x as usize, beside);
        let older = &older[from..][..L::CELLS];
        for row in first..end {
            let [up, down] = hop.rows(row);
            let [across, upward, downward] = hop.tolls(lattice, row);
            let up_aslant = diagonal(across, upward);
            let down_aslant = diagonal(across, downward);
            let [level, above, below] = [row, up, down].map(|row| &older[row * L::COLUMNS..][..L::COLUMNS]);
            let [beside, beside_above, beside_below] =
                [row, up, down].map(|row| &self.beside[row * L::COLUMNS..][..L::COLUMNS]);
            let out = &mut newer[row * L::COLUMNS..][..L::COLUMNS];
            for start in (0..L::COLUMNS).step_by(16) {
                let mut least = [0.0; 16];
                for (least, column) in least.iter_mut().zip(start..) {
                    let straight = min(above[column] + upward, below[column] + downward);
                    let aslant = min(beside_above[column] + up_aslant, beside_below[column] + down_aslant);
                    *least = min(min(level[column], beside[column] + across), min(straight, aslant));
                }
                out[start..start + 16].copy_from_slice(&least);
            }
        }
    }

    /// Follows the cheapest hops from `cell` on the map `from` down to the map `to`. Ties stay put.
    #[inline(always)]
    pub fn descend<L: Lattice>(&self, lattice: &L, mut cell: UVec2, from: usize, to: usize) -> UVec2 {
        for level in (to..from).rev() {
            let hop = self.hops[level];
            let map = self.map::<L>(level);
            let (column, row) = (cell.x as usize, cell.y as usize);
            let [up, down] = hop.rows(row);
            let [left, right] = hop.columns::<L>(column);
            let [across, upward, downward] = hop.tolls(lattice, row);
            let mut least = map[row * L::COLUMNS + column] * (1.0 - 1e-5);
            for (row, vertical) in [(row, 0.0), (up, upward), (down, downward)] {
                let aslant = diagonal(across, vertical);
                for (column, toll) in [(column, vertical), (left, aslant), (right, aslant)] {
                    let value = map[row * L::COLUMNS + column] + toll;
                    if value < least {
                        least = value;
                        cell = UVec2::new(column as u32, row as u32);
                    }
                }
            }
        }
        cell
    }
}

impl Hop {
    /// The rows that it reaches from `row`; that one itself where the window ends.
    #[inline(always)]
    fn rows(self, row: usize) -> [usize; 2] {
        within(row, self.stride.y as usize, self.window)
    }

    #[inline(always)]
    fn columns<L: Lattice>(self, column: usize) -> [usize; 2] {
        let stride = self.stride.x as usize;
        if L::WRAPS {
            [(column + L::COLUMNS - stride) % L::COLUMNS, (column + stride) % L::COLUMNS]
        } else {
            within(column, stride, [0, L::COLUMNS])
        }
    }

    /// What it costs along `row`, up from it and down from it.
    #[inline(always)]
    fn tolls<L: Lattice>(self, lattice: &L, row: usize) -> [f32; 3] {
        let [up, down] = self.rows(row);
        let price = self.stride.as_vec2() * self.toll;
        let vertical = |other: usize| price.y * lattice.steps(usize::midpoint(row, other)).y;
        [price.x * lattice.steps(row).x, vertical(up), vertical(down)]
    }
}

#[inline(always)]
fn within(index: usize, stride: usize, [first, end]: [usize; 2]) -> [usize; 2] {
    [
        if index >= first + stride { index - stride } else { index },
        if index + stride < end { index + stride } else { index },
    ]
}

#[inline(always)]
fn diagonal(a: f32, b: f32) -> f32 {
    (a * a + b * b).sqrt()
}

#[inline(always)]
fn start_of<L: Lattice>(level: usize) -> usize {
    GUARD + level * (L::CELLS + GUARD)
}

/// For each cell of the rows that begin at `start`, the least of the two that are `stride` columns from it.
#[inline(always)]
fn least_beside<L: Lattice>(maps: &[f32], start: usize, stride: usize, beside: &mut [f32]) {
    let count = beside.len();
    let shifted = |from: usize| &maps[from..][..count];
    let left = shifted(start - stride);
    let right = shifted(start + stride);
    let round_left = shifted(start + L::COLUMNS - stride);
    let round_right = shifted(start + stride - L::COLUMNS);
    for cell in 0..count {
        let column = cell as u32 % L::COLUMNS as u32;
        let past_ends = if L::WRAPS { [round_left[cell], round_right[cell]] } else { [NEVER; 2] };
        let inside = [left[cell], right[cell]];
        let left = if column >= stride as u32 { inside[0] } else { past_ends[0] };
        let right = if column < (L::COLUMNS - stride) as u32 { inside[1] } else { past_ends[1] };
        beside[cell] = min(left, right);
    }
}

/// The four cells around a point of a lattice, to read any of its maps there.
#[derive(Clone, Copy)]
pub(super) struct Between {
    cells: [usize; 4],
    shares: Vec2,
}

impl Between {
    #[inline(always)]
    pub fn new<L: Lattice>(point: Vec2) -> Self {
        let last = Vec2::new((L::COLUMNS - usize::from(!L::WRAPS)) as f32, (L::ROWS - 1) as f32);
        let point = point.max(Vec2::ZERO).min(last);
        let first = point.as_uvec2().min(last.as_uvec2() - 1);
        let left = first.x as usize;
        let right = (left + 1) % L::COLUMNS;
        let top = first.y as usize * L::COLUMNS;
        let bottom = top + L::COLUMNS;
        Self {
            cells: [top + left, top + right, bottom + left, bottom + right],
            shares: point - first.as_vec2(),
        }
    }

    #[inline(always)]
    pub fn read(&self, map: &[f32]) -> f32 {
        let [a, b, c, d] = self.cells;
        let top = map[a] + (map[b] - map[a]) * self.shares.x;
        let bottom = map[c] + (map[d] - map[c]) * self.shares.x;
        top + (bottom - top) * self.shares.y
    }

    /// The column and row of the nearest of them.
    #[inline(always)]
    pub fn nearest<L: Lattice>(&self) -> UVec2 {
        let cell = self.cells[usize::from(self.shares.x > 0.5) + 2 * usize::from(self.shares.y > 0.5)];
        UVec2::new((cell % L::COLUMNS) as u32, (cell / L::COLUMNS) as u32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Label;
    use crate::search::{Places, Situation, Wide, Wide2};
    use pulp::Simd;
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    /// Cells that are 1 wide and 2 high. Only their layout is asked for here.
    struct Cells<const WRAPS: bool>;

    impl<const WRAPS: bool> Lattice for Cells<WRAPS> {
        const COLUMNS: usize = 16;
        const ROWS: usize = 7;
        const WRAPS: bool = WRAPS;

        fn new(_: &Label) -> Self {
            Self
        }

        fn offsets<S: Simd>(&self, simd: S, _: &Room, _: usize, _: usize, _: usize) -> Wide2<S> {
            Wide2 { x: Wide::splat(simd, 0.0), y: Wide::splat(simd, 0.0) }
        }

        fn locate(&self, _: &Room, offset: Vec2) -> Vec2 {
            offset / self.steps(0)
        }

        fn steps(&self, _: usize) -> Vec2 {
            Vec2::new(1.0, 2.0)
        }

        fn add_harm<S: Simd>(_: &mut Places<S>, _: &Situation) {}
    }

    fn cell<L: Lattice>(index: usize) -> UVec2 {
        UVec2::new((index % L::COLUMNS) as u32, (index / L::COLUMNS) as u32)
    }

    /// How many columns and rows two cells are apart.
    fn apart<L: Lattice>(a: UVec2, b: UVec2) -> UVec2 {
        let across = a.x.abs_diff(b.x);
        UVec2::new(if L::WRAPS { across.min(L::COLUMNS as u32 - across) } else { across }, a.y.abs_diff(b.y))
    }

    /// Checks three moments of random harm against trying every step from every cell.
    fn agrees_with_brute_force<L: Lattice>(lattice: &L, reach: UVec2, toll: f32) {
        let mut rng = StdRng::seed_from_u64(3);
        let mut values = Values::default();
        values.start::<L>();
        let mut expected = vec![0.0; L::CELLS];
        for _ in 0..3 {
            for (value, expected) in values.top_mut::<L>().iter_mut().zip(&mut expected) {
                let harm = rng.random::<f32>();
                *value += harm;
                *expected += harm;
            }
            let later = values.level();
            values.go_back(lattice, reach, &(0..L::ROWS), toll);
            let by = |from: usize, to: usize| {
                let way = apart::<L>(cell::<L>(from), cell::<L>(to));
                let length = (way.as_vec2() * lattice.steps(0)).length();
                if way.cmple(reach).all() { expected[to] + toll * length } else { NEVER }
            };
            let least = |from| (0..L::CELLS).map(|to| by(from, to)).fold(NEVER, f32::min);
            for (from, &value) in values.map::<L>(values.level()).iter().enumerate() {
                let goal = values.descend(lattice, cell::<L>(from), values.level(), later);
                let taken = by(from, goal.y as usize * L::COLUMNS + goal.x as usize);
                assert!((value - least(from)).abs() < 1e-4 && (value - taken).abs() < 1e-4, "{from}");
            }
            expected = (0..L::CELLS).map(least).collect();
        }
    }

    #[test]
    fn values_and_paths_are_those_of_brute_force() {
        // Hops are straight only for one cell; further, they reach every cell but may take a corner.
        for (reach, toll) in [([1, 1], 0.1), ([1, 0], 0.3), ([5, 2], 0.0), ([3, 6], 0.0), ([40, 40], 0.0)] {
            agrees_with_brute_force(&Cells::<false>, reach.into(), toll);
            agrees_with_brute_force(&Cells::<true>, reach.into(), toll);
        }
    }
}
