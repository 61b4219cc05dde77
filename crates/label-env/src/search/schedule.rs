//! Who takes a turn in which frame. Turns are staggered, so that every frame bears the same share of them.

use std::num::NonZeroUsize;

/// No label is expected to slide for more seconds than this in one frame, however long the last one was.
const LONGEST_FRAME: f32 = 0.1;
/// An interval is rounded up to whole frames if it is within this share of a frame.
const ROUNDING: f32 = 0.4;
/// Under a limit, this many labels are looked at for each that may search.
const CANDIDATES: usize = 6;

/// The turns at one frame rate. A label has a whole number of frames between two, so a move ends where it was meant to.
#[derive(Clone, Copy, Debug)]
pub(super) struct Schedule {
    /// Seconds of one frame.
    pub dt: f32,
    frames: usize,
}

impl Schedule {
    /// None if a frame of `dt` seconds lets no label move.
    pub fn new(dt: f32, interval: f32) -> Option<Self> {
        let frames = ((interval / dt + ROUNDING) as usize).max(1);
        (dt.is_normal() && dt > 0.0).then_some(Self { dt: dt.min(LONGEST_FRAME), frames })
    }

    /// Seconds for which a decision holds.
    pub fn hold(&self) -> f32 {
        self.frames as f32 * self.dt
    }

    /// Whether a decision has run out after `seconds`.
    pub fn has_run_out(&self, seconds: f32) -> bool {
        seconds >= self.hold() - self.dt / 2.0
    }

    /// Lists the labels whose turn it is, in order. `waited` gives the seconds since each one's last turn.
    pub fn choose(
        &self,
        labels: usize,
        waited: impl Fn(usize) -> f32,
        limit: Option<NonZeroUsize>,
        turns: &mut Vec<usize>,
    ) {
        turns.clear();
        turns.reserve(labels);
        turns.extend((0..labels).filter(|&index| self.has_run_out(waited(index))));
        let affordable = limit.map_or(usize::MAX, |limit| limit.get().saturating_mul(CANDIDATES));
        let most = labels.div_ceil(self.frames).min(affordable);
        if turns.len() > most {
            turns.select_nth_unstable_by(most, |&a, &b| waited(b).total_cmp(&waited(a)).then(a.cmp(&b)));
            turns.truncate(most);
            turns.sort_unstable();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The frames in which each of 100 labels has a turn, and the most turns in one frame.
    fn play(rate: f32, limit: usize) -> (Vec<Vec<usize>>, usize) {
        let schedule = Schedule::new(1.0 / rate, 0.1).unwrap();
        let mut waited = [f32::INFINITY; 100];
        let mut frames = vec![Vec::new(); 100];
        let mut turns = Vec::new();
        let mut most = 0;
        for frame in 0..120 {
            schedule.choose(100, |index| waited[index], NonZeroUsize::new(limit), &mut turns);
            for &index in &turns {
                waited[index] = 0.0;
                frames[index].push(frame);
            }
            waited.iter_mut().for_each(|seconds| *seconds += 1.0 / rate);
            most = most.max(turns.len());
        }
        (frames, most)
    }

    #[test]
    fn turns_come_evenly_to_each_label_and_to_each_frame() {
        for (rate, limit, period, most) in
            [(8.0, 0, 1, 100), (25.0, 0, 2, 50), (60.0, 0, 6, 17), (144.0, 0, 14, 8)]
        {
            let (frames, found) = play(rate, limit);
            assert_eq!(found, most);
            assert!(
                frames
                    .iter()
                    .all(|own| own[0] < period && own.windows(2).all(|two| two[1] - two[0] == period))
            );
        }
    }

    #[test]
    fn a_limit_leaves_nobody_out() {
        let (frames, most) = play(60.0, 2);
        assert_eq!(most, 2 * CANDIDATES);
        assert!(frames.iter().all(|own| own.len() >= 13));
    }
}
