use super::matroska::{self, Content};
use super::process::{Process, local};
use super::sound::Sound;
use super::{Encoding, Video, VideoFormat, extension};
use crate::{Error, Image};
use label_data::Draft;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// Each frame gets its own palette, since one for all would need the whole video in memory.
const GIF: &str = "split[a][b];[a]palettegen=stats_mode=single[p];[b][p]paletteuse=new=1:dither=bayer";
/// The colour format that every player takes needs even sides.
const EVEN: &str = "pad=ceil(iw/2)*2:ceil(ih/2)*2";
const FAILED: &str = "it cannot be encoded";

/// The kinds of file that frames are written as.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Container {
    Video(Encoding),
    Gif,
    Png,
}

/// Writes frames to a file, which appears only when it is whole. The path `-` is standard output.
#[derive(Debug)]
pub struct Encoder {
    /// From the first frame on, since it must be told that frame's time.
    running: Option<Running>,
    /// None for standard output.
    draft: Option<Draft>,
    path: PathBuf,
    container: Container,
    /// ffmpeg's name for the picture's encoder.
    codec: &'static str,
    sound: Sound,
    source: Video,
    next_time: f64,
}

#[derive(Debug)]
struct Running {
    process: Process,
    first_time: f64,
}

impl Encoder {
    /// Starts a GIF, a PNG or any [`VideoFormat`], by the extension and else an MP4, with the size and rate of
    /// `source`. A video gets its sound, its start, its colours and the shape of its pixels.
    pub fn new(path: &Path, source: &Video) -> Result<Self, Error> {
        let container = match extension(path).as_str() {
            "gif" => Container::Gif,
            "png" => Container::Png,
            _ => Container::Video(Encoding::new(VideoFormat::of(path).unwrap_or(VideoFormat::Mp4))),
        };
        Self::start(path, container, source)
    }

    pub(crate) fn start(path: &Path, container: Container, source: &Video) -> Result<Self, Error> {
        let (codec, sound) = match container {
            Container::Video(Encoding { format, .. }) => {
                (format.encoder(path)?, Sound::choose(source, format)?)
            }
            Container::Gif => ("gif", Sound::default()),
            Container::Png => ("png", Sound::default()),
        };
        let draft = (path != "-").then(|| Draft::new(path)).transpose()?;
        let source = source.clone();
        Ok(Self { running: None, draft, path: path.into(), container, codec, sound, source, next_time: 0.0 })
    }

    /// The sound that is left out.
    pub fn warnings(&self) -> Vec<String> {
        self.sound.warnings.clone()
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
            _ => process.finish(FAILED).and_then(|()| Err(process.failure(FAILED))),
        }
    }

    /// Ends the file, and puts it in its place.
    pub fn finish(self) -> Result<(), Error> {
        let mut running = self.running.ok_or_else(|| Error::file(&self.path, "it was given no frames"))?;
        running.process.finish(FAILED)?;
        Ok(self.draft.map_or(Ok(()), Draft::keep)?)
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

    /// Whether it goes to a pipe, whose reader waits for each frame.
    fn is_stream(&self) -> bool {
        self.draft.as_ref().is_none_or(|draft| !draft.location().is_file())
    }

    fn add_arguments(&self, command: &mut Command, first_time: f64) {
        if let Container::Video(_) = self.container {
            command.args(["-itsoffset", &format!("{first_time:.6}")]);
        }
        if self.is_stream() {
            command.args(["-probesize", "32"]);
        }
        command.args(["-y", "-f", "matroska", "-i", "pipe:0"]);
        let [across, down] = self.source.pixel_shape.unwrap_or([0, 1]);
        let shape = format!("setsar={across}/{down}:max=65535");
        match self.container {
            Container::Gif => {
                command.args(["-filter_complex", &format!("{shape},{GIF}"), self.source.sync_option, "vfr"]);
                command.args(["-enc_time_base", "1:100", "-f", "gif"]);
                self.add_destination(command);
            }
            Container::Png => {
                command.args(["-vf", &shape, "-frames:v", "1", "-pix_fmt", "rgb24", "-c:v", self.codec]);
                command.args(["-f", "image2pipe"]);
                self.add_destination(command);
            }
            Container::Video(encoding) => self.add_video(command, encoding, &shape),
        }
    }

    fn add_video(&self, command: &mut Command, encoding: Encoding, shape: &str) {
        let source = &self.source;
        if source.has_known_sound() {
            command.args(["-protocol_whitelist", "file", "-i"]).arg(local(&source.path));
        }
        command.args(["-map", "0:v"]);
        self.sound.add_arguments(command);
        command.args(["-vf", &format!("{EVEN},{},{shape}", source.colour.filters())]);
        source.colour.add_arguments(command);
        let clock = source.clock.unwrap_or(source.rate);
        command.args(["-enc_time_base:v", &format!("{}:{}", clock.seconds, clock.frames)]);
        command.args([source.sync_option, "passthrough"]);
        command.args(["-output_ts_offset", &format!("{:.6}", source.start)]);
        command.args(encoding.options(self.codec, source, self.is_stream()).split_whitespace());
        encoding.format.add_arguments(command, self.is_stream());
        self.add_destination(command);
        source.add_common_clock(command, 1);
    }

    fn add_destination(&self, command: &mut Command) {
        match &self.draft {
            Some(draft) => command.arg(local(draft.location())),
            None => command.arg("pipe:1").stdout(Stdio::inherit()),
        };
    }
}
