//! How RGB becomes a video's YUV again, and the tags that tell a player so.

use std::process::Command;

/// Without these, ffmpeg's conversions darken a picture by a level or two.
pub(super) const EXACT: &str = "flags=bicubic+accurate_rnd+full_chroma_int";

/// A video's colour tags, by `ffprobe`'s names. Those that it lacks stay unsaid.
#[derive(Clone, Debug)]
pub(super) struct Colour {
    pub matrix: Option<String>,
    pub range: Option<String>,
    pub primaries: Option<String>,
    pub transfer: Option<String>,
}

impl Colour {
    /// BT.709, with this transfer function.
    pub fn bt709(transfer: &str) -> Self {
        Self {
            matrix: Some("bt709".into()),
            range: Some("tv".into()),
            primaries: Some("bt709".into()),
            transfer: Some(transfer.into()),
        }
    }

    /// What photos are taken to be.
    pub fn srgb() -> Self {
        Self::bt709("iec61966-2-1")
    }

    /// What ffmpeg's `scale` calls the matrix, if it has it. It reads an untagged video as BT.601.
    pub fn matrix_of_scale(&self) -> Option<&str> {
        match self.matrix.as_deref() {
            None | Some("bt470bg" | "smpte170m") => Some("bt601"),
            Some("bt2020nc") => Some("bt2020"),
            Some(name @ ("bt709" | "fcc" | "smpte240m")) => Some(name),
            Some(_) => None,
        }
    }

    /// The filters from RGB to tagged YUV.
    pub fn filters(&self) -> String {
        let matrix = self.matrix_of_scale().unwrap_or("bt709");
        let range = self.range.as_deref().unwrap_or("tv");
        let tags = self.tags().map(|(name, value)| format!("{name}={}", value.unwrap_or("unknown")));
        let tags = tags.join(":").replace("color_range", "range");
        format!("scale=out_color_matrix={matrix}:out_range={range}:{EXACT},format=yuv420p,setparams={tags}")
    }

    /// Older versions of ffmpeg take the tags from the encoder's options, and newer ones from the frames.
    pub fn add_arguments(&self, command: &mut Command) {
        for (name, value) in self.tags() {
            let value = match (name, value) {
                (_, None) => continue,
                ("color_trc", Some("bt470m")) => "gamma22",
                ("color_trc", Some("bt470bg")) => "gamma28",
                (_, Some(value)) => value,
            };
            command.args([&format!("-{name}"), value]);
        }
    }

    fn tags(&self) -> [(&str, Option<&str>); 4] {
        [
            ("colorspace", self.matrix.as_deref()),
            ("color_range", self.range.as_deref()),
            ("color_primaries", self.primaries.as_deref()),
            ("color_trc", self.transfer.as_deref()),
        ]
    }
}
