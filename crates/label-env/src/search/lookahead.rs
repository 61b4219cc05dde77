//! Labels take turns to search, each against the latest paths of the others.

use super::forecast::{Forecaster, Outlooks};
use super::future::{Future, Moment};
use super::recording::Replay;
use super::rota::Rota;
use super::turn::Workspace;
use super::{Moves, Recording, Search, Turn};
use crate::{Board, DecisionClock, Drive, Label};
use glam::Vec2;

/// No decision is expected to hold for more seconds than this, however long the last frame was.
const LONGEST_HOLD: f32 = 0.1;
/// A patient label searches again once staying costs this much more than when it last did.
const WORSE: f32 = 1.15;

/// What is kept of one label between decisions.
#[derive(Clone, Copy, Debug)]
struct Remembered {
    id: u64,
    /// Set while the last search found nothing better than staying.
    content: Option<Content>,
}

#[derive(Clone, Copy, Debug)]
struct Content {
    /// What staying cost then.
    cost: f32,
    /// Seconds since.
    age: f32,
}

/// The labels of one decision, in the board's order, with their paths.
#[derive(Clone, Debug, Default)]
struct Plans {
    labels: Vec<Remembered>,
    moments: Vec<Moment>,
    /// Label by label, an offset for each moment.
    paths: Vec<Vec2>,
}

impl Plans {
    /// Where the label at `index` meant to be `time` seconds after that decision.
    fn offset_at(&self, index: usize, time: f32) -> Vec2 {
        let path = &self.paths[index * self.moments.len()..][..self.moments.len()];
        match self.moments.iter().position(|moment| moment.time >= time) {
            None => path[path.len() - 1],
            Some(0) => path[0],
            Some(after) => {
                let [start, end] = [after - 1, after].map(|moment| self.moments[moment].time);
                path[after - 1] + (path[after] - path[after - 1]) * ((time - start) / (end - start))
            }
        }
    }
}

/// A search at work on one scene. Call one of its steering methods after every frame.
#[derive(Clone, Debug, Default)]
pub struct Lookahead {
    clock: DecisionClock,
    /// Seconds since the last decision.
    elapsed: f32,
    has_decided: bool,
    /// The label that searches first in the next frame, if they go by rota.
    next: usize,
    plans: Plans,
    earlier: Plans,
    outlooks: Outlooks,
    future: Future,
    replay: Replay,
    workspace: Workspace,
}

/// Picks one of a label's moves, by its index.
type Chooser<'a> = &'a mut dyn FnMut(&Board, usize, &Moves) -> usize;

/// How the future is known.
enum Sight<'a> {
    Forecast(Option<Forecaster<'a>>),
    Recording(&'a Recording),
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

    /// Whether the last frame brought a decision, even one in which no label had to search.
    pub fn has_decided(&self) -> bool {
        self.has_decided
    }

    fn decide(&mut self, board: &mut Board, dt: f32, search: &Search, sight: Sight, choose: Option<Chooser>) {
        if let Sight::Forecast(forecaster) = &sight {
            self.outlooks.follow(board, dt, forecaster.is_some());
        }
        let rota =
            Rota::new(board.labels().len(), board.turns, self.next, dt.min(LONGEST_HOLD), search.interval);
        let search = &Search { interval: rota.map_or(search.interval, |rota| rota.interval()), ..*search };
        self.has_decided = self.is_due(board, dt, search) || rota.is_some() && !board.is_frozen();
        if !self.has_decided {
            return;
        }
        match sight {
            Sight::Recording(recording) => {
                let next = recording.time_of(1).unwrap_or(dt);
                self.start(board, next, recording.seconds().min(search.ahead), search);
                self.replay.fill(&mut self.future, board, recording, search);
            }
            Sight::Forecast(forecaster) => {
                board.labels.iter_mut().for_each(|label| label.rides_edge = true);
                self.outlooks.update(board, self.elapsed, search, forecaster);
                self.start(board, dt, search.ahead, search);
                for (index, outlook) in self.outlooks.all.iter().enumerate() {
                    self.future.push_forecast(board, index, outlook, search);
                    self.future.push_neighbours(board.picture().neighbours(index).iter());
                }
            }
        }
        for (index, path) in self.plans.paths.chunks_exact(self.plans.moments.len()).enumerate() {
            self.future.announce(index, path);
        }
        self.take_turns(board, search, rota, choose);
        self.next = rota.map_or(0, |rota| rota.next());
    }

    fn is_due(&mut self, board: &mut Board, dt: f32, search: &Search) -> bool {
        if board.is_frozen() {
            self.plans.labels.clear();
            self.clock.hurry();
            board.halt();
            return false;
        }
        self.elapsed += dt.max(0.0);
        self.clock.tick(dt, search.interval)
    }

    /// Sets the moments, and carries over what each label meant to do.
    fn start(&mut self, board: &Board, dt: f32, ahead: f32, search: &Search) {
        let hold = search.interval.max(dt.min(LONGEST_HOLD));
        self.future.start(search, hold, ahead, board.picture());
        let elapsed = std::mem::take(&mut self.elapsed);
        std::mem::swap(&mut self.plans, &mut self.earlier);
        let Self { plans, earlier, .. } = self;
        plans.moments.clone_from(&self.future.moments);
        plans.labels.clear();
        plans.paths.clear();
        for label in board.labels() {
            let Ok(before) = earlier.labels.binary_search_by_key(&label.id(), |label| label.id) else {
                plans.labels.push(Remembered { id: label.id(), content: None });
                plans.paths.extend(plans.moments.iter().map(|_| label.offset));
                continue;
            };
            let mut remembered = earlier.labels[before];
            if let Some(content) = &mut remembered.content {
                content.age += elapsed;
            }
            plans.labels.push(remembered);
            // It may not be quite where it meant to be: a policy has its own mind, and boxes push.
            let slip = label.offset - earlier.offset_at(before, elapsed);
            plans.paths.extend(
                plans.moments.iter().map(|moment| earlier.offset_at(before, elapsed + moment.time) + slip),
            );
        }
    }

    fn take_turns(
        &mut self,
        board: &mut Board,
        search: &Search,
        rota: Option<Rota>,
        mut choose: Option<Chooser>,
    ) {
        let Self { plans, outlooks, future, workspace, .. } = self;
        let length = plans.moments.len();
        let wait = |index: usize| rota.and_then(|rota| rota.wait(index));
        for (index, path) in plans.paths.chunks_exact_mut(length).enumerate() {
            // Until its turn, it goes on as it does.
            if let Some(wait) = wait(index) {
                let label = &board.labels()[index];
                path.fill(label.offset + label.velocity * wait);
                future.announce(index, path);
            }
        }
        for (index, (remembered, path)) in
            plans.labels.iter_mut().zip(plans.paths.chunks_exact_mut(length)).enumerate()
        {
            if wait(index).is_some() {
                continue;
            }
            let label = board.labels()[index];
            let item = &board.picture().items()[index];
            let tolerance = tolerance(&label, remembered, search);
            let describe = choose.is_some().then(|| outlooks.all[index].acceleration());
            let turn = Turn { board, index, future, search, tolerance, describe, workspace, path };
            let staying = if item.visible { board.picture().rules().search(turn) } else { None };
            let mut velocity = Vec2::ZERO;
            if let Some(cost) = staying {
                let moves = &workspace.moves;
                let choice = choose.as_mut().map_or(moves.best, |choose| choose(board, index, moves));
                velocity = moves.velocities[choice];
                let stays = path.iter().all(|&offset| offset == label.offset);
                remembered.content = stays.then_some(Content { cost, age: 0.0 });
            } else {
                path.fill(label.offset);
            }
            future.announce(index, path);
            board.drive(index, Drive::Move(velocity));
        }
    }
}

/// The cost of staying up to which a label need not search.
fn tolerance(label: &Label, remembered: &Remembered, search: &Search) -> f32 {
    if label.velocity != Vec2::ZERO {
        return f32::NEG_INFINITY;
    }
    match remembered.content {
        Some(content) if content.age < search.patience => search.tolerance.max(content.cost * WORSE),
        _ => search.tolerance,
    }
}
