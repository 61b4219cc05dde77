//! Video through `ffmpeg`. No name passes through a shell, and every path is given as `file:` and an absolute
//! path, so it cannot be read as an option or as another protocol. Only a [`Feed`] reaches further.

mod colour;
mod decode;
mod encode;
mod encoding;
mod feed;
mod guard;
mod hdr;
mod length;
mod log;
mod matroska;
mod photos;
mod probe;
mod process;
mod sound;

pub use decode::Frames;
pub use encode::Encoder;
pub use encoding::{Encoding, VideoFormat};
pub use feed::Feed;

pub(crate) use encode::Container;

use crate::Error;
use colour::Colour;
use feed::OpenFeed;
use glam::Vec2;
use hdr::Hdr;
use length::Length;
use photos::{Photo, images_in};
use probe::Probe;
use sound::SoundTrack;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

const VIDEOS: [&str; 14] =
    ["mp4", "m4v", "mov", "avi", "mkv", "webm", "mpg", "mpeg", "wmv", "flv", "ts", "mts", "m2ts", "gif"];
const IMAGES: [&str; 5] = ["jpg", "jpeg", "png", "bmp", "webp"];
const MAX_SIDE: u64 = 16384;
const USUAL_RATE: Rate = Rate { frames: 25, seconds: 1 };

/// A video file, a feed, one image, or a folder of images.
#[derive(Clone, Debug)]
pub struct Video {
    /// Of a feed, what it is called.
    path: PathBuf,
    pixels: Pixels,
    width: u32,
    height: u32,
    /// The mean, if it is uneven.
    rate: Rate,
    /// The ticks that its frames' own times count; none if frames come evenly at `rate`.
    clock: Option<Rate>,
    /// The time at which its picture or sound begins, in seconds.
    start: f64,
    length: Option<Length>,
    /// A pixel's width and height, in proportion, if it says.
    pixel_shape: Option<[u32; 2]>,
    /// What it is written back with.
    colour: Colour,
    hdr: Option<Hdr>,
    sound: Vec<SoundTrack>,
    /// What the user's ffmpeg calls the option by which no frame is dropped or repeated.
    sync_option: &'static str,
    /// Shared with its clones.
    stopped: Arc<AtomicBool>,
}

/// Where a video's frames are decoded from.
#[derive(Clone, Debug)]
enum Pixels {
    File,
    /// In order.
    Photos(Arc<[Photo]>),
    Feed(Arc<OpenFeed>),
}

/// A video that is yet to be opened.
#[derive(Clone, Copy)]
pub(crate) enum Origin<'a> {
    Path(&'a Path),
    Feed(&'a Feed),
}

impl Origin<'_> {
    pub fn is_folder(self) -> bool {
        matches!(self, Self::Path(path) if path.is_dir())
    }

    /// As [`Video::open`].
    pub fn open(self, rate: Option<f32>) -> Result<Video, Error> {
        let video = match self {
            Self::Path(path) => Video::of_path(path)?,
            Self::Feed(feed) => feed.open()?,
        };
        Ok(match rate {
            Some(rate) => Video { rate: Rate::near(rate), clock: None, ..video },
            None => video,
        })
    }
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
    /// have 25 a second otherwise. A pipe is opened as a [`Feed`].
    pub fn open(path: &Path, rate: Option<f32>) -> Result<Self, Error> {
        Origin::Path(path).open(rate)
    }

    fn of_path(path: &Path) -> Result<Self, Error> {
        let metadata = std::fs::metadata(path).map_err(label_data::Error::io("read", path))?;
        label_data::note_input(path);
        if metadata.is_dir() {
            Self::of_photos(path, images_in(path))
        } else if !metadata.is_file() {
            Feed::pipe(path).open()
        } else if IMAGES.contains(&extension(path).as_str()) {
            Self::of_photos(path, vec![path.into()])
        } else {
            Self::described(path, Pixels::File, &Probe::file(path)?)
        }
    }

    fn described(path: &Path, pixels: Pixels, probe: &Probe) -> Result<Self, Error> {
        let Some([width, height]) = probe.upright_size() else {
            return Err(Error::file(path, format!("it has no picture of 1 to {MAX_SIDE} pixels a side")));
        };
        Ok(Self {
            path: path.into(),
            pixels,
            width,
            height,
            rate: probe.rate().unwrap_or(USUAL_RATE),
            clock: probe.clock(),
            start: probe.start().unwrap_or(0.0),
            length: probe.length(),
            pixel_shape: probe.pixel_shape(),
            colour: probe.colour(),
            hdr: probe.hdr(),
            sound: probe.sound(),
            sync_option: probe.sync_option(),
            stopped: Arc::default(),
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
            length: None,
            pixel_shape: None,
            colour: Colour::srgb(),
            hdr: None,
            sound: Vec::new(),
            sync_option: Probe::program(path)?.sync_option(),
            stopped: Arc::default(),
            pixels: Pixels::Photos(photos),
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
        match &self.pixels {
            Pixels::Photos(photos) => Some(photos.len() as u64),
            _ => self.length.filter(|length| length.is_counted).map(|length| length.frames),
        }
    }

    /// Whether it is a [`Feed`], which can be played only once.
    pub fn is_live(&self) -> bool {
        self.open_feed().is_some()
    }

    /// Stops it and its clones for good, from any thread. A feed ends as if it were over, so what was made of
    /// it is kept. Anything else fails with [`Error::Stopped`].
    pub fn stop(&self) {
        self.stopped.store(true, Ordering::Relaxed);
    }

    fn is_stopped(&self) -> bool {
        self.stopped.load(Ordering::Relaxed)
    }

    fn open_feed(&self) -> Option<&OpenFeed> {
        if let Pixels::Feed(feed) = &self.pixels { Some(feed) } else { None }
    }

    fn photos(&self) -> &[Photo] {
        if let Pixels::Photos(photos) = &self.pixels { photos } else { &[] }
    }

    /// How its frames will differ from what is stored.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if let Some(hdr) = self.hdr {
            let name = hdr.name();
            warnings.push(format!("the video is HDR ({name}); it is converted to standard range (BT.709)"));
        }
        let Self { width, height, .. } = *self;
        if let Some(other) = self.photos().iter().find(|photo| photo.format.upright_size() != [width, height])
        {
            warnings.push(format!(
                "the images differ in size, from {} on; each is fitted into the first one's {width}x{height}",
                other.path.display()
            ));
        }
        if self.has_known_sound() && self.clock.is_none() {
            warnings.push("the given frame rate replaces the frames' own times, but not the sound's".into());
        }
        warnings
    }
}
