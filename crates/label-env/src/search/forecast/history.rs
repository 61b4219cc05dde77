//! An object's recent positions, as its host reported them.
//!
//! A *fix* is a frame that brought a new position. Between fixes the position is held, as when a network sends ten
//! a second and the host draws sixty. All is kept by time and relative to the latest fix, so the frame rate and
//! the origin do not matter.

use glam::Vec2;
use serde::{Deserialize, Serialize};

/// Enough for the forecaster's look back, at the closest spacing.
const CAPACITY: usize = 64;
/// Fixes that come sooner than this many seconds after each other are stored as one.
const SPACING: f32 = 0.0135;
/// An object stands once it has had no fix for this many seconds, and for this many periods.
const STANDING: [f32; 2] = [0.5, 2.5];
/// Fixes that are further apart than this many seconds are not taken for a rhythm.
const LONGEST_PERIOD: f32 = 1.5;
/// A fix is late after this many periods.
const LATE: f32 = 1.6;
/// A step is a jump if it is this many units longer than thrice the expected one.
const JUMP: f32 = 3.0;
/// Seconds over which running means are taken.
pub(super) const MEMORY: f32 = 2.5;

/// The way from one fix to the next, in the label's units.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct Step {
    pub way: Vec2,
    pub seconds: f32,
}

/// What is remembered of one object's motion.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct History {
    /// A ring, with the latest at `latest`. It is in halves, as serde takes no longer arrays.
    steps: [[Step; CAPACITY / 2]; 2],
    latest: usize,
    count: usize,
    /// Seconds since the latest fix.
    age: f32,
    /// Of the last frame.
    dt: f32,
    /// The seconds between the last few fixes, the latest first; zero for none.
    gaps: [f32; 5],
    /// Their median.
    period: f32,
    /// The running share of fixes that came late.
    pub(super) lateness: f32,
    pub(super) tremble: Tremble,
}

/// How the velocity changes from fix to fix. Noise makes large changes that undo each other.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct Tremble {
    velocity: Option<Vec2>,
    changes: [Vec2; 2],
    /// The running mean of a change times itself, the one before, and the one before that.
    pub products: [f32; 3],
    /// The seconds that those means stand for.
    pub seconds: f32,
}

impl Tremble {
    fn follow(&mut self, step: Step) {
        let velocity = step.way / step.seconds;
        let Some(before) = self.velocity.replace(velocity) else { return };
        let change = velocity - before;
        self.seconds = (self.seconds + step.seconds).min(MEMORY);
        let share = (step.seconds / self.seconds).min(1.0);
        for (mean, earlier) in self.products.iter_mut().zip([change, self.changes[0], self.changes[1]]) {
            *mean += (change.dot(earlier) - *mean) * share;
        }
        self.changes = [change, self.changes[0]];
    }
}

impl History {
    /// Takes in a frame of `dt` seconds, in which the object went the `way`, in its label's units.
    pub fn follow(&mut self, way: Vec2, dt: f32) {
        self.take_in(way, dt);
    }

    /// The same, and gives the step if the frame brought a fix.
    pub(super) fn take_in(&mut self, way: Vec2, dt: f32) -> Option<Step> {
        if !(dt.is_normal() && dt > 0.0) {
            return None;
        }
        let stood = self.age > self.patience();
        self.dt = dt;
        self.age += dt;
        if way == Vec2::ZERO {
            if self.age > self.patience() {
                self.forget();
            }
            return None;
        }
        let gap = std::mem::take(&mut self.age);
        if self.is_jump(way, gap) {
            self.forget();
            return None;
        }
        self.note_gap(gap);
        // One that starts to move has not taken all that time for its first step.
        let starts = stood && way.length() < 0.5;
        let step = Step { way, seconds: if starts { self.period } else { gap } };
        self.tremble.follow(step);
        self.push(step);
        Some(step)
    }

    fn patience(&self) -> f32 {
        STANDING[0].max(STANDING[1] * self.period)
    }

    fn forget(&mut self) {
        self.count = 0;
        self.tremble = Tremble::default();
    }

    fn is_jump(&self, way: Vec2, gap: f32) -> bool {
        let limit = self.tremble.velocity.map_or(1e6, |velocity| JUMP + 3.0 * velocity.length() * gap);
        way.is_nan() || way.length() > limit
    }

    fn note_gap(&mut self, gap: f32) {
        if self.count > 0 {
            let is_late = f32::from(gap > LATE * self.period);
            self.lateness += (is_late - self.lateness) * (gap / MEMORY).min(1.0);
        }
        // A long wait alone shows no rhythm: the object may have stood.
        let is_rhythm = gap <= STANDING[0] || gap <= LONGEST_PERIOD && self.gaps[0] > 0.0;
        self.gaps.rotate_right(1);
        self.gaps[0] = if is_rhythm { gap } else { self.dt };
        let mut sorted = self.gaps;
        sorted.sort_unstable_by(f32::total_cmp);
        let known = &sorted[sorted.partition_point(|&gap| gap == 0.0)..];
        self.period = known[(known.len() - 1) / 2];
    }

    fn push(&mut self, step: Step) {
        let latest = &mut self.steps.as_flattened_mut()[self.latest];
        if self.count > 0 && latest.seconds < SPACING {
            latest.way += step.way;
            latest.seconds += step.seconds;
        } else {
            self.latest = (self.latest + 1) % CAPACITY;
            self.steps.as_flattened_mut()[self.latest] = step;
            self.count = (self.count + 1).min(CAPACITY);
        }
    }

    /// The latest first.
    pub(super) fn steps(&self) -> impl Iterator<Item = Step> {
        (0..self.count).map(|back| self.steps.as_flattened()[(self.latest + CAPACITY - back) % CAPACITY])
    }

    /// Whether there is motion to forecast.
    pub fn is_moving(&self) -> bool {
        self.count > 0
    }

    /// Seconds since the latest fix.
    pub fn age(&self) -> f32 {
        self.age
    }

    /// The usual seconds between fixes.
    pub(super) fn period(&self) -> f32 {
        self.period
    }

    /// Seconds for which the next fix has been due, if it is late.
    pub(super) fn overdue(&self) -> f32 {
        let waited = self.age + self.dt;
        if waited > LATE * self.period.max(self.dt) { waited - self.period } else { 0.0 }
    }

    /// How many seconds after the latest fix will the position be taken that shows in `time` seconds? Zero if that
    /// is still the latest.
    pub(super) fn shown_in(&self, time: f32) -> f32 {
        if self.period < LATE * self.dt {
            return self.age + time;
        }
        let fixes_by = |time: f32| ((self.age + time + self.dt / 2.0) / self.period).floor();
        if fixes_by(time) > fixes_by(0.0) { fixes_by(time) * self.period } else { 0.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_the_rhythm_of_held_positions_and_when_the_next_will_show() {
        let dt = 1.0 / 60.0;
        let mut history = History::default();
        for frame in 1..=62 {
            history.follow(if frame % 6 == 0 { Vec2::X * 0.3 } else { Vec2::ZERO }, dt);
        }
        assert!((history.period() - 0.1).abs() < 1e-5 && history.overdue() == 0.0);
        let shown = [3.0, 4.0, 9.0, 10.0].map(|frames| (history.shown_in(frames * dt) * 100.0).round());
        assert_eq!(shown, [0.0, 10.0, 10.0, 20.0]);
        (0..30).for_each(|_| history.follow(Vec2::ZERO, dt));
        assert!(!history.is_moving());
    }

    #[test]
    fn it_keeps_most_of_a_second_at_any_frame_rate_and_forgets_at_a_jump() {
        for rate in [15.0, 60.0, 75.0, 120.0, 1000.0] {
            let mut history = History::default();
            (0..2 * rate as usize).for_each(|_| history.follow(Vec2::Y / rate, 1.0 / rate));
            assert!(history.steps().map(|step| step.seconds).sum::<f32>() > 0.84, "{rate}");
            history.follow(Vec2::X * 20.0, 1.0 / rate);
            assert!(!history.is_moving());
        }
    }
}
