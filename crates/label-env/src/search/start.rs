//! Where a new label starts: the cell of its lattice at which staying costs least.

use super::block::Order;
use super::forecast::Outlook;
use super::future::{Future, Moment};
use super::lattice::nearest_cell;
use super::places::Blocks;
use super::turn::{add_to, assess};
use super::{Count, Fade, Lattice, Recording, Search, Situation};
use crate::{Board, LANES, Rect};
use glam::{UVec2, Vec2};
use pulp::{Arch, Simd, WithSimd};
use std::marker::PhantomData;
use std::ops::Range;

/// Seconds ahead at which a start is judged too, so that it is not in the way at once.
const SOON: f32 = 0.8;
/// Those at which it is judged where the future is known.
const KNOWN: [f32; 6] = [0.15, 0.4, 0.7, 1.1, 1.5, 2.0];
/// What an area that does not yield counts as, in those that do.
const FIRM: f32 = 1e3;
/// Pixels that a label keeps from a taken area, lest rounding put it inside.
const CLEARANCE: f32 = 0.01;

/// An area that a new label cannot share, at any price.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Taken {
    pub area: Rect,
    /// Whether its holder makes way, if there is no other place.
    pub yields: bool,
}

/// Buffers for choosing a start.
#[derive(Clone, Debug, Default)]
pub(crate) struct Start {
    /// Its first row is the new label's, and the others are its neighbours'.
    future: Future,
    blocks: Blocks,
    /// For each cell, the taken areas that it lies on, and what it costs.
    trespass: Vec<f32>,
    costs: Vec<f32>,
    /// That of an object of which nothing is known.
    unknown: Outlook,
}

/// What a start is asked for.
pub(crate) struct Wish<'a> {
    pub board: &'a Board,
    pub index: usize,
    pub search: &'a Search,
    pub recording: &'a Recording,
    pub taken: &'a [Taken],
    /// The offset that is tried first. No other is, if it is not taken and costs no more than `content`.
    pub first: Vec2,
    pub content: f32,
}

impl Start {
    /// The cheapest offset of those on the fewest taken areas, and its cost. None if each is on one that does not
    /// yield; that is found before any is priced, so a crowd can wait at little cost.
    pub fn choose<L: Lattice>(&mut self, wish: &Wish) -> Option<(Vec2, f32)> {
        Arch::new().dispatch(Choice::<L>(self, wish, PhantomData))
    }

    /// Adds a row for the label at `index`.
    fn push_row(&mut self, index: usize, Wish { board, search, recording, .. }: &Wish) {
        if recording.seconds() > 0.0 {
            self.future.push_recorded(board, index, recording, search);
        } else {
            self.future.push_forecast(board, index, &self.unknown, search);
        }
    }

    fn foresee_own(&mut self, wish: &Wish) {
        self.future.clear(wish.board.picture());
        let times = [0.0].iter().chain(if wish.recording.seconds() > 0.0 { &KNOWN[..] } else { &[SOON] });
        self.future.moments.extend(times.map(|&time| Moment { time, weight: 1.0, pushed: 0.0 }));
        self.push_row(wish.index, wish);
    }

    fn foresee_rivals(&mut self, wish: &Wish) {
        let rivals = wish.board.picture().rules().rivals(wish.board, wish.index);
        for (row, other) in (1..).zip(rivals.iter()) {
            self.push_row(other, wish);
            self.future.announce(row, &[wish.board.labels()[other].offset; 1 + KNOWN.len()]);
        }
        self.future.set_neighbours(1..1 + rivals.iter().count());
    }

    /// Counts the `taken` areas that each cell lies on.
    #[inline(always)]
    fn count_trespass<L: Lattice, S: Simd>(&mut self, simd: S, lattice: &L, taken: &[Taken]) {
        let pose = self.future.pose(0, 0);
        let in_row = L::COLUMNS / LANES;
        self.trespass.clear();
        if taken.is_empty() {
            return self.trespass.resize(L::CELLS, 0.0);
        }
        let mut places = self.blocks.fill(
            simd,
            pose,
            L::CELLS / LANES,
            Order::OneWay,
            #[inline(always)]
            |block, part| lattice.offsets(simd, &pose.room, block / in_row, block % in_row, part),
        );
        for taken in taken {
            places.add_overlaps(taken.area, Fade::new(CLEARANCE, 1.0), if taken.yields { 1.0 } else { FIRM });
        }
        places.blocks().iter().for_each(|block| self.trespass.extend(block.count(Count::Overlaps).0));
    }

    /// Prices the cells of these `blocks`.
    #[inline(always)]
    fn price<L: Lattice, S: Simd>(&mut self, simd: S, lattice: &L, blocks: Range<usize>, wish: &Wish) {
        let in_row = L::COLUMNS / LANES;
        let unit = wish.board.labels()[wish.index].limits.unit;
        self.costs.clear();
        self.costs.resize(L::CELLS, 0.0);
        for (number, moment) in self.future.moments.iter().enumerate() {
            let situation = Situation::new(&self.future, 0, number, wish.search, unit);
            let room = situation.own.room;
            let priced = assess::<L, S>(
                simd,
                &mut self.blocks,
                &situation,
                blocks.len(),
                Order::OneWay,
                #[inline(always)]
                |block, part| {
                    let block = blocks.start + block;
                    lattice.offsets(simd, &room, block / in_row, block % in_row, part)
                },
            );
            add_to(
                simd,
                &mut self.costs[blocks.start * LANES..],
                priced,
                #[inline(always)]
                |block, part| block.total(simd, part, wish.search.crossing) * moment.weight,
            );
        }
    }
}

struct Choice<'a, L>(&'a mut Start, &'a Wish<'a>, PhantomData<L>);

impl<L: Lattice> WithSimd for Choice<'_, L> {
    type Output = Option<(Vec2, f32)>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let Self(start, wish, _) = self;
        let label = &wish.board.labels()[wish.index];
        let room = &label.limits.room;
        let lattice = L::new(label);
        start.foresee_own(wish);
        start.count_trespass(simd, &lattice, wish.taken);
        if start.trespass.iter().all(|&areas| areas >= FIRM) {
            return None;
        }
        start.foresee_rivals(wish);
        let first = nearest_cell(&lattice, room, wish.first);
        let mut best = first.y as usize * L::COLUMNS + first.x as usize;
        start.price(simd, &lattice, best / LANES..best / LANES + 1, wish);
        if start.trespass[best] > 0.0 || start.costs[best] > wish.content {
            start.price(simd, &lattice, 0..L::CELLS / LANES, wish);
            let rank = |cell: usize| (start.trespass[cell], start.costs[cell]);
            best = (1..L::CELLS).fold(0, |best, cell| if rank(cell) < rank(best) { cell } else { best });
        }
        let cell = UVec2::new((best % L::COLUMNS) as u32, (best / L::COLUMNS) as u32);
        Some((lattice.offset(room, cell), start.costs[best]))
    }
}
