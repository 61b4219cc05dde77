//! How a video's picture is encoded, with what the user's ffmpeg has.

use super::process::Process;
use super::{Video, extension};
use crate::Error;
use std::path::Path;
use std::process::Command;

/// In order of preference. Those that are no `lib` use the system or its hardware.
const H264: [&str; 8] = [
    "libx264",
    "libopenh264",
    "h264_videotoolbox",
    "h264_mf",
    "h264_nvenc",
    "h264_qsv",
    "h264_amf",
    "h264_v4l2m2m",
];
const WEBM: [&str; 2] = ["libvpx-vp9", "libvpx"];
/// That of x264's own default.
const USUAL_QUALITY: u8 = 70;

/// The kinds of file that hold a whole video.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum VideoFormat {
    /// H.264 in an `.mp4`.
    Mp4,
    /// H.264 in an `.mkv`.
    Matroska,
    /// VP9 in a `.webm`.
    WebM,
}

/// How a video is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Encoding {
    /// The kind of file.
    pub format: VideoFormat,
    /// From 1, the smallest file, to 100, the best picture; more counts as 100. It is 70 by default.
    pub quality: u8,
}

impl VideoFormat {
    /// By the extension. `-` is standard output, which gets Matroska.
    pub fn of(path: &Path) -> Option<Self> {
        match extension(path).as_str() {
            "mp4" => Some(Self::Mp4),
            "mkv" => Some(Self::Matroska),
            "webm" => Some(Self::WebM),
            _ => (path == "-").then_some(Self::Matroska),
        }
    }

    /// A `stream` is read while it is written, and cannot be gone back in.
    pub(super) fn add_arguments(self, command: &mut Command, is_stream: bool) {
        let arguments = match (self, is_stream) {
            (Self::Mp4, false) => "-f mp4 -movflags +faststart",
            (Self::Mp4, true) => {
                "-f mp4 -movflags +empty_moov+delay_moov -frag_duration 100000 -flush_packets 1"
            }
            (Self::Matroska, false) => "-f matroska",
            (Self::Matroska, true) => "-f matroska -cluster_time_limit 0 -flush_packets 1",
            (Self::WebM, false) => "-f webm",
            (Self::WebM, true) => "-f webm -cluster_time_limit 0 -flush_packets 1",
        };
        command.args(arguments.split(' '));
    }

    /// The best encoder that works here. `path` is what errors name.
    pub(super) fn encoder(self, path: &Path) -> Result<&'static str, Error> {
        let (codec, candidates, otherwise) = match self {
            Self::Mp4 | Self::Matroska => ("H.264", &H264[..], ".webm"),
            Self::WebM => ("VP9 or VP8", &WEBM[..], ".mp4"),
        };
        let listing = Process::start("ffmpeg", path, |command| _ = command.arg("-encoders"))?;
        let listing = listing.answer("ffmpeg does not list its encoders")?;
        let is_listed = |name: &str| listing.lines().any(|line| line.split_whitespace().nth(1) == Some(name));
        let works = |name: &&str| is_listed(name) && (name.starts_with("lib") || has_hardware(name, path));
        candidates.iter().copied().find(works).ok_or_else(|| {
            let advice = format!("install one with {}, or write {otherwise}", candidates[0]);
            Error::file(path, format!("this ffmpeg has no {codec} encoder that works; {advice}"))
        })
    }
}

/// ffmpeg lists an encoder whether or not its hardware is there.
fn has_hardware(encoder: &str, path: &Path) -> bool {
    let trial = Process::start("ffmpeg", path, |command| {
        command.args(["-nostdin", "-f", "lavfi", "-i", "color=s=320x240:d=0.2", "-pix_fmt", "yuv420p"]);
        command.args(["-c:v", encoder, "-f", "null", "-"]);
    });
    trial.and_then(|mut trial| trial.finish("")).is_ok()
}

impl Encoding {
    /// With the usual quality.
    pub fn new(format: VideoFormat) -> Self {
        Self { format, quality: USUAL_QUALITY }
    }

    /// The encoder's options. For a stream, it holds no frames back.
    pub(super) fn options(self, encoder: &str, source: &Video, is_stream: bool) -> String {
        let quality = f32::from(self.quality.min(100));
        let (options, without_delay) = match encoder {
            "libx264" => (format!("-preset veryfast -crf {:.1}", 51.0 - 0.4 * quality), "-tune zerolatency"),
            "libvpx-vp9" => {
                let level = (63.0 - 0.45 * quality).round();
                (format!("-deadline realtime -cpu-used 6 -row-mt 1 -b:v 0 -crf {level}"), "-lag-in-frames 0")
            }
            _ => {
                // As with x264, 15 points double the size.
                let bits_a_pixel = 0.15 * ((quality - f32::from(USUAL_QUALITY)) / 15.0).exp2();
                let bits = bits_a_pixel * source.size().element_product() * source.rate();
                (format!("-b:v {:.0}", bits.clamp(1e4, 1e9)), "-bf 0")
            }
        };
        format!("-c:v {encoder} {options} {}", if is_stream { without_delay } else { "" })
    }
}
