//! Video that can be read only once. One ffmpeg opens it, says what it is, and goes on to decode it.

use super::colour::EXACT;
use super::decode::add_output;
use super::log::{LOG_TIMES, announces_frame};
use super::probe::Probe;
use super::process::Process;
use super::{Pixels, Rate, Video};
use crate::Error;
use std::fmt;
use std::fs::File;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc::RecvTimeoutError;
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// ffmpeg's kinds of device that give pictures.
const DEVICES: [&str; 11] = [
    "avfoundation",
    "decklink",
    "dshow",
    "fbdev",
    "gdigrab",
    "iec61883",
    "lavfi",
    "libdc1394",
    "v4l2",
    "vfwcap",
    "x11grab",
];
/// A network may fall silent without closing. This is longer than the segments of a playlist.
const PATIENCE: Duration = Duration::from_secs(30);
/// The clock of broadcast video, on which all usual rates fall evenly.
const CLOCK: Rate = Rate { frames: 90_000, seconds: 1 };

/// A live source of video: standard input, a pipe, an address or a device. It prints without its password.
#[derive(Clone, Debug)]
pub struct Feed(Kind);

#[derive(Clone, Debug)]
enum Kind {
    StandardInput,
    Pipe(PathBuf),
    Address(String),
    Device { format: &'static str, name: String },
}

/// A feed's decoder, from its opening until it is played.
#[derive(Debug)]
pub(super) struct OpenFeed {
    /// With the line that announced its first frame.
    pub decoder: Mutex<Option<(Process, String)>>,
    /// How long it may be silent.
    pub patience: Duration,
    pub has_sound: bool,
}

impl Feed {
    /// The feed that `name` stands for, if any: `-`, an address such as `rtsp://camera/1`, `/dev/video0`, or
    /// one of ffmpeg's devices as `avfoundation:0`. The name of a file is never one.
    ///
    /// ffmpeg will open whatever this names, so take `name` only from someone who may use your network.
    pub fn named(name: &str) -> Option<Self> {
        if ["-", "/dev/stdin"].contains(&name) {
            return Some(Self(Kind::StandardInput));
        }
        if name.starts_with("/dev/video") {
            return Some(Self(Kind::Device { format: "v4l2", name: name.into() }));
        }
        let (scheme, rest) = name.split_once(':').filter(|_| !Path::new(name).exists())?;
        if let Some(format) = DEVICES.into_iter().find(|device| *device == scheme) {
            return Some(Self(Kind::Device { format, name: rest.into() }));
        }
        let is_scheme = scheme.len() > 1 && scheme.chars().all(|letter| letter.is_ascii_alphanumeric());
        (is_scheme && rest.starts_with("//")).then(|| Self(Kind::Address(name.into())))
    }

    pub(super) fn pipe(path: &Path) -> Self {
        Self(Kind::Pipe(path.into()))
    }

    /// Waits for its first frame.
    pub(super) fn open(&self) -> Result<Video, Error> {
        let name = PathBuf::from(self.to_string());
        let sync_option = Probe::program(&name)?.sync_option();
        let input = self.standard_input(&name)?;
        let mut process = Process::start("ffmpeg", &name, |command| {
            self.add_input(command.stdin(input));
            // Frames are logged as they were sent. ffmpeg itself keeps them to the size of the first.
            add_output(command, &format!("{LOG_TIMES},scale={EXACT},format=rgba"), sync_option);
        })?;
        let opening = self.read_opening(&mut process, &name)?;
        let Some(first_frame) = opening.lines().find(|line| announces_frame(line)) else {
            process.kill();
            process.log.drain();
            return Err(process.failure(self.failure()));
        };
        let probe = Probe::of_log(&opening, first_frame);
        let feed = OpenFeed {
            decoder: Mutex::new(Some((process, first_frame.into()))),
            patience: self.patience(),
            has_sound: opening.contains(": Audio: "),
        };
        let video = Video::described(&name, Pixels::Feed(Arc::new(feed)), &probe)?;
        Ok(Video { clock: Some(CLOCK), sync_option, ..video })
    }

    /// What ffmpeg says before it gives the first frame, or ends.
    fn read_opening(&self, process: &mut Process, name: &Path) -> Result<String, Error> {
        let mut opening = String::new();
        loop {
            match process.log.line(self.patience()) {
                Ok(line) if line.contains("[info] Output #0") => return Ok(opening),
                Ok(line) => opening.extend([&line, "\n"]),
                Err(RecvTimeoutError::Disconnected) => return Ok(opening),
                Err(RecvTimeoutError::Timeout) => {
                    return Err(Error::file(name, format!("no picture came in {} s", PATIENCE.as_secs())));
                }
            }
        }
    }

    fn standard_input(&self, name: &Path) -> Result<Stdio, Error> {
        match &self.0 {
            Kind::StandardInput if std::io::stdin().is_terminal() => {
                Err(Error::file(name, "it is a terminal; pipe a video into it"))
            }
            Kind::StandardInput => Ok(Stdio::inherit()),
            Kind::Pipe(path) => Ok(File::open(path).map_err(label_data::Error::io("read", path))?.into()),
            Kind::Address(_) | Kind::Device { .. } => Ok(Stdio::null()),
        }
    }

    fn add_input(&self, command: &mut Command) {
        // By default, it studies five seconds before it gives a frame.
        command.args(["-nostdin", "-analyzeduration", "1000000"]);
        match &self.0 {
            Kind::StandardInput | Kind::Pipe(_) => {
                command.args(["-protocol_whitelist", "pipe", "-i", "pipe:0"])
            }
            Kind::Address(address) => command.args(["-i", address]),
            Kind::Device { format, name } => command.args(["-f", format, "-i", name]),
        };
    }

    fn patience(&self) -> Duration {
        if matches!(self.0, Kind::Address(_)) { PATIENCE } else { Duration::MAX }
    }

    fn failure(&self) -> &'static str {
        match self.0 {
            Kind::StandardInput | Kind::Pipe(_) => {
                "it cannot be read as a video; a pipe takes Matroska, MPEG-TS, or an MP4 whose index comes first"
            }
            Kind::Address(_) | Kind::Device { .. } => "it cannot be read as a video",
        }
    }
}

impl fmt::Display for Feed {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Kind::StandardInput => write!(out, "standard input"),
            Kind::Pipe(path) => write!(out, "{}", path.display()),
            Kind::Device { format, name } => write!(out, "{format}:{name}"),
            Kind::Address(address) => {
                let (scheme, rest) = address.split_once("://").unwrap_or_default();
                let before_query = rest.split('?').next().unwrap_or_default();
                write!(out, "{scheme}://{}", before_query.rsplit('@').next().unwrap_or_default())
            }
        }
    }
}
