//! Among things that stand, a label moves only to a place that is truly better, and all the way.
//!
//! A search reads prices between its cells, and plans anew at each turn. Among moving things its small errors pass.
//! Among standing ones they come back, and a label would chase them for ever. Each move to a truly better place lowers
//! what all labels pay together, so such moves come to an end.

use super::Search;
use super::future::Future;
use crate::Board;
use glam::Vec2;
use serde::{Deserialize, Serialize};

/// A change of less than this many label heights is none.
const STANDING: f32 = 0.1;
/// Labels settle once all around them has stood for this many seconds.
const FROM: f32 = 0.4;
/// One move can make room for a long chain of others. So the gain that is worth a move grows, to one overlap in this
/// many seconds.
const GROWING: f32 = 3.5;
/// It grows no further than this share of the price of lying on another label.
const GREATEST_GAIN: f32 = 0.6;
/// Tags give way to each other by fading, which starts new chains. None starts to move in a scene that has been the
/// same for this many seconds.
const FINAL: f32 = 3.6;

/// How long all has stood around one label.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct Settling {
    seconds: f32,
    /// Its preferred offset and half its size when that began.
    shape: [Vec2; 2],
}

impl Settling {
    /// Takes in a turn of the label in `row`, which comes `seconds` after its last.
    pub fn follow(&mut self, future: &Future, row: usize, seconds: f32) {
        let stands = |row: usize| {
            let [first, last] = [0, future.moments.len() - 1].map(|moment| future.pose(row, moment));
            let way = first.object.centre.distance(last.object.centre);
            first.present == last.present && way < STANDING * first.label.size().y
        };
        let own = future.pose(row, 0);
        let shape = [own.preferred, own.half];
        let is_same = |part: usize| shape[part].distance(self.shape[part]) < STANDING * 2.0 * own.half.y;
        if is_same(0) && is_same(1) && stands(row) && future.neighbours.iter().copied().all(stands) {
            self.seconds += seconds;
        } else {
            *self = Self { seconds: 0.0, shape };
        }
    }

    /// Makes small gains worth a move again, as when something has made room.
    pub fn reopen(&mut self) {
        self.seconds = self.seconds.min(FROM);
    }

    /// What a move must gain; none if it is too soon to settle.
    pub fn least_gain(&self, board: &Board, future: &Future, search: &Search) -> Option<f32> {
        let (unchanged, is_limited) = (board.unchanged, board.searches.limit.is_some());
        if unchanged > FINAL && !is_limited {
            return Some(f32::INFINITY);
        }
        let seconds = self.seconds.max(unchanged);
        let price = (seconds / GROWING).powi(4).min(GREATEST_GAIN * search.overlap.max(1.0));
        (self.seconds >= FROM).then(|| price * future.moments.iter().map(|moment| moment.weight).sum::<f32>())
    }
}

/// Ends a `path` from `start` at its first stop, which it returns.
pub(super) fn end_at_first_stop(start: Vec2, path: &mut [Vec2]) -> Vec2 {
    let mut stop = start;
    let mut has_stopped = false;
    for offset in path {
        has_stopped |= *offset == stop;
        stop = if has_stopped { stop } else { *offset };
        *offset = stop;
    }
    stop
}
