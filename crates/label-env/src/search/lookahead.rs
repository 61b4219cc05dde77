//! Labels take turns to search, each against the latest paths of the others.

use super::forecast::{Batch, Forecaster, Outlook};
use super::future::Future;
use super::plan::Plan;
use super::recording::Replay;
use super::schedule::Schedule;
use super::settling::{Settling, end_at_first_stop};
use super::turn::Workspace;
use super::{Moves, Recording, Search, Turn, Verdict};
use crate::{Board, Drive, Label, Rect};
use glam::Vec2;
use serde::{Deserialize, Serialize};

/// What is kept of one label from frame to frame.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Memory {
    id: u64,
    outlook: Outlook,
    plan: Plan,
    settling: Settling,
}

/// A search at work on one scene. Call one of its steering methods after every frame.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Lookahead {
    /// In the board's order.
    memories: Vec<Memory>,
    /// Those of the last frame.
    obstacles: Vec<Rect>,
    /// The labels whose turn it is in this frame.
    turns: Vec<usize>,
    /// How badly each of those needs to search, if not all may.
    needs: Vec<(f32, usize)>,
    /// One label's offset at each moment.
    path: Vec<Vec2>,
    #[serde(skip)]
    batch: Batch,
    #[serde(skip)]
    future: Future,
    #[serde(skip)]
    replay: Replay,
    #[serde(skip)]
    workspace: Workspace,
}

/// Picks one of a label's moves, by its index.
type Chooser<'a> = &'a mut dyn FnMut(&Board, usize, &Moves) -> usize;

/// How the future is known.
enum Sight<'a> {
    Forecast(Option<Forecaster<'a>>),
    Recording(&'a Recording),
}

/// What the turns of one frame share.
#[derive(Clone, Copy)]
struct Frame<'a> {
    board: &'a Board,
    search: &'a Search,
    recording: Option<&'a Recording>,
    schedule: Schedule,
}

impl Lookahead {
    /// Drives each label along its cheapest path through a forecast. The frame took `dt` seconds.
    pub fn steer(&mut self, board: &mut Board, dt: f32, search: &Search) {
        self.decide(board, dt, search, Sight::Forecast(None), None);
    }

    /// The same, but `choose` picks the move of each label that searches, given the board and its index.
    pub fn steer_by(
        &mut self,
        board: &mut Board,
        dt: f32,
        search: &Search,
        mut choose: impl FnMut(&Board, usize, &Moves) -> usize,
    ) {
        self.steer_with(board, dt, search, None, &mut choose);
    }

    /// The same, with a learned `forecaster` in place of the hand-written one.
    #[doc(hidden)]
    pub fn steer_with(
        &mut self,
        board: &mut Board,
        dt: f32,
        search: &Search,
        forecaster: Option<Forecaster>,
        choose: Chooser,
    ) {
        self.decide(board, dt, search, Sight::Forecast(forecaster), Some(choose));
    }

    /// The same as [`steer`](Self::steer), with no need to guess: `recording` starts with this frame.
    pub fn steer_knowing(&mut self, board: &mut Board, dt: f32, search: &Search, recording: &Recording) {
        let is_known = recording.time_of(0).is_some();
        self.decide(
            board,
            dt,
            search,
            if is_known { Sight::Recording(recording) } else { Sight::Forecast(None) },
            None,
        );
    }

    /// Whether any label had its turn in the last frame, even if none had to search.
    pub fn has_decided(&self) -> bool {
        !self.turns.is_empty()
    }

    fn decide(
        &mut self,
        board: &mut Board,
        dt: f32,
        search: &Search,
        sight: Sight,
        mut choose: Option<Chooser>,
    ) {
        self.take_in(board, dt, &sight);
        self.turns.clear();
        if board.is_frozen() {
            self.memories.iter_mut().for_each(|memory| (memory.plan, memory.settling) = Default::default());
            return board.halt();
        }
        let recording = if let Sight::Recording(recording) = sight { Some(recording) } else { None };
        let next = recording.and_then(|recording| recording.time_of(1)).unwrap_or(dt);
        let Some(schedule) = Schedule::new(next, search.interval) else { return };
        let waited = |index: usize| self.memories[index].plan.waited;
        schedule.choose(self.memories.len(), waited, board.searches.limit, &mut self.turns);
        if self.turns.is_empty() {
            return;
        }
        self.foresee(board, search, schedule.hold(), sight);
        // Those that get no search go on with the path that they have.
        for (index, Memory { plan, .. }) in self.memories.iter().enumerate() {
            if schedule.has_run_out(plan.age) && board.searches.limit.is_some() {
                board.drive(index, Drive::Move(plan.way_in(schedule.dt) / schedule.dt));
            }
        }
        let mut searches = board.searches.left();
        if self.turns.len() > searches {
            self.put_neediest_first(&Frame { board, search, recording, schedule });
        }
        for turn in 0..self.turns.len() {
            let index = self.turns[turn];
            self.memories[index].plan.waited = 0.0;
            if searches > 0 {
                let (velocity, has_searched) =
                    self.take_turn(&Frame { board, search, recording, schedule }, index, &mut choose);
                searches -= usize::from(has_searched);
                self.announce_plan(board, index);
                board.drive(index, Drive::Move(velocity));
            }
        }
    }

    /// Lets a frame of `dt` seconds pass.
    fn take_in(&mut self, board: &mut Board, dt: f32, sight: &Sight) {
        self.match_labels(board.labels());
        if self.obstacles != board.picture().obstacles() {
            board.picture().obstacles().clone_into(&mut self.obstacles);
            self.memories.iter_mut().for_each(|memory| memory.settling.reopen());
        }
        let kind = board.picture().kind();
        for (memory, label) in self.memories.iter_mut().zip(&mut board.labels) {
            memory.plan.pass(dt.max(0.0));
            if let Sight::Forecast(forecaster) = sight {
                label.rides_edge = true;
                memory.outlook.follow(label, kind, dt, forecaster.is_some());
            }
        }
    }

    fn match_labels(&mut self, labels: &[Label]) {
        let memories = &mut self.memories;
        if memories.iter().map(|memory| memory.id).eq(labels.iter().map(Label::id)) {
            return;
        }
        let before = memories.len();
        memories.retain(|memory| labels.binary_search_by_key(&memory.id, Label::id).is_ok());
        let known = memories.len();
        if known < before {
            // One that has left may have made room.
            memories.iter_mut().for_each(|memory| memory.settling.reopen());
        }
        for id in labels.iter().map(Label::id) {
            if memories[..known].binary_search_by_key(&id, |memory| memory.id).is_err() {
                memories.push(Memory { id, ..Memory::default() });
            }
        }
        // They are large, and this sort moves each only once.
        memories.sort_by_cached_key(|memory| memory.id);
    }

    /// Fills in where everything will be, and where each label means to be.
    fn foresee(&mut self, board: &Board, search: &Search, hold: f32, sight: Sight) {
        match sight {
            Sight::Recording(recording) => {
                self.future.start(search, hold, recording.seconds().min(search.ahead), board.picture());
                self.replay.fill(&mut self.future, board, recording, search);
            }
            Sight::Forecast(forecaster) => {
                let Self { memories, turns, batch, future, .. } = self;
                let outlooks = turns.iter().map(|&index| &memories[index].outlook);
                let courses = batch.courses(outlooks, board.picture().kind(), search, forecaster);
                for (&index, course) in turns.iter().zip(courses) {
                    memories[index].outlook.renew(course, board, index, search);
                }
                future.start(search, hold, search.ahead, board.picture());
                for (index, memory) in memories.iter().enumerate() {
                    future.push_forecast(board, index, &memory.outlook, search);
                }
            }
        }
        for index in 0..self.memories.len() {
            self.memories[index].plan.reserve(self.future.moments.len());
            self.announce_plan(board, index);
        }
    }

    /// Makes `path` that of the plan of the label at `index`.
    fn recall_plan(&mut self, board: &Board, index: usize) {
        let (offset, plan) = (board.labels()[index].offset, &self.memories[index].plan);
        self.path.clear();
        self.path.extend(self.future.moments.iter().map(|moment| offset + plan.way_in(moment.time)));
    }

    fn announce_plan(&mut self, board: &Board, index: usize) {
        self.recall_plan(board, index);
        self.future.announce(index, &self.path);
    }

    /// A label needs a search the more, the worse its plan looks.
    fn put_neediest_first(&mut self, frame: &Frame) {
        self.needs.clear();
        self.needs.reserve(self.memories.len());
        for turn in 0..self.turns.len() {
            let index = self.turns[turn];
            self.gather_neighbours(frame, index);
            self.recall_plan(frame.board, index);
            let cost = self.price(frame, index);
            self.needs.push((cost, index));
        }
        self.needs.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        self.turns.clear();
        self.turns.extend(self.needs.iter().map(|&(_, index)| index));
    }

    /// The velocity that the label at `index` takes on, and whether it had to search.
    fn take_turn(&mut self, frame: &Frame, index: usize, choose: &mut Option<Chooser>) -> (Vec2, bool) {
        let Frame { board, search, .. } = *frame;
        let label = &board.labels()[index];
        self.gather_neighbours(frame, index);
        let Memory { plan, settling, .. } = &mut self.memories[index];
        settling.follow(&self.future, index, frame.schedule.hold());
        let tolerance = plan.tolerance(label, search);
        if let Some(gain) = settling.least_gain(board, &self.future, search) {
            return self.settle(frame, index, tolerance, gain);
        }
        self.path.fill(label.offset);
        let verdict = self.judge(frame, index, tolerance, choose.is_some());
        let plan = &mut self.memories[index].plan;
        if !verdict.has_searched {
            if verdict.cost <= search.tolerance {
                plan.stay();
            }
            return (Vec2::ZERO, false);
        }
        plan.adopt(label, &self.future.moments, &self.path, verdict.cost);
        let moves = &self.workspace.moves;
        let choose = choose.as_mut().filter(|_| verdict.has_choice);
        (moves.velocities[choose.map_or(moves.best, |choose| choose(board, index, moves))], true)
    }

    /// The same among things that stand, where a move must bring at least `gain`.
    fn settle(&mut self, frame: &Frame, index: usize, tolerance: f32, gain: f32) -> (Vec2, bool) {
        let label = &frame.board.labels()[index];
        let mut has_searched = false;
        if !self.memories[index].plan.is_promised() {
            self.path.fill(label.offset);
            let here = self.judge(frame, index, tolerance.max(gain), false);
            has_searched = here.has_searched;
            let stop = end_at_first_stop(label.offset, &mut self.path);
            if has_searched {
                self.memories[index].plan.adopt(label, &self.future.moments, &self.path, here.cost);
                self.path.fill(stop);
            }
            let is_better = has_searched && self.price(frame, index) < here.cost - gain;
            let plan = &mut self.memories[index].plan;
            if is_better { plan.promise() } else { plan.give_up(here.cost) }
        }
        let hold = frame.schedule.hold();
        (self.memories[index].plan.way_from(label.offset, hold) / hold, has_searched)
    }

    fn gather_neighbours(&mut self, Frame { board, recording, .. }: &Frame, index: usize) {
        match recording {
            Some(recording) => self.future.set_neighbours(self.replay.neighbours(board, index, recording)),
            None => self.future.set_neighbours(board.picture().rules().rivals(board, index).iter()),
        }
    }

    /// What `path` costs the label at `index`.
    fn price(&mut self, frame: &Frame, index: usize) -> f32 {
        self.judge(frame, index, f32::INFINITY, false).cost
    }

    /// The same, and if that is above `tolerance`, it searches for a better one.
    fn judge(
        &mut self,
        &Frame { board, search, .. }: &Frame,
        index: usize,
        tolerance: f32,
        describes: bool,
    ) -> Verdict {
        let Self { memories, path, future, workspace, .. } = self;
        if !board.picture().items()[index].visible {
            return Verdict::default();
        }
        let describe = describes.then(|| memories[index].outlook.acceleration());
        board.picture().rules().search(Turn {
            board,
            index,
            future,
            search,
            tolerance,
            describe,
            workspace,
            path,
        })
    }
}
