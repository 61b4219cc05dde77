use super::length::Length;
use super::log::word_after;
use super::process::{Process, local};
use super::sound::SoundTrack;
use super::{Colour, Hdr, MAX_SIDE, Rate};
use crate::Error;
use serde_json::{Value, json};
use std::path::Path;
use std::process::Command;

/// A feed that does not know its rate gives that of its clock, which is above this.
const MAX_FEED_RATE: f64 = 500.0;
/// That of ffmpeg 5.1, which renamed `-vsync`: 59.27.100.
const LIBAVFORMAT_WITH_FPS_MODE: u64 = 59 << 16 | 27 << 8 | 100;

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
        let process = Process::start("ffprobe", subject, |command| {
            arguments(command.args(["-show_program_version", "-show_library_versions", "-of", "json"]));
        })?;
        let report = process.answer("it cannot be read as a video")?;
        Ok(Self(serde_json::from_str(&report).unwrap_or_default()))
    }

    /// The same facts of a feed, from what ffmpeg logs up to its first frame.
    pub fn of_log(log: &str, first_frame: &str) -> Self {
        let size = word_after(first_frame, " s:").and_then(|size| size.split_once('x')).unwrap_or_default();
        let picture = json!({
            "codec_type": "video",
            "width": size.0.parse::<u64>().ok(),
            "height": size.1.parse::<u64>().ok(),
            "sample_aspect_ratio": word_after(first_frame, " sar:"),
            "pix_fmt": word_after(first_frame, " fmt:"),
            "avg_frame_rate": word_after(log, " frame_rate:"),
            "color_range": word_after(log, "color_range:"),
            "color_space": word_after(log, "color_space:"),
            "color_primaries": word_after(log, "color_primaries:"),
            "color_transfer": word_after(log, "color_trc:"),
        });
        let mut probe =
            Self(json!({"streams": [picture], "format": {"duration": word_after(log, "Duration:")}}));
        if probe.rate().is_some_and(|rate| rate.step() < 1.0 / MAX_FEED_RATE) {
            probe.0["streams"][0]["avg_frame_rate"] = Value::Null;
        }
        probe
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

    pub fn length(&self) -> Option<Length> {
        let picture = self.picture();
        let step = self.rate().unwrap_or(super::USUAL_RATE).step();
        let durations = [&picture["duration"], &picture["tags"]["DURATION"], &self.0["format"]["duration"]];
        let duration = durations.into_iter().find_map(seconds);
        let Some(frames) = picture["nb_frames"].as_str().and_then(|count| count.parse().ok()) else {
            return duration.map(|seconds| Length {
                frames: (seconds / step).round() as u64,
                seconds,
                is_counted: false,
            });
        };
        // ffprobe shortens an AVI's duration to what is left of the file.
        let duration = duration.filter(|_| self.0["format"]["format_name"] != "avi");
        Some(Length { frames, seconds: duration.unwrap_or(frames as f64 * step), is_counted: true })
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

    pub fn sound(&self) -> Vec<SoundTrack> {
        let track = |(index, stream): (usize, &Value)| {
            let name = stream["codec_name"].as_str().filter(|name| *name != "unknown");
            let codec = name.or(stream["codec_tag_string"].as_str()).unwrap_or("unknown").into();
            SoundTrack { index, codec, is_known: name.is_some() && stream["sample_rate"] != "0" }
        };
        self.streams("audio").enumerate().map(track).collect()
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

/// From `83.5` or `00:01:23.5`.
fn seconds(duration: &Value) -> Option<f64> {
    duration.as_str()?.split(':').try_fold(0.0, |sum, part| Some(60.0 * sum + part.parse::<f64>().ok()?))
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}
