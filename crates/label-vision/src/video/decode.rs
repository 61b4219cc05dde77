use super::colour::EXACT;
use super::hdr::ToneMap;
use super::length::Progress;
use super::log::{LOG_INFO, LOG_TIMES, announces_frame, frame_time};
use super::matroska::{self, Content};
use super::photos::{Format, Photo};
use super::process::{Process, local};
use super::{Pixels, Rate, Video};
use crate::{Error, Image};
use std::io::{self, Read};
use std::process::{ChildStdin, Command};
use std::sync::mpsc::RecvTimeoutError;
use std::time::{Duration, Instant};

const FAILED: &str = "it cannot be decoded";
/// How soon a wait for a frame notices that the video was stopped.
const GLANCE: Duration = Duration::from_millis(50);

/// A video's frames, decoded as they are asked for.
#[derive(Debug)]
pub struct Frames {
    video: Video,
    process: Process,
    /// The log's line for the next frame, if it has been read already.
    announced: Option<String>,
    image: Image,
    tone_map: Option<ToneMap>,
    /// The frame before that is applied.
    deep_pixels: Vec<u8>,
    read: Progress,
    /// The photo at which `process` began.
    first_of_process: usize,
    time: f64,
    warning: Option<String>,
}

/// Why there is no next frame.
enum End {
    /// ffmpeg gives no more.
    Closed,
    /// Nothing came for this long.
    Silent(Duration),
    Stopped,
}

impl Video {
    /// Starts to decode it. Every frame is upright and has the size of the first.
    pub fn frames(&self) -> Result<Frames, Error> {
        let (process, announced) = match &self.pixels {
            Pixels::File => (self.decode_file()?, None),
            Pixels::Photos(_) => (self.decode_photos(0)?, None),
            Pixels::Feed(feed) => {
                let decoder = feed.decoder.lock().ok().and_then(|mut decoder| decoder.take());
                let (process, first_frame) =
                    decoder.ok_or_else(|| Error::file(&self.path, "a feed can be played only once"))?;
                (process, Some(first_frame))
            }
        };
        Ok(Frames {
            video: self.clone(),
            process,
            announced,
            image: Image::default(),
            tone_map: self.hdr.map(ToneMap::new),
            deep_pixels: Vec::new(),
            read: Progress::default(),
            first_of_process: 0,
            time: 0.0,
            warning: None,
        })
    }

    fn decode_file(&self) -> Result<Process, Error> {
        Process::start("ffmpeg", &self.path, |command| {
            command.args(["-nostdin", "-protocol_whitelist", "file", "-i"]).arg(local(&self.path));
            self.add_output(command, &format!("scale={}:{}:{EXACT}", self.width, self.height));
            self.add_common_clock(command, 0);
        })
    }

    /// Decodes the photos from `first` on, for as long as they are of one format.
    fn decode_photos(&self, first: usize) -> Result<Process, Error> {
        let Self { width, height, .. } = self;
        let format = self.photos()[first].format;
        let fit = format!("scale={width}:{height}:force_original_aspect_ratio=decrease:{EXACT}");
        let filters = format!("{},{fit},format=rgba,pad={width}:{height}:-1:-1", format.turn());
        let mut process = Process::start("ffmpeg", &self.path, |command| {
            command.args(["-noautorotate", "-f", "matroska", "-c:v", format.decoder, "-i", "pipe:0"]);
            self.add_output(command, &filters);
        })?;
        if let Some(input) = process.input().take() {
            let video = self.clone();
            std::thread::spawn(move || send_photos(&video.photos()[first..], format, input));
        }
        Ok(process)
    }

    fn add_output(&self, command: &mut Command, filters: &str) {
        let pixels = if self.hdr.is_some() { "rgb48le" } else { "rgba" };
        add_output(command, &format!("{filters},format={pixels},{LOG_TIMES}"), self.sync_option);
    }
}

/// Has ffmpeg give every frame as bare pixels, as soon as it has logged it.
pub(super) fn add_output(command: &mut Command, filters: &str, sync_option: &str) {
    command.args(LOG_INFO);
    command.args(["-map", "0:v:0", "-vf", filters]);
    command.args([sync_option, "passthrough", "-enc_time_base", "1:1000000"]);
    command.args(["-threads", "1", "-flush_packets", "1", "-f", "rawvideo", "pipe:1"]);
}

/// Each photo's time is its index in seconds, which shows if ffmpeg skips one.
fn send_photos(photos: &[Photo], format: Format, mut input: ChildStdin) -> io::Result<()> {
    matroska::begin(&mut input, Content::Files, format.size, Rate { frames: 1, seconds: 1 })?;
    for (index, photo) in photos.iter().take_while(|photo| photo.format == format).enumerate() {
        matroska::add(&mut input, index as f64, &std::fs::read(&photo.path)?)?;
    }
    Ok(())
}

impl Frames {
    /// The next frame, which may be drawn on or taken; none after the last.
    pub fn advance(&mut self) -> Result<Option<&mut Image>, Error> {
        let found = if self.video.photos().is_empty() { self.next_of_video()? } else { self.next_photo()? };
        Ok(found.then_some(&mut self.image))
    }

    /// When the last frame is shown, in seconds from the start of the picture or the sound, whichever is
    /// first. Each frame's is later than the one before.
    pub fn time(&self) -> f64 {
        self.time
    }

    /// After the last frame: that the video was cut short or damaged, or that the feed broke off.
    pub fn warnings(&self) -> Vec<String> {
        self.warning.iter().map(|warning| format!("{}: {warning}", self.video.path.display())).collect()
    }

    fn next_of_video(&mut self) -> Result<bool, Error> {
        let index = self.read.frames;
        let own_time = match self.read_frame() {
            Ok(time) => time,
            Err(end) => return self.finish(end).map(|()| false),
        };
        let step = self.video.rate.step();
        self.time = match (self.video.clock, own_time) {
            (None, _) => index as f64 * step,
            (Some(_), own) if index == 0 => own.unwrap_or(0.0),
            (Some(clock), Some(own)) if own > self.time + clock.step() / 2.0 => own,
            // Short steps let the times that follow catch up.
            (Some(clock), Some(_)) => self.time + clock.step().max(step / 2.0),
            (Some(_), None) => self.time + step,
        };
        Ok(true)
    }

    /// However a feed ends, the frames that came are good.
    fn finish(&mut self, end: End) -> Result<(), Error> {
        let frames = self.read.frames;
        match end {
            End::Stopped if !self.video.is_live() => return Err(Error::Stopped),
            End::Stopped => self.process.kill(),
            End::Silent(wait) => {
                self.process.kill();
                let seconds = wait.as_secs();
                self.warning =
                    Some(format!("it broke off after {frames} frames: nothing came for {seconds} s"));
            }
            End::Closed => {
                let outcome = self.process.finish(FAILED);
                let complaint = self.process.log.last_complaint();
                let complaint = complaint.or(outcome.is_err().then_some("ffmpeg ended early"));
                self.warning = self.warning.take().or(self.read.shortfall(self.video.length, complaint));
                if !self.video.is_live() {
                    outcome?;
                }
            }
        }
        if frames == 0 { Err(Error::file(&self.video.path, "it has no frames")) } else { Ok(()) }
    }

    fn next_photo(&mut self) -> Result<bool, Error> {
        let index = self.read.frames as usize;
        let Some(photo) = self.video.photos().get(index).cloned() else { return Ok(false) };
        if photo.format != self.video.photos()[self.first_of_process].format {
            self.process = self.video.decode_photos(index)?;
            self.first_of_process = index;
        }
        match self.read_frame() {
            Ok(time) if time == Some((index - self.first_of_process) as f64) => {}
            Err(End::Stopped) => return Err(Error::Stopped),
            _ => return Err(Error::file(&photo.path, FAILED)),
        }
        self.time = index as f64 * self.video.rate.step();
        Ok(true)
    }

    /// Returns its own time, if it has one.
    fn read_frame(&mut self) -> Result<Option<f64>, End> {
        let line = self.announced.take().map_or_else(|| self.await_frame(), Ok)?;
        self.read_pixels().map_err(|_| End::Closed)?;
        let time = frame_time(&line);
        self.read.count(time);
        Ok(time)
    }

    /// Waits on the log and not on the pixels, since that wait can be given up.
    fn await_frame(&mut self) -> Result<String, End> {
        let patience = self.video.open_feed().map_or(Duration::MAX, |feed| feed.patience);
        let start = Instant::now();
        while !self.video.is_stopped() {
            match self.process.log.line(GLANCE) {
                Ok(line) if announces_frame(&line) => return Ok(line),
                Err(RecvTimeoutError::Disconnected) => return Err(End::Closed),
                _ if start.elapsed() > patience => return Err(End::Silent(patience)),
                _ => {}
            }
        }
        Err(End::Stopped)
    }

    fn read_pixels(&mut self) -> io::Result<()> {
        let count = self.video.width as usize * self.video.height as usize;
        self.image.width = self.video.width;
        self.image.pixels.resize(4 * count, 0);
        let Some(tone_map) = &self.tone_map else {
            self.process.read_exact(&mut self.image.pixels)?;
            for [.., opacity] in self.image.pixels.as_chunks_mut::<4>().0 {
                *opacity = 255;
            }
            return Ok(());
        };
        self.deep_pixels.resize(6 * count, 0);
        if self.video.is_live() {
            // Its decoder was started before it was known to be HDR.
            self.process.read_exact(&mut self.image.pixels)?;
            deepen(&self.image.pixels, &mut self.deep_pixels);
        } else {
            self.process.read_exact(&mut self.deep_pixels)?;
        }
        tone_map.convert(&self.deep_pixels, &mut self.image.pixels);
        Ok(())
    }
}

/// From RGBA of 8 bits to RGB of 16.
fn deepen(pixels: &[u8], deep_pixels: &mut [u8]) {
    for (&[red, green, blue, _], deep) in pixels.as_chunks().0.iter().zip(deep_pixels.as_chunks_mut().0) {
        *deep = [red, red, green, green, blue, blue];
    }
}
