use super::process::{Process, local};
use super::{Video, extension};
use crate::{Error, Image};
use label_data::Draft;
use std::io::Write;
use std::path::Path;
use std::process::Command;

/// Each frame gets its own palette, since one for all would need the whole video in memory.
const GIF: &str = "split[a][b];[a]palettegen=stats_mode=single[p];[b][p]paletteuse=new=1:dither=bayer";
/// The colour format that every player takes needs even sides.
const EVEN: &str = "pad=ceil(iw/2)*2:ceil(ih/2)*2";
const FAILED: &str = "it cannot be encoded";

/// The kinds of file that frames are written as.
#[derive(Clone, Copy)]
pub(crate) enum Container {
    Mp4,
    Gif,
    Png,
}

impl Container {
    /// Tells ffmpeg what to make of the frames of `source`.
    fn add_arguments(self, command: &mut Command, source: &Video) {
        match self {
            Self::Gif => command.args(["-filter_complex", GIF, "-f", "gif"]),
            Self::Png => {
                command.args(["-frames:v", "1", "-pix_fmt", "rgb24", "-c:v", "png", "-f", "image2pipe"])
            }
            Self::Mp4 => {
                if source.images.is_empty() {
                    command.args(["-protocol_whitelist", "file", "-i"]).arg(local(&source.path));
                    command.args(["-map", "0:v", "-map", "1:a?", "-c:a", "aac"]);
                }
                command.args(["-vf", EVEN, "-pix_fmt", "yuv420p", "-preset", "veryfast"]);
                command.args(["-movflags", "+faststart", "-f", "mp4"])
            }
        };
    }
}

/// Writes frames to a file, which appears only when it is whole.
#[derive(Debug)]
pub struct Encoder {
    process: Process,
    draft: Draft,
}

impl Encoder {
    /// Starts an MP4, GIF or PNG, by the extension, with the size and rate of `source`. An MP4 gets its sound.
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
        let size = format!("{}x{}", source.width, source.height);
        let rate = format!("{}/{}", source.rate.frames, source.rate.seconds);
        let process = Process::start("ffmpeg", path, |command| {
            command.args(["-y", "-f", "rawvideo", "-pix_fmt", "rgba"]);
            command.args(["-s", &size, "-framerate", &rate, "-i", "pipe:0"]);
            container.add_arguments(command, source);
            command.arg(local(draft.location()));
        })?;
        Ok(Self { process, draft })
    }

    /// Adds a frame.
    pub fn write(&mut self, image: &Image) -> Result<(), Error> {
        if self.process.input().as_mut().is_some_and(|input| input.write_all(&image.pixels).is_ok()) {
            Ok(())
        } else {
            self.process.finish(FAILED)
        }
    }

    /// Ends the file, and puts it in its place.
    pub fn finish(mut self) -> Result<(), Error> {
        self.process.finish(FAILED)?;
        Ok(self.draft.keep()?)
    }
}
