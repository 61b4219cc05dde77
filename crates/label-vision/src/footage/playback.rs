use super::Footage;
use crate::{Error, Frames, Image, Objects, Saliency, Steadier};
use glam::Vec2;
use label_data::{BoxTrace, Identity};
use label_place::{BoxLabel, Coherence, Method, SaliencyMap, TrackPlacer, TrackedBox};
use label_view::{Font, label_size_for_frame};
use std::time::{Duration, Instant};

/// How labels are measured and drawn. By default, each is as large as its text in the built-in font.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LabelStyle {
    /// The font of their text.
    pub font: Font,
    /// One size in pixels for all that have none of their own.
    pub size: Option<Vec2>,
}

impl LabelStyle {
    /// Labels in `font`, of one `size` or else as large as their text.
    pub fn new(font: Font, size: Option<Vec2>) -> Self {
        Self { font, size }
    }

    fn size_of(&self, identity: &Identity, frame: Vec2) -> Vec2 {
        self.size.unwrap_or_else(|| self.font.label_of(identity, label_size_for_frame(frame)))
    }
}

/// Footage that is being placed, a frame at a time.
pub struct Playback<'a> {
    footage: &'a Footage,
    placers: &'a mut [TrackPlacer],
    style: &'a LabelStyle,
    frames: Frames,
    objects: Objects<'a>,
    saliency: Option<Saliency>,
    steadier: Option<Steadier>,
    frames_read: u64,
    ended: bool,
}

/// One frame, as each placer placed it.
#[non_exhaustive]
pub struct PlacedFrame<'a> {
    /// The input's number for it.
    pub number: i64,
    /// Its pixels, which may be drawn on.
    pub image: &'a mut Image,
    /// What each label's object is called.
    pub objects: &'a Objects<'a>,
    /// Its saliency, if a placer needs that.
    pub saliency: Option<SaliencyMap>,
    /// In the order of the placers.
    pub placed: Vec<PlacedLabels>,
    scene: &'a str,
}

/// One placer's labels in one frame.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PlacedLabels {
    /// One for each box.
    pub labels: Vec<BoxLabel>,
    /// The time that placing took, without decoding, detection, saliency and optical flow.
    pub placing: Duration,
}

impl Footage {
    /// Starts to place every frame with each of `placers`, which should be new or reset.
    pub fn play<'a>(
        &'a self,
        placers: &'a mut [TrackPlacer],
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
        placers: &'a mut [TrackPlacer],
        style: &'a LabelStyle,
        saliency: Option<Saliency>,
    ) -> Result<Self, Error> {
        Ok(Self {
            objects: footage.objects()?,
            frames: footage.video.frames()?,
            steadier: placers.iter().any(uses_flow).then(Steadier::default),
            footage,
            placers,
            style,
            saliency,
            frames_read: 0,
            ended: false,
        })
    }

    /// The next frame with its labels; none after the last.
    pub fn advance(&mut self) -> Result<Option<PlacedFrame<'_>>, Error> {
        let Some(image) = self.frames.advance()? else {
            self.ended = true;
            return Ok(None);
        };
        let index = self.frames_read;
        self.frames_read += 1;

        let size = self.footage.video.size();
        let boxes = self.objects.boxes(index, image, |identity| self.style.size_of(identity, size))?;
        let saliency = self.saliency.as_mut().map(|source| source.of(image)).transpose()?;
        let mut steadied = boxes.clone();
        if let Some(steadier) = &mut self.steadier {
            steadier.steady(image, &mut steadied);
        }
        let dt = 1.0 / self.footage.video.rate();
        let input = PlacerInput { size, dt, boxes, steadied, saliency };
        let placed = self.placers.iter_mut().map(|placer| input.place(placer)).collect::<Result<_, _>>()?;
        Ok(Some(PlacedFrame {
            number: self.objects.frame_number(index),
            image,
            objects: &self.objects,
            saliency: input.saliency,
            placed,
            scene: self.footage.scene().map_or("0", |scene| &scene.name),
        }))
    }

    /// The share of the video that has been read, if it says how long it is.
    pub fn progress(&self) -> Option<f32> {
        Some(self.frames_read as f32 / self.footage.video.length()? as f32)
    }

    /// What was found amiss in playing: once the video has ended, that its tracks go on.
    pub fn warnings(&self) -> Vec<String> {
        let Some(scene) = self.footage.scene() else { return Vec::new() };
        let last = scene.first_frame + scene.frames() as i64 - 1;
        let frames = self.frames_read;
        if self.ended && last >= self.objects.frame_number(frames) {
            vec![format!("the tracks go on to frame {last}, but the video has {frames} frames")]
        } else {
            Vec::new()
        }
    }
}

impl PlacedFrame<'_> {
    /// Adds the first placer's labels to `trace`.
    pub fn record(&self, trace: &mut BoxTrace) -> Result<(), Error> {
        let Some(first) = self.placed.first() else { return Ok(()) };
        for label in &first.labels {
            trace.record(self.scene, self.number, self.objects.identity(label.id), label)?;
        }
        Ok(())
    }
}

/// All that any placer is told of one frame.
struct PlacerInput {
    size: Vec2,
    dt: f32,
    boxes: Vec<TrackedBox>,
    /// The same boxes, where optical flow has them.
    steadied: Vec<TrackedBox>,
    saliency: Option<SaliencyMap>,
}

impl PlacerInput {
    fn place(&self, placer: &mut TrackPlacer) -> Result<PlacedLabels, Error> {
        placer.set_saliency(if uses_saliency(placer) { self.saliency.clone() } else { None });
        let boxes = if uses_flow(placer) { &self.steadied } else { &self.boxes };
        let start = Instant::now();
        let mut labels = placer.place(self.size, self.dt, boxes)?.to_vec();
        let placing = start.elapsed();
        // Labels are drawn and measured against the true boxes, not the steadied ones.
        for (label, tracked) in labels.iter_mut().zip(&self.boxes) {
            label.object = tracked.rect;
        }
        Ok(PlacedLabels { labels, placing })
    }
}

pub(super) fn uses_saliency(placer: &TrackPlacer) -> bool {
    matches!(placer.method(), Method::Saliency(_))
}

fn uses_flow(placer: &TrackPlacer) -> bool {
    matches!(placer.method(), Method::Saliency(overlays) if overlays.coherence == Coherence::Flow)
}
