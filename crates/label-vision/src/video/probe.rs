use super::process::{Process, local};
use super::{Colour, Hdr, MAX_SIDE, Rate};
use crate::Error;
use serde_json::Value;
use std::io::Read;
use std::path::Path;
use std::process::Command;

/// The kinds of sound that an MP4 can hold.
const MP4_SOUND: [&str; 5] = ["aac", "mp3", "ac3", "eac3", "alac"];
/// That of ffmpeg 5.1, which renamed `-vsync`: 59.27.100.
const LIBAVFORMAT_WITH_FPS_MODE: u64 = 59 << 16 | 27 << 8 | 100;

/// How a video's sound gets into an MP4.
#[derive(Clone, Copy, Debug)]
pub(super) enum Sound {
    Copied,
    Encoded,
}

/// What `ffprobe` says of itself and of a file.
pub(super) struct Probe(Value);

impl Probe {
    pub fn file(path: &Path) -> Result<Self, Error> {
        Self::ask(path, |command| {
            command.args(["-protocol_whitelist", "file", "-show_streams", "-show_format"]);
            command.arg("-i").arg(local(path));
        })
    }

    /// Only its version. `subject` is what errors name.
    pub fn program(subject: &Path) -> Result<Self, Error> {
        Self::ask(subject, |_| ())
    }

    fn ask(subject: &Path, arguments: impl FnOnce(&mut Command)) -> Result<Self, Error> {
        let mut process = Process::start("ffprobe", subject, |command| {
            arguments(command.args(["-show_program_version", "-show_library_versions", "-of", "json"]));
        })?;
        let mut report = Vec::new();
        process.output().read_to_end(&mut report).map_err(label_data::Error::io("read", subject))?;
        process.finish("it cannot be read as a video")?;
        Ok(Self(serde_json::from_str(&String::from_utf8_lossy(&report)).unwrap_or_default()))
    }

    pub fn sync_option(&self) -> &'static str {
        let library = items(&self.0["library_versions"]).find(|library| library["name"] == "libavformat");
        match library.and_then(|library| library["version"].as_u64()) {
            Some(LIBAVFORMAT_WITH_FPS_MODE..) => "-fps_mode",
            _ => "-vsync",
        }
    }

    /// Its width and height as decoded: a phone stores its picture sideways, and ffmpeg turns it upright.
    pub fn upright_size(&self) -> Option<[u32; 2]> {
        Some(self.upright([self.side("width")?, self.side("height")?]))
    }

    pub fn pixel_shape(&self) -> Option<[u32; 2]> {
        Some(self.upright(self.fraction("sample_aspect_ratio")?))
    }

    pub fn rate(&self) -> Option<Rate> {
        let [frames, seconds] = self.fraction("avg_frame_rate").or(self.fraction("r_frame_rate"))?;
        Some(Rate { frames, seconds })
    }

    pub fn clock(&self) -> Option<Rate> {
        let [seconds, frames] = self.fraction("time_base")?;
        Some(Rate { frames, seconds })
    }

    pub fn start(&self) -> Option<f64> {
        self.0["format"]["start_time"].as_str()?.parse().ok()
    }

    pub fn frames(&self) -> Option<u64> {
        self.picture()["nb_frames"].as_str()?.parse().ok()
    }

    pub fn hdr(&self) -> Option<Hdr> {
        match self.picture()["color_transfer"].as_str()? {
            "smpte2084" => Some(Hdr::Pq),
            "arib-std-b67" => Some(Hdr::Hlg),
            _ => None,
        }
    }

    /// Its own tags, unless its frames must be written in another way.
    pub fn colour(&self) -> Colour {
        let own = Colour {
            matrix: self.tag("color_space"),
            range: self.tag("color_range"),
            primaries: self.tag("color_primaries"),
            transfer: self.tag("color_transfer"),
        };
        let pixels = self.picture()["pix_fmt"].as_str().unwrap_or_default();
        let is_rgb = ["rgb", "bgr", "gbr", "pal"].iter().any(|order| pixels.contains(order));
        if self.hdr().is_some() {
            Colour::bt709("bt709")
        } else if is_rgb || own.matrix_of_scale().is_none() {
            let usual = Colour::srgb();
            let primaries = own.primaries.or(usual.primaries);
            Colour { primaries, transfer: own.transfer.or(usual.transfer), ..usual }
        } else {
            own
        }
    }

    pub fn sound(&self) -> Option<Sound> {
        self.streams("audio").next()?;
        let fits = |stream: &Value| MP4_SOUND.iter().any(|name| stream["codec_name"] == *name);
        Some(if self.streams("audio").all(fits) { Sound::Copied } else { Sound::Encoded })
    }

    fn streams(&self, kind: &'static str) -> impl Iterator<Item = &Value> {
        items(&self.0["streams"]).filter(move |stream| stream["codec_type"] == kind)
    }

    fn picture(&self) -> &Value {
        self.streams("video").next().unwrap_or(&Value::Null)
    }

    fn tag(&self, name: &str) -> Option<String> {
        let value = self.picture()[name].as_str()?;
        (!["unknown", "reserved"].contains(&value)).then(|| value.into())
    }

    fn side(&self, name: &str) -> Option<u32> {
        let side = self.picture()[name].as_u64()?;
        (1..=MAX_SIDE).contains(&side).then_some(side as u32)
    }

    fn upright(&self, [across, down]: [u32; 2]) -> [u32; 2] {
        let side_data = items(&self.picture()["side_data_list"]);
        let mut rotations = side_data.filter_map(|data| data["rotation"].as_i64());
        if rotations.any(|degrees| degrees.rem_euclid(180) == 90) { [down, across] } else { [across, down] }
    }

    fn fraction(&self, name: &str) -> Option<[u32; 2]> {
        let (above, below) = self.picture()[name].as_str()?.split_once(['/', ':'])?;
        let parts = [above.parse().ok()?, below.parse().ok()?];
        (!parts.contains(&0)).then_some(parts)
    }
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}
