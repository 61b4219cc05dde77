//! The flags that name a video and its objects.

use super::{Product, ReadingFlags, effects, need};
use crate::failure::wrong_call;
use crate::inputs::{announce_download, warn};
use crate::interrupt::on_interrupt;
use crate::output::extension;
use label_data::{Reading, Source, Store};
use label_vision::{Feed, Footage, ObjectSource, TrackFile, Video};
use std::path::{Path, PathBuf};

const USUAL_CONFIDENCE: f32 = 0.25;

#[derive(clap::Args)]
#[command(next_help_heading = "Video")]
pub struct VideoFlags {
    /// The track file of a video that is the input
    #[arg(long, value_name = "FILE")]
    pub tracks: Option<String>,
    /// The video, or folder of images, of a track file that is the input
    #[arg(long, value_name = "PATH", conflicts_with = "tracks")]
    pub video: Option<String>,
    /// The number that the track file gives to the video's first frame [default: 1 for MOTChallenge and YOLO, else 0]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    first_frame: Option<i32>,
    /// A YOLO or DETR model that finds the objects [default: a motion detector, for still cameras]
    #[arg(long, value_name = "FILE.onnx", conflicts_with_all = ["tracks", "video"])]
    model: Option<PathBuf>,
    /// Saves the boxes that are found, as a CSV file that --tracks reads
    #[arg(long, value_name = "FILE.csv", conflicts_with_all = ["tracks", "video"])]
    pub save_tracks: Option<PathBuf>,
    /// A saliency ONNX model, or a video or folder of grey maps [default: colour contrast]
    #[arg(long, value_name = "PATH")]
    saliency: Option<PathBuf>,
}

effects!(VideoFlags: |_, call| {
    tracks | video | model => Always,
    save_tracks => When(call.video().and(need(call.input.data.is_empty(), "the video has a track file"))),
    first_frame => When(call.video().and(call.file())),
    saliency => {
        // `evaluate` counts how much of it each method hides.
        let is_seen = call.runs("saliency") || call.product == Product::Figures;
        When(call.video().and(need(is_seen, "only the method `saliency` looks at it")))
    },
});

impl VideoFlags {
    /// The footage that `input` and these flags name, if they name any. Of a track file, it takes `scene` or
    /// else the first.
    pub fn open(
        &self,
        input: &str,
        reading: &ReadingFlags,
        scene: Option<&String>,
    ) -> anyhow::Result<Option<Footage>> {
        let Some((video, tracks)) = self.video_and_tracks(input) else { return Ok(None) };
        let objects = match (tracks, &self.model) {
            (Some(tracks), _) => {
                let mut file = TrackFile::new(tracks);
                file.reading = reading.over(Reading::default())?;
                file.labelling = reading.labelling();
                file.scene = scene.cloned();
                file.first_frame = self.first_frame;
                announce_download(tracks, &Store::from_environment());
                ObjectSource::Tracks(file)
            }
            (None, Some(model)) => ObjectSource::Yolo {
                model: model.clone(),
                confidence: reading.confidence.unwrap_or(USUAL_CONFIDENCE),
            },
            (None, None) => ObjectSource::Motion,
        };
        let mut footage = match Feed::named(video) {
            Some(feed) => Footage::open_feed(&feed, reading.fps, objects)?,
            None => Footage::open(video.as_ref(), reading.fps, objects)?,
        };
        stop_on_interrupt(footage.video())?;
        footage = footage.with_labelling(reading.labelling());
        if let Some(path) = self.save_tracks.as_ref().filter(|_| tracks.is_none()) {
            check_saved_tracks(path)?;
            footage = footage.with_saved_tracks(path);
        }
        if let Some(saliency) = &self.saliency {
            footage = footage.with_saliency(saliency);
        }
        warn(footage.warnings());
        Ok(Some(footage))
    }

    /// Whether they name a video, or say where its objects come from.
    pub fn are_for_video(&self) -> bool {
        self.tracks.is_some() || self.model.is_some() || self.video.is_some()
    }

    /// The video that is named, and its track file if it has one.
    fn video_and_tracks<'a>(&'a self, input: &'a str) -> Option<(&'a str, Option<&'a str>)> {
        let path = Path::new(input);
        if let Some(video) = &self.video {
            Some((video, Some(input)))
        } else if self.tracks.is_some() || self.model.is_some() {
            Some((input, self.tracks.as_deref()))
        } else if Feed::named(input).is_some() && !["-", "/dev/stdin"].contains(&input) {
            // Bare standard input holds boxes.
            Some((input, None))
        } else if Video::is_one(path)
            && Source::files_of_points(path).is_empty()
            && !Source::holds_yolo_labels(path)
        {
            let is_sequence = path.join("gt/gt.txt").is_file();
            Some((input, is_sequence.then_some(input)))
        } else {
            None
        }
    }
}

/// No video or model has such a name, so none is overwritten.
fn check_saved_tracks(path: &Path) -> anyhow::Result<()> {
    if ["csv", "txt"].contains(&extension(path).as_str()) {
        Ok(())
    } else {
        Err(wrong_call(format!("{}: saved tracks must end in .csv or .txt", path.display())))
    }
}

/// Ctrl-C ends a feed with what was done kept, and leaves no part of a file's output. A second one ends all.
fn stop_on_interrupt(video: &Video) -> anyhow::Result<()> {
    let video = video.clone();
    let mut is_first = true;
    on_interrupt(move || {
        if !std::mem::take(&mut is_first) {
            std::process::exit(130);
        }
        video.stop();
    })
}
