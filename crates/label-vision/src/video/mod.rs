//! Video through `ffmpeg`. No shell is involved, and every path is given as `file:` and an absolute path,
//! so no name can be read as an option or as another protocol.

mod decode;
mod encode;
mod probe;
mod process;

pub use decode::Frames;
pub use encode::Encoder;

pub(crate) use encode::Container;

use crate::Error;
use glam::Vec2;
use probe::Stream;
use std::path::{Path, PathBuf};

const VIDEOS: [&str; 12] =
    ["mp4", "m4v", "mov", "avi", "mkv", "webm", "mpg", "mpeg", "wmv", "flv", "ts", "gif"];
const IMAGES: [&str; 5] = ["jpg", "jpeg", "png", "bmp", "webp"];
const MAX_SIDE: u64 = 16384;
const USUAL_RATE: Rate = Rate { frames: 25, seconds: 1 };

/// A video file, one image, or a folder of images.
#[derive(Clone, Debug)]
pub struct Video {
    path: PathBuf,
    /// Those of a folder, in order.
    images: Vec<PathBuf>,
    width: u32,
    height: u32,
    rate: Rate,
    frames: Option<u64>,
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
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// The images in `folder`, or in its `img1` as MOTChallenge has them, with `2.png` before `10.png`.
fn images_in(folder: &Path) -> Vec<PathBuf> {
    let folder = if folder.join("img1").is_dir() { folder.join("img1") } else { folder.into() };
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let hidden =
        |path: &PathBuf| path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    let mut images: Vec<PathBuf> =
        entries.filter(|path| IMAGES.contains(&extension(path).as_str()) && !hidden(path)).collect();
    images.sort_by_cached_key(|path| natural_order(path));
    images
}

/// A key under which longer numbers in a name come after shorter ones.
fn natural_order(path: &Path) -> Vec<(usize, Vec<u8>)> {
    let bytes = path.as_os_str().as_encoded_bytes();
    let runs = bytes.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let digits = |run: &[u8]| if run[0].is_ascii_digit() { run.len() } else { 0 };
    runs.map(|run| (digits(run), run.to_vec())).collect()
}

impl Video {
    /// Whether `path` looks like pixels, by its extension or by the images in it.
    pub fn is_one(path: &Path) -> bool {
        VIDEOS.iter().chain(&IMAGES).any(|known| *known == extension(path)) || !images_in(path).is_empty()
    }

    /// Finds out a video's size and rate. `rate` replaces its own; images have 25 a second otherwise.
    pub fn open(path: &Path, rate: Option<f32>) -> Result<Self, Error> {
        std::fs::metadata(path).map_err(label_data::Error::io("read", path))?;
        let images = images_in(path);
        let is_mixed = images.iter().any(|image| extension(image) != extension(&images[0]));
        if is_mixed || path.is_dir() && images.is_empty() {
            return Err(Error::file(path, "a folder must hold images, all of one format"));
        }
        let stream = Stream::probe(images.first().map_or(path, PathBuf::as_path), path)?;
        let Some([width, height]) = stream.upright_size() else {
            return Err(Error::file(path, format!("it has no picture of 1 to {MAX_SIDE} pixels a side")));
        };
        let rate = rate.map(Rate::near).or(stream.rate()).unwrap_or(USUAL_RATE);
        let frames = if images.is_empty() { stream.frames() } else { Some(images.len() as u64) };
        Ok(Self { path: path.into(), images, width, height, rate, frames })
    }

    /// Its width and height.
    pub fn size(&self) -> Vec2 {
        Vec2::new(self.width as f32, self.height as f32)
    }

    /// Frames a second.
    pub fn rate(&self) -> f32 {
        self.rate.frames as f32 / self.rate.seconds as f32
    }

    /// How many frames it has, if it says.
    pub fn length(&self) -> Option<u64> {
        self.frames
    }
}
