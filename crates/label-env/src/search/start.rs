//! Where a new label starts: the cell of its lattice at which staying costs least.

use super::block::Order;
use super::forecast::Outlook;
use super::future::{Future, Moment};
use super::places::Blocks;
use super::turn::{add_to, assess};
use super::{Count, Fade, Lattice, Recording, Search, Situation};
use crate::{Board, LANES, Rect};
use glam::{UVec2, Vec2};
use pulp::{Arch, Simd, WithSimd};
use std::marker::PhantomData;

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

impl Start {
    /// The cheapest offset for the label at `index`, of those on the fewest `taken` areas. None if each is on one
    /// that does not yield; that is found before any is priced, so a crowd can wait at little cost.
    pub fn choose<L: Lattice>(
        &mut self,
        board: &Board,
        index: usize,
        search: &Search,
        recording: &Recording,
        taken: &[Taken],
    ) -> Option<Vec2> {
        Arch::new().dispatch(Choice::<L> {
            start: self,
            board,
            index,
            search,
            recording,
            taken,
            lattice: PhantomData,
        })
    }
}

struct Choice<'a, L> {
    start: &'a mut Start,
    board: &'a Board,
    index: usize,
    search: &'a Search,
    recording: &'a Recording,
    taken: &'a [Taken],
    lattice: PhantomData<L>,
}

impl<L: Lattice> WithSimd for Choice<'_, L> {
    type Output = Option<Vec2>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Option<Vec2> {
        let Self {
            start: Start { future, blocks, trespass, costs, unknown },
            board,
            index,
            search,
            recording,
            taken,
            ..
        } = self;
        let label = &board.labels()[index];
        let room = label.limits.room;
        let lattice = L::new(label);
        let (count, in_row) = (L::CELLS / LANES, L::COLUMNS / LANES);
        future.clear(board.picture());
        let is_known = recording.seconds() > 0.0;
        let times = [0.0].iter().chain(if is_known { &KNOWN[..] } else { &[SOON] });
        future.moments.extend(times.map(|&time| Moment { time, weight: 1.0, pushed: 0.0 }));
        let push_row = |future: &mut Future, index| {
            if is_known {
                future.push_recorded(board, index, recording, search);
            } else {
                future.push_forecast(board, index, unknown, search);
            }
        };
        push_row(future, index);

        let mut places = blocks.fill(
            simd,
            future.pose(0, 0),
            count,
            Order::OneWay,
            #[inline(always)]
            |block, part| lattice.offsets(simd, &room, block / in_row, block % in_row, part),
        );
        for taken in taken {
            places.add_overlaps(taken.area, Fade::new(CLEARANCE, 1.0), if taken.yields { 1.0 } else { FIRM });
        }
        trespass.clear();
        places.blocks().iter().for_each(|block| trespass.extend(block.count(Count::Overlaps).0));
        if trespass.iter().all(|&areas| areas >= FIRM) {
            return None;
        }

        let neighbours = board.picture().rules().rivals(board, index);
        neighbours.iter().for_each(|other| push_row(future, other));
        future.set_neighbours(1..1 + neighbours.iter().count());
        for (row, other) in (1..).zip(neighbours.iter()) {
            future.announce(row, &[board.labels()[other].offset; 1 + KNOWN.len()]);
        }
        costs.clear();
        costs.resize(L::CELLS, 0.0);
        for (number, moment) in future.moments.iter().enumerate() {
            let situation = Situation::new(future, 0, number, search, label.limits.unit);
            let room = situation.own.room;
            let blocks = assess::<L, S>(
                simd,
                blocks,
                &situation,
                count,
                Order::OneWay,
                #[inline(always)]
                |block, part| lattice.offsets(simd, &room, block / in_row, block % in_row, part),
            );
            add_to(
                simd,
                costs,
                blocks,
                #[inline(always)]
                |block, part| block.total(simd, part, search.crossing) * moment.weight,
            );
        }
        let rank = |cell: usize| (trespass[cell], costs[cell]);
        let best = (1..L::CELLS).fold(0, |best, cell| if rank(cell) < rank(best) { cell } else { best });
        Some(lattice.offset(&room, UVec2::new((best % L::COLUMNS) as u32, (best / L::COLUMNS) as u32)))
    }
}
