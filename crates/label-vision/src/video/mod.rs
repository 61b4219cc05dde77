//! Video through `ffmpeg`. No shell is involved, and every path is given as `file:` and an absolute path,
//! so no name can be read as an option or as another protocol.

mod colour;
mod decode;
mod encode;
mod hdr;
mod matroska;
mod photos;
mod probe;
mod process;

pub use decode::Frames;
pub use encode::Encoder;

pub(crate) use encode::Container;

use crate::Error;
use colour::Colour;
use glam::Vec2;
use hdr::Hdr;
use photos::{Photo, images_in};
use probe::{Probe, Sound};
use std::path::{Path, PathBuf};
use std::sync::Arc;

const VIDEOS: [&str; 12] =
    ["mp4", "m4v", "mov", "avi", "mkv", "webm", "mpg", "mpeg", "wmv", "flv", "ts", "gif"];
const IMAGES: [&str; 5] = ["jpg", "jpeg", "png", "bmp", "webp"];
const MAX_SIDE: u64 = 16384;
const USUAL_RATE: Rate = Rate { frames: 25, seconds: 1 };

/// A video file, one image, or a folder of images.
#[derive(Clone, Debug)]
pub struct Video {
    path: PathBuf,
    /// In order; none for a video file.
    photos: Arc<[Photo]>,
    width: u32,
    height: u32,
    /// The mean, if it is uneven.
    rate: Rate,
    /// The ticks that its frames' own times count; none if frames come evenly at `rate`.
    clock: Option<Rate>,
    /// The time at which its picture or sound begins, in seconds.
    start: f64,
    frames: Option<u64>,
    /// A pixel's width and height, in proportion, if it says.
    pixel_shape: Option<[u32; 2]>,
    /// What it is written back with.
    colour: Colour,
    hdr: Option<Hdr>,
    sound: Option<Sound>,
    /// What the user's ffmpeg calls the option by which no frame is dropped or repeated.
    sync_option: &'static str,
}

/// Frames a second, as the exact fraction that ffmpeg takes.
#[derive(Clone, Copy, Debug)]
struct Rate {
    frames: u32,
    seconds: u32,
}

impl Rate {
    fn near(rate: f32) -> Self {
        Self { frames: (rate * 1000.0).round().max(1.0) as u32, seconds: 1000 }
    }

    /// The seconds from one frame to the next.
    fn step(self) -> f64 {
        f64::from(self.seconds) / f64::from(self.frames)
    }
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

impl Video {
    /// Whether `path` looks like pixels, by its extension or by the images in it.
    pub fn is_one(path: &Path) -> bool {
        VIDEOS.iter().chain(&IMAGES).any(|known| *known == extension(path)) || !images_in(path).is_empty()
    }

    /// Finds out a video's size and rate. `rate` replaces its own, and with it each frame's time; images
    /// have 25 a second otherwise.
    pub fn open(path: &Path, rate: Option<f32>) -> Result<Self, Error> {
        std::fs::metadata(path).map_err(label_data::Error::io("read", path))?;
        let video = if path.is_dir() {
            Self::of_photos(path, images_in(path))?
        } else if IMAGES.contains(&extension(path).as_str()) {
            Self::of_photos(path, vec![path.into()])?
        } else {
            Self::of_file(path)?
        };
        Ok(match rate {
            Some(rate) => Self { rate: Rate::near(rate), clock: None, ..video },
            None => video,
        })
    }

    fn of_file(path: &Path) -> Result<Self, Error> {
        let probe = Probe::file(path)?;
        let Some([width, height]) = probe.upright_size() else {
            return Err(Error::file(path, format!("it has no picture of 1 to {MAX_SIDE} pixels a side")));
        };
        Ok(Self {
            path: path.into(),
            photos: Arc::default(),
            width,
            height,
            rate: probe.rate().unwrap_or(USUAL_RATE),
            clock: probe.clock(),
            start: probe.start().unwrap_or(0.0),
            frames: probe.frames(),
            pixel_shape: probe.pixel_shape(),
            colour: probe.colour(),
            hdr: probe.hdr(),
            sound: probe.sound(),
            sync_option: probe.sync_option(),
        })
    }

    fn of_photos(path: &Path, files: Vec<PathBuf>) -> Result<Self, Error> {
        let photos: Arc<[Photo]> = files.into_iter().map(Photo::open).collect::<Result<_, _>>()?;
        let first = photos.first().ok_or_else(|| Error::file(path, "a folder must hold images"))?;
        let [width, height] = first.format.upright_size();
        Ok(Self {
            path: path.into(),
            width,
            height,
            rate: USUAL_RATE,
            clock: None,
            start: 0.0,
            frames: Some(photos.len() as u64),
            pixel_shape: None,
            colour: Colour::srgb(),
            hdr: None,
            sound: None,
            sync_option: Probe::program(path)?.sync_option(),
            photos,
        })
    }

    /// Its width and height.
    pub fn size(&self) -> Vec2 {
        Vec2::new(self.width as f32, self.height as f32)
    }

    /// Frames a second; their mean, if they come unevenly.
    pub fn rate(&self) -> f32 {
        self.rate.frames as f32 / self.rate.seconds as f32
    }

    /// How many frames it has, if it says.
    pub fn length(&self) -> Option<u64> {
        self.frames
    }

    /// How its frames will differ from what is stored.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if let Some(hdr) = self.hdr {
            let name = hdr.name();
            warnings.push(format!("the video is HDR ({name}); it is converted to standard range (BT.709)"));
        }
        let Self { width, height, .. } = *self;
        if let Some(other) = self.photos.iter().find(|photo| photo.format.upright_size() != [width, height]) {
            warnings.push(format!(
                "the images differ in size, from {} on; each is fitted into the first one's {width}x{height}",
                other.path.display()
            ));
        }
        if self.sound.is_some() && self.clock.is_none() {
            warnings.push("the given frame rate replaces the frames' own times, but not the sound's".into());
        }
        warnings
    }
}
