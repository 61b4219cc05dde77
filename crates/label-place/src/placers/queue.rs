//! The frames that a delayed placer has taken in, and not yet given back.

use label_env::{Board, Recording};
use std::collections::VecDeque;

/// No more frames than this wait, however little time they take.
const LONGEST: usize = 1 << 14;
/// Seconds by which rounding may fall short of the delay.
const SLACK: f32 = 1e-4;

/// What the host gave for each waiting frame, and how its objects looked. Buffers are used again.
#[derive(Clone, Debug, Default)]
pub(super) struct Queue<Input> {
    inputs: VecDeque<Input>,
    spare: Vec<Input>,
    recording: Recording,
}

impl<Input: Default> Queue<Input> {
    /// Adds a frame whose objects are on `board`. `fill` overwrites an old input with its own.
    pub fn push(&mut self, board: &Board, dt: f32, fill: impl FnOnce(&mut Input)) {
        let mut input = self.spare.pop().unwrap_or_default();
        fill(&mut input);
        self.inputs.push_back(input);
        self.recording.push(board, dt);
    }

    pub fn len(&self) -> usize {
        self.inputs.len()
    }

    /// Whether the oldest frame has waited for `delay` seconds.
    pub fn is_due(&self, delay: f32) -> bool {
        self.recording.seconds() >= delay - SLACK || self.inputs.len() > LONGEST
    }

    /// Takes out the oldest frame, if there is one, and lets `place` see it with all that followed.
    pub fn pop<T>(&mut self, place: impl FnOnce(&Input, &Recording) -> T) -> Option<T> {
        let input = self.inputs.pop_front()?;
        let placed = place(&input, &self.recording);
        self.recording.pop();
        self.spare.push(input);
        Some(placed)
    }

    pub fn clear(&mut self) {
        self.spare.extend(self.inputs.drain(..));
        self.recording.clear();
    }
}
