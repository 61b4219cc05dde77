use super::lane::{Lane, PlacerInput, uses_flow, uses_saliency};
use super::{Footage, LabelStyle};
use crate::{Error, Frames, Image, Objects, Saliency, Steadier};
use label_data::{BoxTrace, Identity};
use label_place::{BoxLabel, DelayedTrackPlacer, SaliencyMap, TrackedBox};
use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

/// Footage that is being placed, a frame at a time. It holds only the frames of its placers' longest delay.
pub struct Playback<'a> {
    footage: &'a Footage,
    lanes: Vec<Lane<'a>>,
    style: &'a LabelStyle,
    frames: Frames,
    objects: Objects<'a>,
    saliency: Option<Saliency>,
    steadier: Option<Steadier>,
    /// The frames that some placer has yet to answer, oldest first.
    waiting: VecDeque<PlacedFrame<'a>>,
    keeps_pixels: bool,
    first_time: Option<f64>,
    frames_read: u64,
    ended: bool,
}

/// One frame, as each placer placed it.
#[non_exhaustive]
pub struct PlacedFrame<'a> {
    /// The input's number for it.
    pub number: i64,
    /// When it is shown, as [`Frames::time`] says.
    pub time: f64,
    /// The seconds since the frame before.
    pub dt: f32,
    /// Its pixels.
    pub image: Image,
    /// What each label's object is called in this frame, by id.
    pub identities: BTreeMap<u64, Identity>,
    /// Its saliency, if a placer needs that.
    pub saliency: Option<SaliencyMap>,
    /// In the order of the placers.
    pub placed: Vec<PlacedLabels>,
    boxes: Vec<TrackedBox>,
    scene: &'a str,
}

/// One placer's labels in one frame.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PlacedLabels {
    /// As the placer gave them.
    pub labels: Vec<BoxLabel>,
    /// The time that placing took, without decoding, detection, saliency and optical flow.
    pub placing: Duration,
}

impl Footage {
    /// Starts to place every frame with each of `placers`, which should be new or reset.
    pub fn play<'a>(
        &'a self,
        placers: &'a mut [DelayedTrackPlacer],
        style: &'a LabelStyle,
    ) -> Result<Playback<'a>, Error> {
        let saliency = placers.iter().any(uses_saliency).then(|| self.open_saliency()).transpose()?;
        Playback::new(self, placers, style, saliency)
    }

    pub(super) fn open_saliency(&self) -> Result<Saliency, Error> {
        Saliency::open(self.saliency.as_deref())
    }
}

impl<'a> Playback<'a> {
    pub(super) fn new(
        footage: &'a Footage,
        placers: &'a mut [DelayedTrackPlacer],
        style: &'a LabelStyle,
        saliency: Option<Saliency>,
    ) -> Result<Self, Error> {
        Ok(Self {
            objects: footage.objects()?,
            frames: footage.video.frames()?,
            steadier: placers.iter().any(uses_flow).then(Steadier::default),
            lanes: placers.iter_mut().map(Lane::new).collect(),
            footage,
            style,
            saliency,
            waiting: VecDeque::new(),
            keeps_pixels: true,
            first_time: None,
            frames_read: 0,
            ended: false,
        })
    }

    /// Leaves the frames' images empty, which saves the memory that they take while they wait.
    pub fn drop_pixels(&mut self) {
        self.keeps_pixels = false;
    }

    /// The next frame with its labels; none after the last.
    pub fn advance(&mut self) -> Result<Option<PlacedFrame<'a>>, Error> {
        while !self.ended && (self.waiting.is_empty() || !self.lanes.iter().all(Lane::has_answer)) {
            self.read_frame()?;
        }
        if self.ended {
            self.lanes.iter_mut().for_each(Lane::flush);
        }
        let Some(mut frame) = self.waiting.pop_front() else { return Ok(None) };
        frame.placed = self.lanes.iter_mut().filter_map(|lane| lane.take(&frame.boxes)).collect();
        Ok(Some(frame))
    }

    /// Tells the placers of one more frame.
    fn read_frame(&mut self) -> Result<(), Error> {
        let time_before = self.frames.time();
        let Some(image) = self.frames.advance()?.map(std::mem::take) else {
            self.ended = true;
            return Ok(());
        };
        let time = self.frames.time();
        let is_first = self.frames_read == 0;
        let mut frame = PlacedFrame {
            number: self.frame_number(self.frames_read),
            time,
            dt: if is_first { 1.0 / self.footage.video.rate() } else { (time - time_before) as f32 },
            saliency: self.saliency.as_mut().map(|source| source.of(&image)).transpose()?,
            image,
            identities: BTreeMap::new(),
            placed: Vec::new(),
            boxes: Vec::new(),
            scene: self.footage.tracks().map_or("0", |tracks| &tracks.scene().name),
        };
        self.find_objects(&mut frame)?;
        self.feed_placers(&frame)?;
        if !self.keeps_pixels {
            frame.image = Image::default();
        }
        self.waiting.push_back(frame);
        self.frames_read += 1;
        Ok(())
    }

    /// Gives `frame` its boxes and their identities, with each label sized for the text that it has now.
    fn find_objects(&mut self, frame: &mut PlacedFrame) -> Result<(), Error> {
        let tracks = self.footage.tracks();
        let elapsed = frame.time - *self.first_time.get_or_insert(frame.time);
        let number = tracks.and_then(|tracks| tracks.frame_by_time(elapsed)).unwrap_or(frame.number);
        let Ok(index) = u64::try_from(number - self.objects.frame_number(0)) else { return Ok(()) };
        frame.boxes = self.objects.boxes(index, &frame.image, |_| glam::Vec2::ZERO)?;
        for tracked in &mut frame.boxes {
            let identity = match tracks {
                Some(tracks) => tracks.dataset.identity_at(tracked.id, number),
                None => self.objects.identity(tracked.id),
            };
            tracked.label_size = self.style.size_of(identity, self.footage.video.size());
            frame.identities.insert(tracked.id, identity.clone());
        }
        Ok(())
    }

    fn feed_placers(&mut self, frame: &PlacedFrame) -> Result<(), Error> {
        let mut steadied = frame.boxes.clone();
        if let Some(steadier) = &mut self.steadier {
            steadier.steady(&frame.image, &mut steadied);
        }
        let input = PlacerInput {
            size: self.footage.video.size(),
            dt: frame.dt,
            boxes: &frame.boxes,
            steadied: &steadied,
            saliency: frame.saliency.as_ref(),
        };
        self.lanes.iter_mut().try_for_each(|lane| lane.feed(&input))
    }

    fn frame_number(&self, index: u64) -> i64 {
        let stated = self.footage.tracks().and_then(|tracks| tracks.first_frame);
        stated.unwrap_or(self.objects.frame_number(0)) + index as i64
    }

    /// The share of the video that has been given, if it says how long it is.
    pub fn progress(&self) -> Option<f32> {
        let given = self.frames_read - self.waiting.len() as u64;
        Some(given as f32 / self.footage.video.length()? as f32)
    }

    /// Puts the [saved tracks](Footage::with_saved_tracks) in their place, with the frames that were read.
    pub fn finish(&mut self) -> Result<(), Error> {
        self.objects.finish()
    }

    /// What was found amiss in playing, as that the video was cut short, or that its tracks go on.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = [self.frames.warnings(), self.objects.warnings()].concat();
        let frames = self.frames_read;
        let is_whole = self.ended || self.footage.video.length() == Some(frames);
        if self.footage.saved_tracks.is_some() && !is_whole {
            warnings.push(format!("the saved tracks end with frame {frames}, as the output needed no more"));
        }
        if let Some(last) = self.footage.tracks().map(|tracks| tracks.last_frame())
            && self.ended
            && last >= self.frame_number(frames)
        {
            warnings.push(format!("the tracks go on to frame {last}, but the video has {frames} frames"));
        }
        warnings
    }
}

impl PlacedFrame<'_> {
    /// Adds the first placer's labels to `trace`.
    pub fn record(&self, trace: &mut BoxTrace) -> Result<(), Error> {
        let Some(first) = self.placed.first() else { return Ok(()) };
        for label in &first.labels {
            trace.record(self.scene, self.number, &self.identities[&label.id], label)?;
        }
        Ok(())
    }
}
