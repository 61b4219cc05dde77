//! What a user chooses of how labels are drawn.

mod colouring;
mod file;

pub(crate) use colouring::{Colouring, Subject};

use crate::Colour;
use label_env::Side;
use std::collections::BTreeMap;
use std::path::PathBuf;

/// A style for pictures, pages and video. The default suits each input.
///
/// Its font and side decide where labels go, so they are for whoever measures and places those.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Look {
    /// A font's file.
    pub font: Option<PathBuf>,
    /// The text's size, in pixels.
    pub font_size: Option<f32>,
    /// Where a label sits when nothing is in the way.
    pub side: Option<Side>,
    colour_by: Option<String>,
    /// Empty for the usual one.
    palette: Vec<Colour>,
    /// By the value that objects are coloured by.
    colours: BTreeMap<String, Colour>,
    pub(crate) line_width: Option<f32>,
    pub(crate) fill: Option<Fill>,
    pub(crate) text_colour: Option<Colour>,
    pub(crate) hides_boxes: bool,
    keys: Vec<String>,
}

/// What lies behind a label's text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fill {
    /// Its object's colour.
    Object,
    Plain(Colour),
}

/// The colours of one object and its label.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Paints {
    pub line: Colour,
    /// None for that of the paper, which a page's theme decides.
    pub fill: Option<Colour>,
    /// None for that of text on paper.
    pub text: Option<Colour>,
}

impl Paints {
    /// What sets the line off from any background.
    pub fn rim(&self) -> Colour {
        self.line.opposite().faded(0.7 * self.line.opacity())
    }
}

impl Look {
    /// The paints of an object in `colour`. The label of a box takes that colour, which tells whose it is.
    pub(crate) fn paints(&self, colour: Colour, is_box: bool) -> Paints {
        let fill = self.fill.or(is_box.then_some(Fill::Object)).map(|fill| match fill {
            Fill::Object => colour,
            Fill::Plain(plain) => plain,
        });
        let readable = fill.filter(|fill| fill.opacity() > 0.0).map(Colour::opposite);
        Paints { line: colour, fill, text: self.text_colour.or(readable) }
    }
}
