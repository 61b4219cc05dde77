use super::process::{Process, local};
use super::{MAX_SIDE, Rate};
use crate::Error;
use serde_json::Value;
use std::io::Read;
use std::path::Path;

/// What `ffprobe` says of a file's first video stream.
pub(super) struct Stream(Value);

impl Stream {
    /// `subject` is what errors name: the file, or the folder that it is in.
    pub fn probe(file: &Path, subject: &Path) -> Result<Self, Error> {
        let mut process = Process::start("ffprobe", subject, |command| {
            command.args(["-protocol_whitelist", "file", "-select_streams", "v:0"]);
            command.args(["-show_streams", "-of", "json", "-i"]).arg(local(file));
        })?;
        let mut report = Vec::new();
        process.output().read_to_end(&mut report).map_err(label_data::Error::io("read", subject))?;
        process.finish("it cannot be read as a video")?;
        let report: Value = serde_json::from_slice(&report).unwrap_or_default();
        Ok(Self(report["streams"][0].clone()))
    }

    /// Its width and height as decoded: a phone stores its picture sideways, and ffmpeg turns it upright.
    pub fn upright_size(&self) -> Option<[u32; 2]> {
        let width = self.side("width")?;
        let height = self.side("height")?;
        Some(if self.is_sideways() { [height, width] } else { [width, height] })
    }

    pub fn rate(&self) -> Option<Rate> {
        self.fraction("avg_frame_rate").or(self.fraction("r_frame_rate"))
    }

    pub fn frames(&self) -> Option<u64> {
        self.0["nb_frames"].as_str()?.parse().ok()
    }

    fn side(&self, name: &str) -> Option<u32> {
        let side = self.0[name].as_u64()?;
        (1..=MAX_SIDE).contains(&side).then_some(side as u32)
    }

    fn is_sideways(&self) -> bool {
        let side_data = self.0["side_data_list"].as_array().into_iter().flatten();
        let mut rotations = side_data.filter_map(|data| data["rotation"].as_i64());
        rotations.any(|degrees| degrees.rem_euclid(180) == 90)
    }

    fn fraction(&self, name: &str) -> Option<Rate> {
        let (frames, seconds) = self.0[name].as_str()?.split_once('/')?;
        let rate = Rate { frames: frames.parse().ok()?, seconds: seconds.parse().ok()? };
        (rate.frames > 0 && rate.seconds > 0).then_some(rate)
    }
}
