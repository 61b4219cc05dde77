//! A video with the objects in it: opened here, placed in `playback`, and used in `write` and `measure`.

mod lane;
mod measure;
mod playback;
mod style;
mod track_file;
mod write;

pub use measure::{Evaluation, Measurement};
pub use playback::{PlacedFrame, PlacedLabels, Playback};
pub use style::LabelStyle;
pub use track_file::TrackFile;
pub use write::{Output, Written};

use crate::tracking::Tracking;
use crate::video::Origin;
use crate::{Detector, Error, Feed, MotionDetector, Objects, Video, Yolo};
use label_data::Labelling;
use std::path::{Path, PathBuf};
use track_file::Tracks;

/// Where a video's objects come from.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "a box would change a released type")]
pub enum ObjectSource {
    /// Boxes that were tracked before.
    Tracks(TrackFile),
    /// A detector, of any kind that [`Yolo`] opens.
    Yolo {
        /// Its ONNX file.
        model: PathBuf,
        /// The least score of a detection.
        confidence: f32,
    },
    /// What moves before a still camera.
    Motion,
}

/// An [`ObjectSource`] whose track file has been read.
#[derive(Clone, Debug)]
enum LoadedSource {
    Tracks(Box<Tracks>),
    Yolo { model: PathBuf, confidence: f32 },
    Motion,
}

/// A video, with the sources of its objects and its saliency. A file can be played any number of times.
#[derive(Clone, Debug)]
pub struct Footage {
    video: Video,
    objects: LoadedSource,
    saliency: Option<PathBuf>,
    labelling: Labelling,
    saved_tracks: Option<PathBuf>,
}

impl Footage {
    /// Opens a video, an image or a folder of images. `rate` replaces its own frames a second.
    ///
    /// A track file is read now, and must fit the video. Models are loaded when it is played.
    pub fn open(path: &Path, rate: Option<f32>, objects: ObjectSource) -> Result<Self, Error> {
        Self::open_origin(Origin::Path(path), rate, objects)
    }

    /// The same for a feed, whose first frame it waits for. It can be played once.
    pub fn open_feed(feed: &Feed, rate: Option<f32>, objects: ObjectSource) -> Result<Self, Error> {
        Self::open_origin(Origin::Feed(feed), rate, objects)
    }

    fn open_origin(origin: Origin, rate: Option<f32>, objects: ObjectSource) -> Result<Self, Error> {
        let (video, objects) = match objects {
            ObjectSource::Tracks(file) => {
                let (video, tracks) = file.open_with_video(origin, rate)?;
                (video, LoadedSource::Tracks(Box::new(tracks)))
            }
            ObjectSource::Yolo { model, confidence } => {
                (origin.open(rate)?, LoadedSource::Yolo { model, confidence })
            }
            ObjectSource::Motion => (origin.open(rate)?, LoadedSource::Motion),
        };
        Ok(Self { video, objects, saliency: None, labelling: Labelling::default(), saved_tracks: None })
    }

    /// Takes saliency from an ONNX model, or from a video or folder of grey maps, not from colour contrast.
    #[must_use]
    pub fn with_saliency(self, path: impl Into<PathBuf>) -> Self {
        Self { saliency: Some(path.into()), ..self }
    }

    /// Chooses the texts, the teams and the classes of a detector's objects, whose least score is its
    /// [`ObjectSource`]'s. A track file has [its own](TrackFile::labelling).
    #[must_use]
    pub fn with_labelling(self, labelling: Labelling) -> Self {
        Self { labelling, ..self }
    }

    /// Saves a detector's boxes as a track file, when a playback is [finished](Playback::finish).
    #[must_use]
    pub fn with_saved_tracks(self, path: impl Into<PathBuf>) -> Self {
        Self { saved_tracks: Some(path.into()), ..self }
    }

    /// Its pixels.
    pub fn video(&self) -> &Video {
        &self.video
    }

    /// What is changed in the video, and what was assumed or left out of the track file.
    pub fn warnings(&self) -> Vec<String> {
        let of_tracks = self.tracks().map_or(&[][..], |tracks| &tracks.dataset.warnings);
        [&self.video.warnings(), of_tracks].concat()
    }

    /// The labels' texts in the track file. A detector's are not known in advance.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.tracks().into_iter().flat_map(|tracks| tracks.dataset.texts())
    }

    /// What its track file holds, if it has one.
    pub fn dataset(&self) -> Option<&label_data::Dataset> {
        self.tracks().map(|tracks| &tracks.dataset)
    }

    fn tracks(&self) -> Option<&Tracks> {
        match &self.objects {
            LoadedSource::Tracks(tracks) => Some(tracks),
            LoadedSource::Yolo { .. } | LoadedSource::Motion => None,
        }
    }

    /// The objects, from the first frame on.
    fn objects(&self) -> Result<Objects<'_>, Error> {
        let detector = match &self.objects {
            LoadedSource::Tracks(tracks) => return Objects::from_file(&tracks.dataset, &self.video),
            LoadedSource::Yolo { model, confidence } => {
                Detector::Yolo(Box::new(Yolo::open(model, *confidence)?))
            }
            LoadedSource::Motion => Detector::Motion(MotionDetector::default()),
        };
        let mut tracking = Tracking::new(detector);
        tracking.set_labelling(&self.labelling)?;
        if let Some(path) = &self.saved_tracks {
            tracking.save_to(path)?;
        }
        Ok(Objects::tracked(tracking, &self.video))
    }
}
