//! Among things that stand, a label moves only to a place that is truly better, and all the way.
//!
//! A search reads prices between its cells, and plans anew at each turn. Among moving things its small errors pass.
//! Among standing ones they come back, and a label would chase them for ever. Each move to a truly better place lowers
//! what all labels pay together, so such moves come to an end.

use super::future::Future;
use glam::Vec2;

/// An object stands if it is expected to move by less than this many label heights.
const STANDING: f32 = 0.1;
/// Labels settle once all around them has stood for this many seconds.
pub(super) const SETTLING: f32 = 0.4;
/// One move can make room for a long chain of others. So the gain that is worth a move grows for this many seconds,
const GROWING: f32 = 3.0;
/// up to this many overlaps.
const GREATEST_GAIN: f32 = 0.5;

impl Future {
    /// Whether the object of `row` and its neighbours all stand.
    pub fn stands_around(&self, row: usize) -> bool {
        let stands = |row: usize| {
            let [first, last] = [0, self.moments.len() - 1].map(|moment| self.pose(row, moment));
            let way = first.object.centre.distance(last.object.centre);
            first.present == last.present && way < STANDING * first.label.size().y
        };
        stands(row) && self.neighbours.iter().copied().all(stands)
    }

    /// What a move must gain after all has stood for `seconds`; none if it is too soon to settle.
    pub fn worth_moving(&self, seconds: f32) -> Option<f32> {
        let weight = || self.moments.iter().map(|moment| moment.weight).sum::<f32>();
        (seconds >= SETTLING).then(|| GREATEST_GAIN * (seconds / GROWING).powi(3).min(1.0) * weight())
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
