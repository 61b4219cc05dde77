use super::lane::uses_saliency;
use super::{Footage, LabelStyle, PlacedFrame};
use crate::video::Container;
use crate::{Encoder, Encoding, Error, Video, VideoFormat};
use label_data::{BoxTrace, RecordsFormat};
use label_place::DelayedTrackPlacer;
use label_view::{Overlay, Painter};
use std::path::Path;

/// Labels have settled after this many seconds, which is when a still is taken unless its frame is given.
const STILL_SECONDS: f32 = 2.0;

/// What labelled footage is written as.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Output {
    /// The whole video, with its sound.
    Mp4,
    /// The start of the video.
    Gif {
        /// Its greatest length.
        seconds: f32,
    },
    /// One frame, as a PNG.
    Still {
        /// The input's number for it; by default, the frame after two seconds.
        frame: Option<i64>,
    },
    /// Each label's place in each frame, and no pixels.
    Trace(RecordsFormat),
    /// The whole video, with its sound, in any format and quality. The path `-` is standard output.
    Video(Encoding),
}

/// What [`Footage::write`] did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    /// How many of the video's frames the file holds.
    pub frames: u64,
    /// As [`Playback::warnings`](super::Playback::warnings), and the sound that is left out.
    pub warnings: Vec<String>,
}

impl Footage {
    /// Places the labels and writes them to `path`, which appears only when it is whole. `progress` is told
    /// the share of the video that is done, if the video says how long it is.
    pub fn write(
        &self,
        path: &Path,
        output: Output,
        placer: &mut DelayedTrackPlacer,
        style: &LabelStyle,
        mut progress: impl FnMut(f32),
    ) -> Result<Written, Error> {
        let overlay = Overlay { font: style.font.clone(), bare: uses_saliency(placer) };
        let known = self.dataset().into_iter().flat_map(label_data::Dataset::identities_ever);
        let painter = Painter::new(overlay, &style.look, known);
        let mut writer = Writer::create(path, output, &self.video, painter)?;
        let mut playback = self.play(std::slice::from_mut(placer), style)?;
        if let Output::Trace(_) = output {
            playback.drop_pixels();
        }
        let is_still = matches!(output, Output::Still { .. });
        let mut seen = 0;
        let mut written = 0;
        while let Some(frame) = playback.advance()? {
            seen += 1;
            let is_last = output.ends_at(&self.video, seen, frame.number);
            if is_last || !is_still {
                writer.write(frame)?;
                written += 1;
            } else {
                writer.skip(&frame);
            }
            if is_last {
                break;
            }
            if let Some(share) = playback.progress() {
                progress(share);
            }
        }
        if written == 0 {
            return Err(Error::TooShort { frames: seen });
        }
        let warnings = [playback.warnings(), writer.warnings()].concat();
        writer.finish()?;
        playback.finish()?;
        Ok(Written { frames: written, warnings })
    }
}

impl Output {
    /// Whether it needs no more than the first `seen` frames, of which the last has the input's `number`.
    fn ends_at(self, video: &Video, seen: u64, number: i64) -> bool {
        let frames_in = |seconds: f32| (seconds * video.rate()) as u64;
        match self {
            Self::Mp4 | Self::Video(_) | Self::Trace(_) => false,
            Self::Gif { seconds } => seen >= frames_in(seconds),
            Self::Still { frame: Some(frame) } => number == frame,
            Self::Still { frame: None } => seen >= frames_in(STILL_SECONDS).min(video.length().unwrap_or(1)),
        }
    }
}

enum Writer {
    Pixels(Box<Encoder>, Box<Painter>),
    Trace(Box<BoxTrace>),
}

impl Writer {
    fn create(path: &Path, output: Output, video: &Video, painter: Painter) -> Result<Self, Error> {
        let container = match output {
            Output::Trace(format) => return Ok(Self::Trace(Box::new(BoxTrace::create(path, format)?))),
            Output::Mp4 => Container::Video(Encoding::new(VideoFormat::Mp4)),
            Output::Video(encoding) => Container::Video(encoding),
            Output::Gif { .. } => Container::Gif,
            Output::Still { .. } => Container::Png,
        };
        Ok(Self::Pixels(Box::new(Encoder::start(path, container, video)?), Box::new(painter)))
    }

    fn write(&mut self, frame: PlacedFrame) -> Result<(), Error> {
        match self {
            Self::Trace(trace) => frame.record(trace),
            Self::Pixels(encoder, painter) => {
                let PlacedFrame { mut image, time, identities, placed, .. } = frame;
                painter.draw(&mut image.pixels, image.width, &placed[0].labels, |id| &identities[&id])?;
                encoder.write_at(&image, time)
            }
        }
    }

    fn warnings(&self) -> Vec<String> {
        match self {
            Self::Trace(_) => Vec::new(),
            Self::Pixels(encoder, ..) => encoder.warnings(),
        }
    }

    fn skip(&mut self, frame: &PlacedFrame) {
        if let Self::Pixels(_, painter) = self {
            painter.skip(&frame.placed[0].labels, |id| &frame.identities[&id]);
        }
    }

    fn finish(self) -> Result<(), Error> {
        match self {
            Self::Trace(trace) => Ok(trace.finish()?),
            Self::Pixels(encoder, _) => encoder.finish(),
        }
    }
}
