use super::matroska::{self, Content};
use super::process::{Process, local};
use super::{Sound, Video, extension};
use crate::{Error, Image};
use label_data::Draft;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Each frame gets its own palette, since one for all would need the whole video in memory.
const GIF: &str = "split[a][b];[a]palettegen=stats_mode=single[p];[b][p]paletteuse=new=1:dither=bayer";
/// The colour format that every player takes needs even sides.
const EVEN: &str = "pad=ceil(iw/2)*2:ceil(ih/2)*2";
const FAILED: &str = "it cannot be encoded";

/// The kinds of file that frames are written as.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Container {
    Mp4,
    Gif,
    Png,
}

/// Writes frames to a file, which appears only when it is whole.
#[derive(Debug)]
pub struct Encoder {
    /// From the first frame on, since it must be told that frame's time.
    running: Option<Running>,
    draft: Draft,
    path: PathBuf,
    container: Container,
    source: Video,
    next_time: f64,
}

#[derive(Debug)]
struct Running {
    process: Process,
    first_time: f64,
}

impl Encoder {
    /// Starts an MP4, GIF or PNG, by the extension, with the size and rate of `source`. An MP4 gets its sound,
    /// its start, its colours and the shape of its pixels.
    pub fn new(path: &Path, source: &Video) -> Result<Self, Error> {
        let container = match extension(path).as_str() {
            "gif" => Container::Gif,
            "png" => Container::Png,
            _ => Container::Mp4,
        };
        Self::start(path, container, source)
    }

    pub(crate) fn start(path: &Path, container: Container, source: &Video) -> Result<Self, Error> {
        let draft = Draft::new(path)?;
        let source = source.clone();
        Ok(Self { running: None, draft, path: path.into(), container, source, next_time: 0.0 })
    }

    /// Adds a frame, one step of the source's rate after the last.
    pub fn write(&mut self, image: &Image) -> Result<(), Error> {
        self.write_at(image, self.next_time)
    }

    /// Adds a frame at a `time` as [`Frames::time`](crate::Frames::time) gives it, later than the last.
    pub fn write_at(&mut self, image: &Image, time: f64) -> Result<(), Error> {
        let Running { process, first_time } = match self.running {
            Some(ref mut running) => running,
            None => self.running.insert(self.run(time)?),
        };
        self.next_time = time + self.source.rate.step();
        match process.input().as_mut().map(|input| matroska::add(input, time - *first_time, &image.pixels)) {
            Some(Ok(())) => Ok(()),
            _ => process.finish(FAILED),
        }
    }

    /// Ends the file, and puts it in its place.
    pub fn finish(self) -> Result<(), Error> {
        let mut running = self.running.ok_or_else(|| Error::file(&self.path, "it was given no frames"))?;
        running.process.finish(FAILED)?;
        Ok(self.draft.keep()?)
    }

    fn run(&self, first_time: f64) -> Result<Running, Error> {
        let mut process =
            Process::start("ffmpeg", &self.path, |command| self.add_arguments(command, first_time))?;
        let Video { width, height, rate, .. } = self.source;
        if let Some(input) = process.input() {
            // If ffmpeg has ended already, the first frame finds out why.
            matroska::begin(input, Content::Rgba, [width, height], rate).ok();
        }
        Ok(Running { process, first_time })
    }

    fn add_arguments(&self, command: &mut Command, first_time: f64) {
        if let Container::Mp4 = self.container {
            command.args(["-itsoffset", &format!("{first_time:.6}")]);
        }
        command.args(["-y", "-f", "matroska", "-i", "pipe:0"]);
        let [across, down] = self.source.pixel_shape.unwrap_or([0, 1]);
        let shape = format!("setsar={across}/{down}:max=65535");
        match self.container {
            Container::Gif => {
                command.args(["-filter_complex", &format!("{shape},{GIF}"), self.source.sync_option, "vfr"]);
                command.args(["-enc_time_base", "1:100", "-f", "gif"]).arg(local(self.draft.location()));
            }
            Container::Png => {
                command.args(["-vf", &shape, "-frames:v", "1", "-pix_fmt", "rgb24", "-c:v", "png"]);
                command.args(["-f", "image2pipe"]).arg(local(self.draft.location()));
            }
            Container::Mp4 => self.add_mp4(command, &shape),
        }
    }

    fn add_mp4(&self, command: &mut Command, shape: &str) {
        let source = &self.source;
        if let Some(sound) = source.sound {
            let codec = match sound {
                Sound::Copied => "copy",
                Sound::Encoded => "aac",
            };
            command.args(["-protocol_whitelist", "file", "-i"]).arg(local(&source.path));
            command.args(["-map", "0:v", "-map", "1:a", "-c:a", codec]);
        }
        command.args(["-vf", &format!("{EVEN},{},{shape}", source.colour.filters())]);
        source.colour.add_arguments(command);
        let clock = source.clock.unwrap_or(source.rate);
        command.args(["-enc_time_base:v", &format!("{}:{}", clock.seconds, clock.frames)]);
        command.args([source.sync_option, "passthrough"]);
        command.args(["-output_ts_offset", &format!("{:.6}", source.start)]);
        command.args(["-preset", "veryfast", "-movflags", "+faststart", "-f", "mp4"]);
        command.arg(local(self.draft.location()));
        if source.sound.is_some() {
            // ffmpeg counts time from the first of the streams in use, which must be the decoder's too.
            command.args(["-map", "1:v:0", "-c", "copy", "-f", "null", "-"]);
        }
    }
}
