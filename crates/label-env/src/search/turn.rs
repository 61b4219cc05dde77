//! One label's turn to search.

use super::features::Findings;
use super::future::Future;
use super::moves::Trials;
use super::values::{Between, Values};
use super::{Harm, Lattice, MOVES, Moves, Places, Search, Situation};
use crate::{Board, Label, Rect};
use glam::{UVec2, Vec2};
use pulp::{Arch, Simd, WithSimd};
use std::marker::PhantomData;

/// What one search works in. All labels share it.
#[derive(Clone, Debug, Default)]
pub(super) struct Workspace {
    places: Places,
    harm: Harm,
    /// The harm of each cell, at each moment from the end of the trial on.
    maps: Vec<Harm>,
    /// For each of those moments, the level of its map among the values.
    levels: Vec<usize>,
    values: Values,
    trials: Trials,
    /// What each move runs into during its trial, weighted.
    trial_harm: Harm,
    pub moves: Moves,
}

/// All that one label's search needs.
pub(crate) struct Turn<'a> {
    pub(super) board: &'a Board,
    pub(super) index: usize,
    pub(super) future: &'a Future,
    pub(super) search: &'a Search,
    /// It searches only if staying put costs more than this.
    pub(super) tolerance: f32,
    /// Its object's acceleration, if the moves are to be described to a policy.
    pub(super) describe: Option<Vec2>,
    pub(super) workspace: &'a mut Workspace,
    /// Receives its offset at each moment, if it searches.
    pub(super) path: &'a mut [Vec2],
}

impl Turn<'_> {
    /// Returns what staying put would cost if it searched, which leaves its moves in the workspace.
    pub fn run<L: Lattice>(self) -> Option<f32> {
        Arch::new().dispatch(Vectorised::<L>(self, PhantomData))
    }
}

struct Vectorised<'a, L>(Turn<'a>, PhantomData<L>);

impl<L: Lattice> WithSimd for Vectorised<'_, L> {
    type Output = Option<f32>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Option<f32> {
        let mut turn = self.0;
        let label = &turn.board.labels()[turn.index];
        let staying = turn.cost_of_staying::<L>(label);
        if staying <= turn.tolerance {
            return None;
        }
        let lattice = L::new(label);
        turn.find_values(&lattice, label);
        turn.judge_moves(&lattice, label);
        turn.follow_best(&lattice);
        if let Some(acceleration) = turn.describe {
            let Workspace { maps, levels, values, trials, trial_harm, moves, .. } = turn.workspace;
            let Turn { board, index, future, search, .. } = turn;
            let findings =
                Findings { future, search, maps, levels, values, trials, trial_harm, staying, acceleration };
            findings.describe(&lattice, board, index, moves);
        }
        Some(staying)
    }
}

/// Replaces `harm` by that of `places` at one moment. Their offsets lie in `span`.
#[inline(always)]
fn assess<L: Lattice>(places: &mut Places, span: &Rect, situation: &Situation, harm: &mut Harm) {
    harm.clear(places.offsets[0].len());
    if situation.own.present {
        places.project::<L::Costs>(situation.own, span);
        L::add_harm(places, situation, harm);
    }
}

impl<'a> Turn<'a> {
    #[inline(always)]
    fn situation(&self, moment: usize, label: &Label) -> Situation<'a> {
        Situation::new(self.future, self.index, moment, self.search, label.limits.unit)
    }

    #[inline(always)]
    fn cost_of_staying<L: Lattice>(&mut self, label: &Label) -> f32 {
        let mut cost = 0.0;
        for (number, moment) in self.future.moments.iter().enumerate() {
            let situation = self.situation(number, label);
            let offset = situation.own.room.confine(label.offset);
            let Workspace { places, harm, .. } = self.workspace;
            let [x, y] = places.resize(1);
            (x[0], y[0]) = offset.into();
            assess::<L>(places, &Rect { centre: offset, half: Vec2::ZERO }, &situation, harm);
            cost += moment.weight * harm.total(0, self.search);
        }
        cost
    }

    /// Leaves the values of the moments after the trial, and on top of them those of the present.
    #[inline(always)]
    fn find_values<L: Lattice>(&mut self, lattice: &L, label: &Label) {
        let Search { trial, crossing, travel, later_travel, later_speed, horizon, .. } = *self.search;
        let moments = &self.future.moments;
        let speed = label.limits.max_speed / lattice.steps(0);
        // Rounding the whole way, not each part of it, keeps slow labels moving.
        let cells = |time: f32, share: f32| (speed * (time * share) + 0.5).as_uvec2();
        self.workspace.maps.resize_with(moments.len() - trial, Harm::default);
        self.workspace.levels.resize(moments.len() - trial, 0);
        self.workspace.values.start::<L>();
        for number in (trial..moments.len()).rev() {
            let situation = self.situation(number, label);
            let Workspace { places, maps, levels, values, .. } = self.workspace;
            let room = situation.own.room;
            let [x, y] = places.resize(L::CELLS);
            for (cell, (x, y)) in x.iter_mut().zip(y).enumerate() {
                (*x, *y) = lattice.offset(&room, cell % L::COLUMNS, cell / L::COLUMNS).into();
            }
            let harm = &mut maps[number - trial];
            assess::<L>(places, &room.bounds(), &situation, harm);
            let moment = moments[number];
            for ((value, overlaps), crossings) in
                values.top_mut::<L>().iter_mut().zip(&harm.overlaps).zip(&harm.crossings)
            {
                *value += moment.weight * (overlaps + crossing * crossings);
            }
            levels[number - trial] = values.level();
            if number > trial {
                let reachable =
                    cells(moment.time, later_speed) - cells(moments[number - 1].time, later_speed);
                let discount = (-0.5 * moment.time / horizon).exp();
                values.go_back(lattice, reachable, later_travel * discount / label.limits.unit);
            } else {
                values.go_back(lattice, cells(moment.time, 1.0).max(UVec2::ONE), travel / label.limits.unit);
            }
        }
    }

    #[inline(always)]
    fn judge_moves<L: Lattice>(&mut self, lattice: &L, label: &Label) {
        let trial = self.search.trial;
        let hold = self.future.moments[0].time;
        let room = self.future.pose(self.index, trial).room;
        let Workspace { levels, values, trials, trial_harm, .. } = self.workspace;
        let here = Between::new::<L>(lattice.locate(&label.limits.room, label.offset)).nearest::<L>();
        let goal = values.descend(lattice, here, values.level(), levels[0]);
        trials.run(label, lattice.offset(&room, goal.x as usize, goal.y as usize), hold, self.search);

        trial_harm.clear(MOVES);
        for (number, moment) in self.future.moments[..trial].iter().enumerate() {
            let situation = self.situation(number, label);
            let Workspace { places, harm, trials, trial_harm, .. } = self.workspace;
            let [x, y] = places.resize(MOVES);
            for (index, &offset) in trials.offsets[number].iter().enumerate() {
                (x[index], y[index]) = offset.into();
            }
            let span = Rect { centre: label.offset, half: Vec2::splat(label.limits.max_speed * moment.time) };
            assess::<L>(places, &span, &situation, harm);
            for index in 0..MOVES {
                trial_harm.overlaps[index] += moment.weight * harm.overlaps[index];
                trial_harm.crossings[index] += moment.weight * harm.crossings[index];
            }
        }

        let Workspace { levels, values, trials, trial_harm, moves, .. } = self.workspace;
        moves.best = 0;
        for index in 0..MOVES {
            let end = Between::new::<L>(lattice.locate(&room, trials.offsets[trial][index]));
            let after = end.read(values.map::<L>(levels[0]));
            moves.costs[index] = trials.effort[index] + trial_harm.total(index, self.search) + after;
            moves.velocities[index] = (trials.offsets[0][index] - label.offset) / hold;
            if moves.costs[index] < moves.costs[moves.best] {
                moves.best = index;
            }
        }
    }

    /// Writes the path of the best move, and the cheapest one on from there.
    #[inline(always)]
    fn follow_best<L: Lattice>(&mut self, lattice: &L) {
        let trial = self.search.trial;
        let Workspace { levels, values, trials, moves, .. } = &*self.workspace;
        for (offset, offsets) in self.path.iter_mut().zip(&trials.offsets[..=trial]) {
            *offset = offsets[moves.best];
        }
        let room = |moment: usize| &self.future.pose(self.index, moment).room;
        let mut cell = Between::new::<L>(lattice.locate(room(trial), self.path[trial])).nearest::<L>();
        for (moment, &[from, to]) in (trial + 1..).zip(levels.array_windows()) {
            let next = values.descend(lattice, cell, from, to);
            let moved = lattice.offset(room(moment), next.x as usize, next.y as usize);
            self.path[moment] = if next == cell { self.path[moment - 1] } else { moved };
            cell = next;
        }
    }
}
