use super::delayed::{Delayed, Live};
use super::tracks::check_frame;
use crate::{Error, Method, Resumable, SaliencyMap, StateVisitor, TrackPlacer};
use label_env::{Board, BoxLabel, Recording, Rect, Side, TrackedBox, Tracks, TracksConfig, Vec2};
use serde::{Deserialize, Serialize};
use std::num::NonZeroUsize;

/// A [`TrackPlacer`] that gives each frame back late, as a [`DelayedPlacer`](crate::DelayedPlacer) does.
#[derive(Clone, Debug)]
pub struct DelayedTrackPlacer {
    pub(crate) delayed: Delayed<TrackPlacer>,
    /// Those for the frames that come from now on.
    obstacles: Vec<Rect>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Input {
    size: Vec2,
    boxes: Vec<TrackedBox>,
    obstacles: Vec<Rect>,
}

impl Live for TrackPlacer {
    type Input = Input;
    type Scout = Tracks;
    type Placed = BoxLabel;

    fn method(&self) -> &Method {
        self.method()
    }

    fn watch<'a>(scout: &'a mut Tracks, input: &Input, dt: f32) -> Result<&'a Board, Error> {
        check_frame(input.size)?;
        scout.watch(input.size, dt, &input.boxes)?;
        Ok(scout)
    }

    fn place_input(&mut self, input: &Input, dt: f32, recording: &Recording) -> Result<&[BoxLabel], Error> {
        self.set_obstacles(&input.obstacles);
        self.place_knowing(input.size, dt, &input.boxes, recording)
    }

    fn reset_with(&mut self, scout: &mut Tracks) {
        self.reset();
        scout.clear();
    }
}

impl DelayedTrackPlacer {
    /// A placer that has seen no frame yet. With a live method, it gives each frame back at once.
    pub fn new(method: Method, config: TracksConfig) -> Result<Self, Error> {
        Ok(Self::around(TrackPlacer::with_any_delay(method, config)?))
    }

    pub(crate) fn around(placer: TrackPlacer) -> Self {
        let scout = Tracks::new(*placer.tracks.config());
        Self { obstacles: placer.tracks.obstacles().to_vec(), delayed: Delayed::new(placer, scout) }
    }

    /// Takes in a frame as [`TrackPlacer::place`] does, and places the oldest if that has waited long enough.
    /// That is one frame at most, though more may be due: without [`next_due`](Self::next_due), the delay grows
    /// with every pause and never shrinks. An error changes nothing.
    pub fn place(&mut self, size: Vec2, dt: f32, boxes: &[TrackedBox]) -> Result<Option<&[BoxLabel]>, Error> {
        self.delayed.place(dt, |input| {
            input.size = size;
            boxes.clone_into(&mut input.boxes);
            input.obstacles.clone_from(&self.obstacles);
        })
    }

    /// Places the oldest frame, if that has waited long enough. After [`place`](Self::place), call it until it gives
    /// none: a pause or a drop in the frame rate makes several frames due at once.
    pub fn next_due(&mut self) -> Option<&[BoxLabel]> {
        self.delayed.next_due()
    }

    /// Places the oldest frame now. At the end, or before a cut, call it until it gives none.
    pub fn flush(&mut self) -> Option<&[BoxLabel]> {
        self.delayed.flush()
    }

    /// How many frames it has yet to give back.
    pub fn waiting(&self) -> usize {
        self.delayed.waiting()
    }

    /// As [`TrackPlacer::set_obstacles`], for the frames that it takes in from now on.
    pub fn set_obstacles(&mut self, obstacles: &[Rect]) {
        obstacles.clone_into(&mut self.obstacles);
    }

    /// As [`TrackPlacer::set_preferred`].
    pub fn set_preferred(&mut self, side: Side) {
        self.delayed.scout.set_preferred(side);
        self.delayed.placer.set_preferred(side);
    }

    /// As [`TrackPlacer::set_saliency`], for the frames that it gives back from now on.
    pub fn set_saliency(&mut self, map: Option<SaliencyMap>) {
        self.delayed.placer.set_saliency(map);
    }

    /// As [`TrackPlacer::limit_searches`].
    pub fn limit_searches(&mut self, limit: Option<NonZeroUsize>) {
        self.delayed.placer.limit_searches(limit);
    }

    /// Forgets all labels, and the frames that wait.
    pub fn reset(&mut self) {
        self.delayed.reset();
    }

    /// The labels of the frame that it gave back last.
    pub fn labels(&self) -> &[BoxLabel] {
        self.delayed.placer.labels()
    }

    /// Its method.
    pub fn method(&self) -> &Method {
        self.delayed.placer.method()
    }

    /// That frame in full, for this workspace's other crates.
    #[doc(hidden)]
    pub fn tracks(&self) -> &Tracks {
        self.delayed.placer.tracks()
    }
}

impl Resumable for DelayedTrackPlacer {
    fn visit_state<V: StateVisitor>(&mut self, visitor: &mut V) -> Result<(), V::Error> {
        self.delayed.visit_state(visitor)?;
        visitor.visit(&mut self.obstacles)
    }
}
