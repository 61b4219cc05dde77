//! One label's turn to search.

use super::block::{Block, Order};
use super::features::Findings;
use super::future::Future;
use super::lattice::{ByMoment, nearest_cell};
use super::moves::Trials;
use super::places::Blocks;
use super::values::{Between, Values};
use super::wide::{Lanes, Operand2};
use super::{Count, Lattice, MOVES, Moves, Places, Search, Situation, Wide, Wide2};
use crate::{Board, LANES, Label};
use glam::{UVec2, Vec2};
use pulp::{Arch, Simd, WithSimd};
use std::marker::PhantomData;
use std::ops::Range;

/// What each of many places costs.
#[derive(Clone, Debug, Default)]
pub(super) struct Harm {
    /// Leaders crossed.
    pub crossings: Vec<f32>,
    /// All else, in overlaps.
    pub overlaps: Vec<f32>,
}

impl Harm {
    #[inline(always)]
    fn resize(&mut self, count: usize) {
        self.crossings.resize(count, 0.0);
        self.overlaps.resize(count, 0.0);
    }

    /// Takes the counts of `blocks` from the place `start` on.
    #[inline(always)]
    fn copy(&mut self, blocks: &[Block], start: usize) {
        for (own, count) in [(&mut self.crossings, Count::Crossings), (&mut self.overlaps, Count::Overlaps)] {
            for (own, block) in own[start..].as_chunks_mut::<LANES>().0.iter_mut().zip(blocks) {
                *own = block.count(count).0;
            }
        }
    }

    /// Adds the counts of `blocks`, times `weight`.
    #[inline(always)]
    fn add<S: Simd>(&mut self, simd: S, blocks: &[Block], weight: f32) {
        for (own, count) in [(&mut self.crossings, Count::Crossings), (&mut self.overlaps, Count::Overlaps)] {
            add_to(
                simd,
                own,
                blocks,
                #[inline(always)]
                |block, part| block.count(count).get(simd, part) * weight,
            );
        }
    }
}

/// Adds `term` for each part of each block to `sums`.
#[inline(always)]
pub(super) fn add_to<S: Simd>(
    simd: S,
    sums: &mut [f32],
    blocks: &[Block],
    term: impl Fn(&Block, usize) -> Wide<S>,
) {
    for (sums, block) in sums.as_chunks_mut::<LANES>().0.iter_mut().zip(blocks) {
        for part in 0..Lanes::parts::<S>() {
            (Wide::load(simd, sums, part) + term(block, part)).store(sums, part);
        }
    }
}

/// What one search works in. All labels share it.
#[derive(Clone, Debug, Default)]
pub(super) struct Workspace {
    blocks: Blocks,
    /// The harm of each cell, at each moment from the end of the trial on, if a policy is to see it.
    maps: Vec<Harm>,
    /// For each of those moments, the level of its map among the values.
    levels: Vec<usize>,
    values: Values,
    trials: Trials,
    /// What each move runs into during its trial, weighted.
    trial_harm: Harm,
    pub moves: Moves,
}

/// What came of a turn.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Verdict {
    /// Of the path that it was given.
    pub cost: f32,
    /// If so, the workspace holds its moves.
    pub has_searched: bool,
    /// Whether a policy has a say.
    pub has_choice: bool,
}

/// All that one label's search needs.
pub(crate) struct Turn<'a> {
    pub(super) board: &'a Board,
    pub(super) index: usize,
    pub(super) future: &'a Future,
    pub search: &'a Search,
    /// It searches only if `path` costs more than this.
    pub(super) tolerance: f32,
    /// Its object's acceleration, if the moves are to be described to a policy.
    pub(super) describe: Option<Vec2>,
    pub(super) workspace: &'a mut Workspace,
    /// Its offset at each moment. A search replaces it with the cheapest path.
    pub(super) path: &'a mut [Vec2],
}

impl Turn<'_> {
    pub fn run<L: Lattice>(self) -> Verdict {
        Arch::new().dispatch(Vectorised::<L>(self, PhantomData))
    }
}

struct Vectorised<'a, L>(Turn<'a>, PhantomData<L>);

impl<L: Lattice> WithSimd for Vectorised<'_, L> {
    type Output = Verdict;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Verdict {
        let mut turn = self.0;
        let label = &turn.board.labels()[turn.index];
        let staying = turn.cost_of_path::<L, S>(simd, label);
        if staying <= turn.tolerance || turn.tolerance == f32::INFINITY {
            return Verdict { cost: staying, ..Verdict::default() };
        }
        let lattices = ByMoment::<L>::new(label, &turn.future.moments, turn.search.trial);
        turn.find_values(simd, &lattices, label);
        turn.judge_moves(simd, lattices.at(turn.search.trial), label);
        turn.follow_best(&lattices);
        let stays = turn.workspace.moves.best == 0 && label.velocity == Vec2::ZERO;
        let has_choice = !(stays && turn.search.trust_staying);
        if let Some(acceleration) = turn.describe.filter(|_| has_choice) {
            let Workspace { maps, levels, values, trials, trial_harm, moves, .. } = turn.workspace;
            let Turn { board, index, future, search, .. } = turn;
            let findings =
                Findings { future, search, maps, levels, values, trials, trial_harm, staying, acceleration };
            findings.describe(&lattices, board, index, moves);
        }
        Verdict { cost: staying, has_searched: true, has_choice }
    }
}

/// The harm of `count` blocks of places; none at all while the object is gone.
#[inline(always)]
pub(super) fn assess<'a, L: Lattice, S: Simd>(
    simd: S,
    blocks: &'a mut Blocks,
    situation: &Situation<'a>,
    count: usize,
    order: Order,
    offsets: impl Fn(usize, usize) -> Wide2<S>,
) -> &'a [Block] {
    let mut places = blocks.fill(simd, situation.own, count, order, offsets);
    if situation.own.present {
        add_harm::<L, S>(simd, &mut places, situation);
    }
    places.blocks()
}

/// The harm of each move at its one of `offsets`.
#[inline(always)]
fn assess_moves<'a, L: Lattice, S: Simd>(
    simd: S,
    blocks: &'a mut Blocks,
    situation: &Situation<'a>,
    offsets: &[Vec2; MOVES],
) -> &'a [Block] {
    assess::<L, S>(
        simd,
        blocks,
        situation,
        MOVES / LANES,
        Order::Any,
        #[inline(always)]
        |block, part| {
            let offsets = &offsets.as_chunks::<LANES>().0[block];
            Wide2::get(
                simd,
                &[Lanes(offsets.map(|offset| offset.x)), Lanes(offsets.map(|offset| offset.y))],
                part,
            )
        },
    )
}

/// It is large and has many callers, so each instruction set gets one copy.
#[inline(never)]
fn add_harm<L: Lattice, S: Simd>(simd: S, places: &mut Places<S>, situation: &Situation) {
    // A closure would not be inlined into the vectorised function, and be ten times as slow.
    struct Work<'a, 'b, L, S: Simd>(&'a mut Places<'b, S>, &'a Situation<'a>, PhantomData<L>);

    impl<L: Lattice, S: Simd> WithSimd for Work<'_, '_, L, S> {
        type Output = ();

        #[inline(always)]
        fn with_simd<Same: Simd>(self, _: Same) {
            L::add_harm(self.0, self.1);
        }
    }

    Simd::vectorize(simd, Work::<L, S>(places, situation, PhantomData));
}

impl<'a> Turn<'a> {
    #[inline(always)]
    fn situation(&self, moment: usize, label: &Label) -> Situation<'a> {
        Situation::new(self.future, self.index, moment, self.search, label.limits.unit)
    }

    #[inline(always)]
    fn cost_of_path<L: Lattice, S: Simd>(&mut self, simd: S, label: &Label) -> f32 {
        let mut cost = 0.0;
        for (number, moment) in self.future.moments.iter().enumerate() {
            let situation = self.situation(number, label);
            let offset = situation.own.room.confine(self.path[number]).wide(simd);
            let blocks = assess::<L, S>(
                simd,
                &mut self.workspace.blocks,
                &situation,
                1,
                Order::OneWay,
                #[inline(always)]
                |_, _| offset,
            );
            cost += moment.weight * blocks[0].total(simd, 0, self.search.crossing).greatest();
        }
        cost
    }

    /// Leaves the values of the moments after the trial, within the label's reach. Those of the present lie on top.
    #[inline(always)]
    fn find_values<L: Lattice, S: Simd>(&mut self, simd: S, lattices: &ByMoment<L>, label: &Label) {
        let Search { trial, travel, later_travel, later_speed, horizon, .. } = *self.search;
        let moments = &self.future.moments;
        self.workspace.maps.resize_with(moments.len() - trial, Harm::default);
        self.workspace.levels.resize(moments.len() - trial, 0);
        self.workspace.values.start::<L>();
        for number in (trial..moments.len()).rev() {
            let lattice = lattices.at(number);
            if lattices.changes_after(number) {
                self.workspace.values.resample(lattices.at(number + 1), lattice, &label.limits.room);
            }
            let speed = label.limits.max_speed / lattice.steps(L::ROWS / 2);
            // Rounding the whole way, not each part of it, keeps slow labels moving.
            let cells = |time: f32, share: f32| (speed * (time * share) + 0.5).as_uvec2();
            let in_trial = cells(moments[trial].time, 1.0).max(UVec2::ONE);
            let time = moments[number].time;
            let later = cells(time, later_speed) - cells(moments[trial].time, later_speed);
            // One more, as a trial may end between two rows.
            let reach = in_trial.y.saturating_add(later.y).min(L::ROWS as u32) as usize + 1;
            let row = nearest_cell(lattice, &label.limits.room, label.offset).y as usize;
            let rows = row.saturating_sub(reach)..(row + reach + 1).min(L::ROWS);
            if L::IS_SPARSE && number == trial {
                // A copy, so that the values without this moment's harm stay below.
                self.workspace.values.go_back(lattice, UVec2::ZERO, &rows, 0.0);
            }
            self.add_map(simd, lattice, label, number, &rows);
            let values = &mut self.workspace.values;
            self.workspace.levels[number - trial] = values.level();
            if number > trial {
                let reachable = cells(time, later_speed) - cells(moments[number - 1].time, later_speed);
                let discount = (-0.5 * time / horizon).exp();
                values.go_back(lattice, reachable, &rows, later_travel * discount / label.limits.unit);
            } else {
                values.go_back(lattice, in_trial, &rows, travel / label.limits.unit);
            }
        }
    }

    /// Adds the harm of each cell in `rows`, at the moment `number`, to the values.
    #[inline(always)]
    fn add_map<L: Lattice, S: Simd>(
        &mut self,
        simd: S,
        lattice: &L,
        label: &Label,
        number: usize,
        rows: &Range<usize>,
    ) {
        let situation = self.situation(number, label);
        let Workspace { blocks, maps, values, .. } = self.workspace;
        let room = situation.own.room;
        let in_row = L::COLUMNS / LANES;
        let blocks = assess::<L, S>(
            simd,
            blocks,
            &situation,
            rows.len() * in_row,
            Order::OneWay,
            #[inline(always)]
            |block, part| lattice.offsets(simd, &room, rows.start + block / in_row, block % in_row, part),
        );
        let start = rows.start * L::COLUMNS;
        let weight = self.future.moments[number].weight;
        let Search { trial, crossing, .. } = *self.search;
        add_to(
            simd,
            &mut values.top_mut::<L>()[start..],
            blocks,
            #[inline(always)]
            |block, part| block.total(simd, part, crossing) * weight,
        );
        if self.describe.is_some() {
            let map = &mut maps[number - trial];
            map.resize(L::CELLS);
            map.copy(blocks, start);
        }
    }

    #[inline(always)]
    fn judge_moves<L: Lattice, S: Simd>(&mut self, simd: S, lattice: &L, label: &Label) {
        let here = nearest_cell(lattice, &label.limits.room, label.offset);
        let trial = self.search.trial;
        let hold = self.future.moments[0].time;
        let room = self.future.pose(self.index, trial).room;
        let Workspace { levels, values, trials, trial_harm, .. } = self.workspace;
        let goal = values.descend(lattice, here, values.level(), levels[0]);
        trials.run(label, lattice.offset(&room, goal), hold, self.search);

        trial_harm.resize(0);
        trial_harm.resize(MOVES);
        for number in 0..trial {
            let (situation, weight) = (self.situation(number, label), self.future.moments[number].weight);
            let Workspace { blocks, trials, trial_harm, .. } = self.workspace;
            trial_harm.add(
                simd,
                assess_moves::<L, S>(simd, blocks, &situation, &trials.offsets[number]),
                weight,
            );
        }
        let mut landing = [0.0; MOVES];
        if L::IS_SPARSE {
            let (situation, weight) = (self.situation(trial, label), self.future.moments[trial].weight);
            let Workspace { blocks, trials, .. } = self.workspace;
            add_to(
                simd,
                &mut landing,
                assess_moves::<L, S>(simd, blocks, &situation, &trials.offsets[trial]),
                #[inline(always)]
                |block, part| block.total(simd, part, situation.search.crossing) * weight,
            );
        }

        let Workspace { levels, values, trials, trial_harm, moves, .. } = self.workspace;
        let later = values.map::<L>(levels[0] - usize::from(L::IS_SPARSE));
        // Off the lattice, a label is on its own box. Twice the true price of leaving makes that urgent.
        let way_back =
            2.0 * (self.search.travel / label.limits.unit + self.search.own / label.limits.max_speed);
        moves.best = 0;
        for (index, landing) in landing.iter().enumerate().take(MOVES) {
            let end = trials.offsets[trial][index];
            let on_lattice = landing + Between::new::<L>(lattice.locate(&room, end)).read(later);
            let after = on_lattice + way_back * lattice.distance(&room, end);
            let harm = trial_harm.overlaps[index] + self.search.crossing * trial_harm.crossings[index];
            moves.costs[index] = trials.effort[index] + harm + after;
            moves.velocities[index] = (trials.offsets[0][index] - label.offset) / hold;
            if moves.costs[index] < moves.costs[moves.best] {
                moves.best = index;
            }
        }
    }

    /// Writes the path of the best move, and the cheapest one on from there.
    #[inline(always)]
    fn follow_best<L: Lattice>(&mut self, lattices: &ByMoment<L>) {
        let trial = self.search.trial;
        let Workspace { levels, values, trials, moves, .. } = &*self.workspace;
        for (offset, offsets) in self.path.iter_mut().zip(&trials.offsets[..=trial]) {
            *offset = offsets[moves.best];
        }
        let room = |moment: usize| &self.future.pose(self.index, moment).room;
        let mut cell = nearest_cell(lattices.at(trial), room(trial), self.path[trial]);
        for (moment, &[from, to]) in (trial + 1..).zip(levels.array_windows()) {
            let lattice = lattices.at(moment);
            if lattices.changes_after(moment - 1) {
                cell = nearest_cell(lattice, room(moment), self.path[moment - 1]);
            }
            let next = values.descend(lattice, cell, from, to);
            let moved = lattice.offset(room(moment), next);
            self.path[moment] = if next == cell { self.path[moment - 1] } else { moved };
            cell = next;
        }
    }
}
