//! Labels drawn on a video, or written as its trace.

use super::{Format, Place};
use crate::failure::wrong_call;
use crate::inputs::{check_font, warn};
use crate::output::{Bar, extension};
use label_place::{DelayedTrackPlacer, Kind};
use label_train::Trained;
use label_view::{Font, Look};
use label_vision::{Encoding, Footage, LabelStyle, Output};
use std::io::IsTerminal;

impl Place {
    /// Returns what was written.
    pub(super) fn on_video(
        &self,
        footage: &Footage,
        format: Format,
        trained: &Trained,
        font: Font,
        look: &Look,
    ) -> anyhow::Result<String> {
        let (methods, config) = self.methods(Kind::Tracks, trained)?;
        let ([method], Some(output)) = (&methods[..], self.video_output(format)) else {
            return Err(wrong_call(
                "a video takes one method, and is written as .mp4, .mkv, .webm, .gif, .png, .csv or .json",
            ));
        };
        if self.output.as_os_str() == "-" && std::io::stdout().is_terminal() {
            return Err(wrong_call("standard output is a terminal; pipe the video on, as with `| ffplay -`"));
        }
        let mut placer = DelayedTrackPlacer::new(method.clone(), config)?;
        placer.set_obstacles(&self.pixels.obstacles());
        placer.set_preferred(look.side.unwrap_or_default());
        if let Some(dataset) = footage.dataset().filter(|_| !matches!(format, Format::Records(_))) {
            warn(look.warnings(dataset.identities_ever()));
        }
        check_font(&font, footage.texts());
        let mut style = LabelStyle::new(font, self.label_size);
        style.font_size = self.pixels.font_size;
        style.look = look.clone();
        let bar = Bar::new("placing");
        let written =
            footage.write(&self.output, output, &mut placer, &style, move |share| bar.show(share))?;
        warn(&written.warnings);
        Ok(format!("{} of the video's frames", written.frames))
    }

    /// None if a video cannot be written in `format`.
    fn video_output(&self, format: Format) -> Option<Output> {
        match format {
            Format::Records(format) => Some(Output::Trace(format)),
            Format::Video(format) => {
                let mut encoding = Encoding::new(format);
                encoding.quality = self.quality.unwrap_or(encoding.quality);
                Some(Output::Video(encoding))
            }
            Format::Gif => Some(Output::Gif { seconds: self.clip_seconds().into() }),
            Format::Still if extension(&self.output) == "png" => {
                Some(Output::Still { frame: self.frame.first().copied() })
            }
            Format::Still | Format::Page => None,
        }
    }
}
