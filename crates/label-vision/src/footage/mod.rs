//! A video with the objects in it: opened here, placed in `playback`, and used in `write` and `measure`.

mod measure;
mod playback;
mod track_file;
mod write;

pub use measure::{Evaluation, Measurement};
pub use playback::{LabelStyle, PlacedFrame, PlacedLabels, Playback};
pub use track_file::TrackFile;
pub use write::{Output, Written};

use crate::{Detector, Error, MotionDetector, Objects, Video, Yolo};
use label_data::{Dataset, Identity};
use label_env::Scene;
use std::path::{Path, PathBuf};

/// Where a video's objects come from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ObjectSource {
    /// Boxes that were tracked before.
    Tracks(TrackFile),
    /// A YOLO detector.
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
    /// With exactly one scene.
    Tracks(Box<Dataset>),
    Yolo {
        model: PathBuf,
        confidence: f32,
    },
    Motion,
}

/// A video, with the sources of its objects and its saliency. It can be played any number of times.
#[derive(Clone, Debug)]
pub struct Footage {
    video: Video,
    objects: LoadedSource,
    saliency: Option<PathBuf>,
}

impl Footage {
    /// Opens a video, an image or a folder of images. `rate` replaces its own frames a second.
    ///
    /// A track file is read now, and must fit the video. Models are loaded when it is played.
    pub fn open(path: &Path, rate: Option<f32>, objects: ObjectSource) -> Result<Self, Error> {
        let (video, objects) = match objects {
            ObjectSource::Tracks(file) => {
                let (video, dataset) = file.open_with_video(path, rate)?;
                (video, LoadedSource::Tracks(Box::new(dataset)))
            }
            ObjectSource::Yolo { model, confidence } => {
                (Video::open(path, rate)?, LoadedSource::Yolo { model, confidence })
            }
            ObjectSource::Motion => (Video::open(path, rate)?, LoadedSource::Motion),
        };
        Ok(Self { video, objects, saliency: None })
    }

    /// Takes saliency from an ONNX model, or from a video or folder of grey maps, not from colour contrast.
    #[must_use]
    pub fn with_saliency(self, path: impl Into<PathBuf>) -> Self {
        Self { saliency: Some(path.into()), ..self }
    }

    /// Its pixels.
    pub fn video(&self) -> &Video {
        &self.video
    }

    /// What was assumed or left out of the track file.
    pub fn warnings(&self) -> &[String] {
        self.dataset().map_or(&[], |dataset| &dataset.warnings)
    }

    /// The labels' texts in the track file. A detector's are not known in advance.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.dataset().into_iter().flat_map(|dataset| &dataset.identities).map(Identity::shown)
    }

    fn dataset(&self) -> Option<&Dataset> {
        match &self.objects {
            LoadedSource::Tracks(dataset) => Some(dataset),
            LoadedSource::Yolo { .. } | LoadedSource::Motion => None,
        }
    }

    fn scene(&self) -> Option<&Scene> {
        self.dataset()?.scenes.first()
    }

    /// The objects, from the first frame on.
    fn objects(&self) -> Result<Objects<'_>, Error> {
        let detector = match &self.objects {
            LoadedSource::Tracks(dataset) => return Objects::from_file(dataset, &self.video),
            LoadedSource::Yolo { model, confidence } => {
                Detector::Yolo(Box::new(Yolo::open(model, *confidence)?))
            }
            LoadedSource::Motion => Detector::Motion(MotionDetector::default()),
        };
        Ok(Objects::detected(detector, &self.video))
    }
}
