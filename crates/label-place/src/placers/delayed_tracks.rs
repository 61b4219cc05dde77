use super::queue::Queue;
use super::tracks::check_frame;
use crate::{Error, Method, SaliencyMap, TrackPlacer};
use label_env::{BoxLabel, Rect, Side, TrackedBox, Tracks, TracksConfig, Vec2};

/// A [`TrackPlacer`] that gives each frame back late, as a [`DelayedPlacer`](crate::DelayedPlacer) does.
#[derive(Clone, Debug)]
pub struct DelayedTrackPlacer {
    pub(crate) placer: TrackPlacer,
    /// Sees each frame as it comes.
    scout: Tracks,
    /// Those for the frames that come from now on.
    obstacles: Vec<Rect>,
    queue: Queue<Input>,
}

#[derive(Clone, Debug, Default)]
struct Input {
    size: Vec2,
    dt: f32,
    boxes: Vec<TrackedBox>,
    obstacles: Vec<Rect>,
}

impl DelayedTrackPlacer {
    /// A placer that has seen no frame yet. With a live method, it gives each frame back at once.
    pub fn new(method: Method, config: TracksConfig) -> Result<Self, Error> {
        Ok(Self::around(TrackPlacer::with_any_delay(method, config)?))
    }

    pub(crate) fn around(placer: TrackPlacer) -> Self {
        Self {
            scout: Tracks::new(*placer.tracks.config()),
            placer,
            obstacles: Vec::new(),
            queue: Queue::default(),
        }
    }

    /// Takes in a frame as [`TrackPlacer::place`] does, and places the oldest if that has waited long enough.
    /// An error changes nothing.
    pub fn place(&mut self, size: Vec2, dt: f32, boxes: &[TrackedBox]) -> Result<Option<&[BoxLabel]>, Error> {
        let delay = self.method().delay();
        if delay == 0.0 {
            return self.placer.place(size, dt, boxes).map(Some);
        }
        check_frame(size)?;
        self.scout.watch(size, dt, boxes)?;
        self.queue.push(&self.scout, dt, |input| {
            input.size = size;
            input.dt = dt;
            boxes.clone_into(&mut input.boxes);
            input.obstacles.clone_from(&self.obstacles);
        });
        Ok(if self.queue.is_due(delay) { self.flush() } else { None })
    }

    /// Places the oldest frame now. At the end, or before a cut, call it until it gives none.
    pub fn flush(&mut self) -> Option<&[BoxLabel]> {
        let placed = self.queue.pop(|input, recording| {
            self.placer.set_obstacles(&input.obstacles);
            self.placer.place_knowing(input.size, input.dt, &input.boxes, recording)
        });
        // The scout has taken the same frame, so there is no error.
        placed?.ok()
    }

    /// How many frames it has yet to give back.
    pub fn waiting(&self) -> usize {
        self.queue.len()
    }

    /// As [`TrackPlacer::set_obstacles`], for the frames that it takes in from now on.
    pub fn set_obstacles(&mut self, obstacles: &[Rect]) {
        obstacles.clone_into(&mut self.obstacles);
        self.placer.set_obstacles(obstacles);
    }

    /// As [`TrackPlacer::set_preferred`].
    pub fn set_preferred(&mut self, side: Side) {
        self.scout.set_preferred(side);
        self.placer.set_preferred(side);
    }

    /// As [`TrackPlacer::set_saliency`], for the frames that it gives back from now on.
    pub fn set_saliency(&mut self, map: Option<SaliencyMap>) {
        self.placer.set_saliency(map);
    }

    /// Forgets all labels, and the frames that wait.
    pub fn reset(&mut self) {
        self.placer.reset();
        self.scout.clear();
        self.queue.clear();
    }

    /// The labels of the frame that it gave back last.
    pub fn labels(&self) -> &[BoxLabel] {
        self.placer.labels()
    }

    /// Its method.
    pub fn method(&self) -> &Method {
        self.placer.method()
    }

    /// That frame in full, for this workspace's other crates.
    #[doc(hidden)]
    pub fn tracks(&self) -> &Tracks {
        self.placer.tracks()
    }
}
