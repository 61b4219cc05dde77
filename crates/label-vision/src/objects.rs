use crate::tracking::Tracking;
use crate::{Error, Image, MotionDetector, Video, Yolo};
use glam::Vec2;
use label_data::{Dataset, Identity};
use label_env::{Playhead, Rect, Scene, TrackedBox};

/// Something that a detector found.
#[derive(Clone, Debug, PartialEq)]
pub struct Detection {
    /// Its box, in the frame's pixels.
    pub rect: Rect,
    /// What it is; empty if that is not known.
    pub class: String,
}

/// What finds objects in frames.
pub enum Detector {
    /// The user's model.
    Yolo(Box<Yolo>),
    /// Motion before a still camera.
    Motion(MotionDetector),
}

/// The objects in each frame of a video, from a track file or from a detector and a tracker.
pub struct Objects<'a> {
    source: Source<'a>,
    rate: f64,
    /// The input's number for the video's first frame.
    first_frame: i64,
}

enum Source<'a> {
    File { dataset: &'a Dataset, playhead: Playhead<'a>, scene_start: i64 },
    Detected(Box<Tracking>),
}

impl<'a> Objects<'a> {
    /// From the first scene of `dataset`, which was read with the video's size. MOTChallenge and YOLO number a
    /// video's first frame 1, and any other form 0.
    pub fn from_file(dataset: &'a Dataset, video: &Video) -> Result<Self, Error> {
        let (Some(scene), Some(_)) = (dataset.scenes.first(), dataset.frame) else {
            return Err(Error::file(dataset.name.as_ref(), "it holds no boxes on a screen"));
        };
        check_fit(dataset, scene, video.size())?;
        let first_frame = i64::from(dataset.form.counts_from_one()).min(scene.first_frame);
        Ok(Self {
            source: Source::File { dataset, playhead: scene.playhead(), scene_start: scene.first_frame },
            rate: video.rate().into(),
            first_frame,
        })
    }

    /// From what `detector` finds.
    pub fn detected(detector: Detector, video: &Video) -> Self {
        Self::tracked(Tracking::new(detector), video)
    }

    pub(crate) fn tracked(tracking: Tracking, video: &Video) -> Self {
        Self { source: Source::Detected(Box::new(tracking)), rate: video.rate().into(), first_frame: 1 }
    }

    /// What the detector assumed, or found amiss.
    pub(crate) fn warnings(&self) -> Vec<String> {
        match &self.source {
            Source::File { .. } => Vec::new(),
            Source::Detected(tracking) => tracking.warnings(),
        }
    }

    /// Ends the file that a detector's tracks are saved in, if there is one.
    pub(crate) fn finish(&mut self) -> Result<(), Error> {
        match &mut self.source {
            Source::File { .. } => Ok(()),
            Source::Detected(tracking) => tracking.finish(),
        }
    }

    /// The input's number for the video's frame `index`.
    pub fn frame_number(&self, index: u64) -> i64 {
        self.first_frame + index as i64
    }

    /// The boxes of the video's frame `index`, which is `image`. Frames must come in order. `label_size`
    /// measures a label that has no size of its own.
    pub fn boxes(
        &mut self,
        index: u64,
        image: &Image,
        label_size: impl Fn(&Identity) -> Vec2,
    ) -> Result<Vec<TrackedBox>, Error> {
        let number = self.frame_number(index);
        match &mut self.source {
            Source::File { dataset, playhead, scene_start } => {
                let Ok(frame) = usize::try_from(number - *scene_start) else { return Ok(Vec::new()) };
                let boxes = playhead.at(frame).iter().filter_map(|track| {
                    let identity = &dataset.identities[track.id as usize];
                    track.tracked(frame as f32, label_size(identity))
                });
                Ok(boxes.collect())
            }
            Source::Detected(tracking) => tracking.boxes(index, self.rate, image, label_size),
        }
    }

    /// What the object `id` of the last frame is called.
    ///
    /// # Panics
    /// If that frame had no such object.
    pub fn identity(&self, id: u64) -> &Identity {
        match &self.source {
            Source::File { dataset, .. } => &dataset.identities[id as usize],
            Source::Detected(tracking) => tracking.identity(id),
        }
    }
}

/// Refuses boxes that belong to a frame of another `size`, or are given as shares of it.
fn check_fit(dataset: &Dataset, scene: &Scene, size: Vec2) -> Result<(), Error> {
    let centres = scene.tracks.iter().flat_map(|track| &track.positions);
    let furthest = centres.fold(Vec2::ZERO, |furthest, centre| furthest.max(*centre));
    let fits = dataset.frame == Some(size) && dataset.doubts().is_none() && furthest.max_element() > 1.0;
    if fits || scene.tracks.is_empty() {
        return Ok(());
    }
    let span = dataset.frame.filter(|frame| *frame != size).unwrap_or(furthest.ceil());
    let cause = format!(
        "its boxes do not fit the video: they span {}x{}, and the video is {}x{}",
        span.x, span.y, size.x, size.y
    );
    Err(Error::file(dataset.name.as_ref(), cause))
}
