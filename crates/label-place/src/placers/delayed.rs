//! A placer of any kind that gives each frame back late.

use crate::{Error, Method, Resumable, StateVisitor};
use label_env::{Board, Recording};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::collections::VecDeque;
use std::fmt::Debug;

/// No more frames than this wait, however little time they take.
const LONGEST: usize = 1 << 14;
/// Seconds by which rounding may fall short of the delay.
const SLACK: f32 = 1e-4;

/// A placer that can be made to wait.
pub(crate) trait Live: Resumable {
    /// What the host gives for one frame, besides its time.
    type Input: Clone + Debug + Default + Serialize + DeserializeOwned;
    /// A simulator that sees each frame as it comes.
    type Scout: Clone + Debug + Serialize + DeserializeOwned;
    type Placed;

    fn method(&self) -> &Method;

    /// Shows a frame to `scout`. It refuses all that [`place_input`](Self::place_input) would.
    fn watch<'a>(scout: &'a mut Self::Scout, input: &Self::Input, dt: f32) -> Result<&'a Board, Error>;

    /// Places the frame with which `recording` starts.
    fn place_input(
        &mut self,
        input: &Self::Input,
        dt: f32,
        recording: &Recording,
    ) -> Result<&[Self::Placed], Error>;

    /// Makes both forget all labels.
    fn reset_with(&mut self, scout: &mut Self::Scout);
}

#[derive(Clone, Debug)]
pub(crate) struct Delayed<P: Live> {
    pub placer: P,
    pub scout: P::Scout,
    /// The frames that it has yet to give back, each with its `dt`.
    waiting: VecDeque<(P::Input, f32)>,
    /// How their objects looked.
    recording: Recording,
    /// Inputs that are done with, for their buffers.
    spare: Vec<P::Input>,
}

impl<P: Live> Delayed<P> {
    pub fn new(placer: P, scout: P::Scout) -> Self {
        Self { placer, scout, waiting: VecDeque::new(), recording: Recording::default(), spare: Vec::new() }
    }

    /// Takes in the frame that `fill` writes over an old one, and places the oldest if that has waited long enough.
    pub fn place(
        &mut self,
        dt: f32,
        fill: impl FnOnce(&mut P::Input),
    ) -> Result<Option<&[P::Placed]>, Error> {
        let mut input = self.spare.pop().unwrap_or_default();
        fill(&mut input);
        let delay = self.placer.method().delay();
        if delay == 0.0 {
            let placed = self.placer.place_input(&input, dt, &self.recording);
            self.spare.push(input);
            return placed.map(Some);
        }
        self.recording.push(P::watch(&mut self.scout, &input, dt)?, dt);
        self.waiting.push_back((input, dt));
        Ok(self.next_due())
    }

    /// Places the oldest frame, if that has waited long enough.
    pub fn next_due(&mut self) -> Option<&[P::Placed]> {
        let has_waited = self.recording.seconds() >= self.placer.method().delay() - SLACK;
        if has_waited || self.waiting.len() > LONGEST { self.flush() } else { None }
    }

    /// Places the oldest frame, if one waits.
    pub fn flush(&mut self) -> Option<&[P::Placed]> {
        let (input, dt) = self.waiting.pop_front()?;
        let placed = self.placer.place_input(&input, dt, &self.recording);
        self.recording.pop();
        self.spare.push(input);
        // The scout has taken the same frame, so there is no error.
        placed.ok()
    }

    pub fn waiting(&self) -> usize {
        self.waiting.len()
    }

    pub fn reset(&mut self) {
        self.placer.reset_with(&mut self.scout);
        self.spare.extend(self.waiting.drain(..).map(|(input, _)| input));
        self.recording.clear();
    }
}

impl<P: Live> Resumable for Delayed<P> {
    fn visit_state<V: StateVisitor>(&mut self, visitor: &mut V) -> Result<(), V::Error> {
        let Self { placer, scout, waiting, recording, spare: _ } = self;
        placer.visit_state(visitor)?;
        visitor.visit(scout)?;
        visitor.visit(waiting)?;
        visitor.visit(recording)
    }
}
