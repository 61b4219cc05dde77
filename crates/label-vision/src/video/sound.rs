//! Which of a video's sound tracks get into the output, and how.

use super::Video;
use super::encoding::VideoFormat;
use super::process::{Process, local};
use crate::Error;
use std::process::Command;

const MP4_SOUND: [&str; 5] = ["aac", "mp3", "ac3", "eac3", "alac"];
const WEBM_SOUND: [&str; 2] = ["opus", "vorbis"];
/// Opus refuses other layouts of channels.
const OPUS_LAYOUTS: &str = "aformat=channel_layouts=7.1|5.1|stereo|mono";

#[derive(Clone, Debug)]
pub(super) struct SoundTrack {
    /// Among the file's sound tracks, from 0.
    pub index: usize,
    /// ffmpeg's name for its codec, or else the file's.
    pub codec: String,
    /// Whether ffmpeg knows its codec and rate, without which it cannot even be copied.
    pub is_known: bool,
}

/// The sound of one output.
#[derive(Debug, Default)]
pub(super) struct Sound {
    /// Each track's index, and its encoder or `copy`.
    kept: Vec<(usize, &'static str)>,
    pub warnings: Vec<String>,
}

impl Sound {
    pub fn choose(source: &Video, format: VideoFormat) -> Result<Self, Error> {
        let mut sound = Self::default();
        if source.open_feed().is_some_and(|feed| feed.has_sound) {
            sound.warnings.push("the sound of a feed is left out".into());
        }
        for track in &source.sound {
            match track.encoder(source, format)? {
                Some(encoder) => sound.kept.push((track.index, encoder)),
                None => sound.warnings.push(format!(
                    "sound track {} ({}) is left out, as this ffmpeg cannot convert it",
                    track.index + 1,
                    track.codec
                )),
            }
        }
        Ok(sound)
    }

    /// Takes the tracks from ffmpeg's second input.
    pub fn add_arguments(&self, command: &mut Command) {
        for (place, (index, encoder)) in self.kept.iter().enumerate() {
            command.args(["-map", &format!("1:a:{index}")]);
            add_encoder(command, place, encoder);
        }
    }
}

impl SoundTrack {
    fn encoder(&self, source: &Video, format: VideoFormat) -> Result<Option<&'static str>, Error> {
        if !self.is_known {
            return Ok(None);
        }
        if self.fits(format) {
            return Ok(Some("copy"));
        }
        let encoders: &[&str] = match format {
            VideoFormat::Mp4 | VideoFormat::Matroska => &["aac"],
            VideoFormat::WebM => &["libopus", "libvorbis"],
        };
        for encoder in encoders {
            if self.converts(source, encoder)? {
                return Ok(Some(encoder));
            }
        }
        Ok(None)
    }

    fn fits(&self, format: VideoFormat) -> bool {
        let codec = self.codec.as_str();
        match format {
            VideoFormat::Mp4 => MP4_SOUND.contains(&codec),
            VideoFormat::WebM => WEBM_SOUND.contains(&codec),
            VideoFormat::Matroska => {
                MP4_SOUND.contains(&codec) || WEBM_SOUND.contains(&codec) || codec == "flac"
            }
        }
    }

    /// Tries its start, as a failure later on would take the picture with it.
    fn converts(&self, source: &Video, encoder: &str) -> Result<bool, Error> {
        let mut trial = Process::start("ffmpeg", &source.path, |command| {
            command.args(["-nostdin", "-protocol_whitelist", "file", "-i"]).arg(local(&source.path));
            command.args(["-map", &format!("0:a:{}", self.index)]);
            add_encoder(command, 0, encoder);
            command.args(["-frames:a", "5", "-f", "null", "-"]);
        })?;
        Ok(trial.finish("").is_ok())
    }
}

fn add_encoder(command: &mut Command, place: usize, encoder: &str) {
    command.args([&format!("-c:a:{place}"), encoder]);
    if encoder == "libopus" {
        command.args([&format!("-filter:a:{place}"), OPUS_LAYOUTS]);
    }
}

impl Video {
    pub(super) fn has_known_sound(&self) -> bool {
        self.sound.iter().any(|track| track.is_known)
    }

    /// ffmpeg counts time from the first of the streams in use, so decoder and encoder must use the same.
    /// This adds an output that uses them all, of ffmpeg's input number `input`, and writes nothing.
    pub(super) fn add_common_clock(&self, command: &mut Command, input: usize) {
        if !self.has_known_sound() {
            return;
        }
        command.args(["-map", &format!("{input}:v:0")]);
        for track in self.sound.iter().filter(|track| track.is_known) {
            command.args(["-map", &format!("{input}:a:{}", track.index)]);
        }
        command.args(["-c", "copy", "-f", "null", "-"]);
    }
}
