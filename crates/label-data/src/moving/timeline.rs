//! The even frames that samples are put on.

use super::pace::pace;
use super::rate::{USUAL_RATE, common_rate};
use super::samples::{Gaps, Sample, Samples, Ticks, first_tick, median};
use crate::Timing;
use glam::{DVec2, Vec2};

/// A track goes on across this many of its usual steps.
const BRIDGED_STEPS: f64 = 3.5;

pub(super) struct Timeline {
    /// Frames a second.
    pub rate: f64,
    pub frames_a_tick: f64,
    /// The input's seconds in a second of these frames.
    pub pace: f64,
    /// The ticks between most samples of an object.
    pub usual_step: Option<f64>,
    longest_step: f64,
    /// Whether each object reports at a rate of its own, as ships do.
    rates_differ: bool,
    pub timing: Timing,
}

impl Timeline {
    /// `samples` are sorted.
    pub fn new(samples: &Samples, stated_rate: Option<f64>) -> Self {
        let usual_step = samples.usual_step();
        match samples.ticks {
            Ticks::Frames(rate) => Self::of_frames(samples, rate, usual_step),
            Ticks::Seconds => {
                let pace = pace(samples, usual_step);
                let measured = usual_step.and_then(|step| common_rate(1.0 / step));
                Self::of_times(samples, stated_rate.or(measured).unwrap_or(USUAL_RATE), pace, usual_step)
            }
        }
    }

    fn of_frames(samples: &Samples, recorded_rate: f64, usual_step: Option<f64>) -> Self {
        // Labels need frames between those of a slow recording to move in.
        let is_slow = recorded_rate < 15.0 && !samples.are_boxes();
        let stride = if is_slow { (24.0 / recorded_rate).ceil() } else { 1.0 };
        let rate = recorded_rate * stride;
        // A box that is missing from a frame stays missing: the placer has a memory for that.
        let gaps = if samples.are_boxes() && usual_step == Some(1.0) { Gaps::Kept } else { samples.gaps };
        Self {
            rate,
            frames_a_tick: stride,
            pace: 1.0,
            usual_step,
            rates_differ: false,
            longest_step: longest_step(gaps, rate, stride, usual_step),
            timing: Timing { stride: stride as i64, start: 0.0 },
        }
    }

    fn of_times(samples: &Samples, rate: f64, pace: f64, usual_step: Option<f64>) -> Self {
        let first = first_tick(&samples.all);
        // Small times of boxes count from the start of their video.
        let in_video = samples.are_boxes() && (0.0..3600.0).contains(&first);
        Self {
            rate,
            frames_a_tick: rate / pace,
            pace,
            usual_step,
            rates_differ: samples.projection.is_some(),
            longest_step: longest_step(samples.gaps, rate, rate / pace, usual_step),
            timing: Timing { stride: 1, start: if in_video { 0.0 } else { first } },
        }
    }

    /// A step of more ticks than this ends a track of `object`.
    pub fn longest_step(&self, object: &[Sample]) -> f64 {
        if !self.rates_differ || object.len() < 3 {
            return self.longest_step;
        }
        let own_step = median(object.array_windows().map(|[a, b]| b.tick - a.tick).collect());
        self.longest_step.max(BRIDGED_STEPS * own_step.unwrap_or(0.0))
    }

    /// Where `sample` lies, which may be between two frames.
    pub fn frame(&self, sample: &Sample) -> f64 {
        (sample.tick - self.timing.start) * self.frames_a_tick
    }

    pub fn nearest_frame(&self, sample: &Sample) -> i64 {
        self.frame(sample).round() as i64
    }

    /// The `value` of one track's samples in each frame, from the nearest to the first of them.
    pub fn resample(&self, track: &[Sample], value: impl Fn(&Sample) -> DVec2) -> Vec<Vec2> {
        let first = self.nearest_frame(&track[0]);
        let last = self.nearest_frame(&track[track.len() - 1]);
        let mut rest = track;
        let interpolate = |frame: i64| {
            while rest.len() > 2 && self.frame(&rest[1]) <= frame as f64 {
                rest = &rest[1..];
            }
            let from = &rest[0];
            let to = rest.get(1).unwrap_or(from);
            let share = (frame as f64 - self.frame(from)) / (self.frame(to) - self.frame(from)).max(1e-9);
            value(from).lerp(value(to), share.clamp(0.0, 1.0)).as_vec2()
        };
        (first..=last).map(interpolate).collect()
    }
}

fn longest_step(gaps: Gaps, rate: f64, frames_a_tick: f64, usual_step: Option<f64>) -> f64 {
    match gaps {
        Gaps::Kept => 1.0,
        Gaps::Bridged(seconds) => {
            (seconds * rate / frames_a_tick).max(BRIDGED_STEPS * usual_step.unwrap_or(0.0))
        }
    }
}
