use super::colour::EXACT;
use super::hdr::ToneMap;
use super::matroska::{self, Content};
use super::photos::{Format, Photo};
use super::process::{LOG_INFO, LOG_TIMES, Process, local};
use super::{Rate, Video};
use crate::{Error, Image};
use std::io::{self, Read};
use std::process::{ChildStdin, Command};

const FAILED: &str = "it cannot be decoded";

/// A video's frames, decoded as they are asked for.
#[derive(Debug)]
pub struct Frames {
    video: Video,
    process: Process,
    image: Image,
    tone_map: Option<ToneMap>,
    /// The frame before that is applied.
    deep_pixels: Vec<u8>,
    frames_read: usize,
    /// The frame at which `process` began.
    first_of_process: usize,
    time: f64,
}

impl Video {
    /// Starts to decode it. Every frame is upright and has the size of the first.
    pub fn frames(&self) -> Result<Frames, Error> {
        Ok(Frames {
            video: self.clone(),
            process: if self.photos.is_empty() { self.decode_file()? } else { self.decode_photos(0)? },
            image: Image::default(),
            tone_map: self.hdr.map(ToneMap::new),
            deep_pixels: Vec::new(),
            frames_read: 0,
            first_of_process: 0,
            time: 0.0,
        })
    }

    fn decode_file(&self) -> Result<Process, Error> {
        Process::start("ffmpeg", &self.path, |command| {
            command.args(["-nostdin", "-protocol_whitelist", "file", "-i"]).arg(local(&self.path));
            self.add_output(command, &format!("scale={}:{}:{EXACT}", self.width, self.height));
            if self.sound.is_some() {
                // ffmpeg counts time from the first of the streams in use, which must be the encoder's too.
                command.args(["-map", "0:a", "-c", "copy", "-f", "null", "-"]);
            }
        })
    }

    /// Decodes the photos from `first` on, for as long as they are of one format.
    fn decode_photos(&self, first: usize) -> Result<Process, Error> {
        let Self { width, height, .. } = self;
        let format = self.photos[first].format;
        let fit = format!("scale={width}:{height}:force_original_aspect_ratio=decrease:{EXACT}");
        let filters = format!("{},{fit},format=rgba,pad={width}:{height}:-1:-1", format.turn());
        let mut process = Process::start("ffmpeg", &self.path, |command| {
            command.args(["-noautorotate", "-f", "matroska", "-c:v", format.decoder, "-i", "pipe:0"]);
            self.add_output(command, &filters);
        })?;
        if let Some(input) = process.input().take() {
            let photos = self.photos.clone();
            std::thread::spawn(move || feed(&photos[first..], format, input));
        }
        Ok(process)
    }

    fn add_output(&self, command: &mut Command, filters: &str) {
        let pixels = if self.hdr.is_some() { "rgb48le" } else { "rgba" };
        command.args(LOG_INFO);
        command.args(["-map", "0:v:0", "-vf", &format!("{filters},format={pixels},{LOG_TIMES}")]);
        command.args([self.sync_option, "passthrough", "-enc_time_base", "1:1000000"]);
        command.args(["-f", "rawvideo", "pipe:1"]);
    }
}

/// Each photo's time is its index in seconds, which shows if ffmpeg skips one.
fn feed(photos: &[Photo], format: Format, mut input: ChildStdin) -> io::Result<()> {
    matroska::begin(&mut input, Content::Files, format.size, Rate { frames: 1, seconds: 1 })?;
    for (index, photo) in photos.iter().take_while(|photo| photo.format == format).enumerate() {
        matroska::add(&mut input, index as f64, &std::fs::read(&photo.path)?)?;
    }
    Ok(())
}

impl Frames {
    /// The next frame, which may be drawn on or taken; none after the last.
    pub fn advance(&mut self) -> Result<Option<&mut Image>, Error> {
        let found = if self.video.photos.is_empty() { self.next_of_file()? } else { self.next_photo()? };
        self.frames_read += usize::from(found);
        Ok(found.then_some(&mut self.image))
    }

    /// When the last frame is shown, in seconds from the start of the picture or the sound, whichever is
    /// first. Each frame's is later than the one before.
    pub fn time(&self) -> f64 {
        self.time
    }

    fn next_of_file(&mut self) -> Result<bool, Error> {
        if self.read_pixels().is_err() {
            self.process.finish(FAILED)?;
            let is_empty = self.frames_read == 0;
            return if is_empty { Err(Error::file(&self.video.path, "it has no frames")) } else { Ok(false) };
        }
        let step = self.video.rate.step();
        self.time = match (self.video.clock, self.process.frame_time()) {
            (None, _) => self.frames_read as f64 * step,
            (Some(_), own) if self.frames_read == 0 => own.unwrap_or(0.0),
            (Some(clock), Some(own)) if own > self.time + clock.step() / 2.0 => own,
            // Short steps let the times that follow catch up.
            (Some(clock), Some(_)) => self.time + clock.step().max(step / 2.0),
            (Some(_), None) => self.time + step,
        };
        Ok(true)
    }

    fn next_photo(&mut self) -> Result<bool, Error> {
        let index = self.frames_read;
        let Some(photo) = self.video.photos.get(index).cloned() else { return Ok(false) };
        if photo.format != self.video.photos[self.first_of_process].format {
            self.process = self.video.decode_photos(index)?;
            self.first_of_process = index;
        }
        let expected = (index - self.first_of_process) as f64;
        if self.read_pixels().is_err() || self.process.frame_time() != Some(expected) {
            return Err(Error::file(&photo.path, FAILED));
        }
        self.time = index as f64 * self.video.rate.step();
        Ok(true)
    }

    fn read_pixels(&mut self) -> io::Result<()> {
        let count = self.video.width as usize * self.video.height as usize;
        self.image.width = self.video.width;
        self.image.pixels.resize(4 * count, 0);
        if let Some(tone_map) = &self.tone_map {
            self.deep_pixels.resize(6 * count, 0);
            self.process.output().read_exact(&mut self.deep_pixels)?;
            tone_map.convert(&self.deep_pixels, &mut self.image.pixels);
        } else {
            self.process.output().read_exact(&mut self.image.pixels)?;
            for [.., opacity] in self.image.pixels.as_chunks_mut::<4>().0 {
                *opacity = 255;
            }
        }
        Ok(())
    }
}
