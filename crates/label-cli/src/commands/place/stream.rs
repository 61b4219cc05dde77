//! Boxes from standard input, answered line by line.

use super::Place;
use crate::failure::wrong_call;
use crate::flags::{Call, Given, Input, Product, Style};
use crate::inputs::{check_font, open_font, warn};
use crate::output::extension;
use label_data::{BoxStream, Draft, Identity, Reading};
use label_place::{DelayedTrackPlacer, Kind, Vec2};
use label_train::Trained;
use label_view::{Font, label_size_for_frame, label_size_for_text};
use std::collections::HashSet;
use std::io::{self, Write};
use std::path::Path;

/// The frame that labels are sized for, if none is given.
const USUAL_FRAME: Vec2 = Vec2::new(1280.0, 720.0);

impl Place {
    /// Whether the input is the stream of boxes, and not a video or its tracks.
    pub(super) fn is_stream(&self) -> bool {
        self.input == "-" && !self.video.are_for_video()
    }

    pub(super) fn on_stream(&self, given: &Given, style: &Style) -> anyhow::Result<()> {
        if self.method.len() > 1 {
            return Err(wrong_call("only a picture can hold several methods"));
        }
        let is_to_file = self.output != Path::new("-");
        if is_to_file && !["jsonl", "ndjson"].contains(&extension(&self.output).as_str()) {
            return Err(wrong_call(
                "a stream of boxes is answered on standard output or in a .jsonl; a video needs --tracks or --model",
            ));
        }
        let trained = Trained::open(self.checkpoint.as_deref())?;
        let font = open_font(self.font.as_ref())?;
        let reading = self.reading.over(Reading::default())?;
        let labelling = self.reading.labelling();
        let input = Input::of_stream().sized_by(self.label_size);
        let call =
            Call { given, input, product: Product::Trace, methods: &self.names(Kind::Tracks, &trained) };
        call.warn_of_idle(self);
        style.warn_of_idle(&call);
        let (mut methods, config) = self.methods(Kind::Tracks, &trained)?;
        let mut placer = DelayedTrackPlacer::new(methods.remove(0), config)?;
        placer.set_obstacles(&self.pixels.obstacles());
        placer.set_preferred(style.look.side.unwrap_or_default());
        let stream = BoxStream::new(Path::new("standard input"), &reading, &labelling);
        let mut answer = |output: &mut dyn Write| {
            stream.answer(io::stdin().lock(), output, &mut placer, self.ruler(&font), |text| warn([text]))
        };
        if !is_to_file {
            return Ok(answer(&mut io::stdout().lock())?);
        }
        let draft = Draft::new(&self.output)?;
        let answered = answer(&mut draft.writer()?);
        // A feed cannot be played again, so the answers before a bad line are kept.
        draft.keep()?;
        Ok(answered?)
    }

    /// Gives a label its size, as for a track file.
    fn ruler(&self, font: &Font) -> impl FnMut(&Identity, Option<Vec2>) -> Vec2 {
        let for_frame = label_size_for_frame(self.reading.size.unwrap_or(USUAL_FRAME));
        let least = self.pixels.font_size.map_or(for_frame, label_size_for_text);
        let mut checked = HashSet::new();
        move |identity, stated| {
            self.label_size.or(stated).unwrap_or_else(|| {
                let new: String = identity.shown().chars().filter(|&letter| checked.insert(letter)).collect();
                check_font(font, [new.as_str()]);
                font.label_of(identity, least)
            })
        }
    }
}
