//! Images that stand for a video's frames.

use super::{IMAGES, MAX_SIDE, extension};
use crate::Error;
use imagesize::ImageType;
use std::fs::File;
use std::io::{BufRead, BufReader, Seek};
use std::path::{Path, PathBuf};

/// One image file.
#[derive(Clone, Debug)]
pub(super) struct Photo {
    pub path: PathBuf,
    pub format: Format,
}

/// What photos must share to go through one ffmpeg.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Format {
    pub decoder: &'static str,
    /// Before it is turned upright.
    pub size: [u32; 2],
    /// EXIF's, from 1 to 8. Versions of ffmpeg differ in whether they heed it, so none is left to.
    orientation: u32,
}

impl Photo {
    /// Reads its header.
    pub fn open(path: PathBuf) -> Result<Self, Error> {
        let file = File::open(&path).map_err(label_data::Error::io("read", &path))?;
        label_data::note_input(&path);
        let Some(format) = Format::read(&mut BufReader::new(file)) else {
            let cause = format!("it is no JPEG, PNG, BMP or WebP image of 1 to {MAX_SIDE} pixels a side");
            return Err(Error::file(&path, cause));
        };
        Ok(Self { path, format })
    }
}

impl Format {
    fn read(file: &mut (impl BufRead + Seek)) -> Option<Self> {
        let kind = imagesize::reader_type(&mut *file).ok()?;
        let decoder = match kind {
            ImageType::Jpeg => "mjpeg",
            ImageType::Png => "png",
            ImageType::Bmp => "bmp",
            ImageType::Webp => "webp",
            _ => return None,
        };
        let size = kind.reader_size(file).ok()?;
        // A BMP that is stored from the top down gives its height as negative.
        let size = [size.width, size.height].map(|side| (side as i32).unsigned_abs());
        let fits = size.iter().all(|&side| (1..=MAX_SIDE).contains(&side.into()));
        fits.then(|| Self { decoder, size, orientation: orientation(file).unwrap_or(1) })
    }

    pub fn upright_size(self) -> [u32; 2] {
        let [width, height] = self.size;
        if (5..=8).contains(&self.orientation) { [height, width] } else { [width, height] }
    }

    /// The filters that turn it upright.
    pub fn turn(self) -> &'static str {
        match self.orientation {
            2 => "hflip",
            3 => "hflip,vflip",
            4 => "vflip",
            5 => "transpose=cclock_flip",
            6 => "transpose=clock",
            7 => "transpose=clock_flip",
            8 => "transpose=cclock",
            _ => "null",
        }
    }
}

fn orientation(file: &mut (impl BufRead + Seek)) -> Option<u32> {
    file.rewind().ok()?;
    let read = exif::Reader::new().continue_on_error(true).read_from_container(file);
    // Cameras often write some field wrongly, which does not spoil the others.
    let fields = read.or_else(|error| error.distill_partial_result(|_| ())).ok()?;
    fields.get_field(exif::Tag::Orientation, exif::In::PRIMARY)?.value.get_uint(0)
}

/// The images in `folder`, or in its `img1` as MOTChallenge has them, with `2.png` before `10.png`.
pub(super) fn images_in(folder: &Path) -> Vec<PathBuf> {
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
