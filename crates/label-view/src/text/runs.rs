//! Cuts a line into the pieces that are shaped as one.

use super::{Face, Shaper};
use harfrust::{Direction, Tag, UnicodeBuffer};
use std::ops::Range;
use std::sync::Arc;
use unicode_bidi::ParagraphBidiInfo;
use unicode_script::{Script, UnicodeScript};
use unicode_segmentation::UnicodeSegmentation;

/// Text of one direction, script and face.
pub(super) struct Run<'a> {
    /// Its place in the line.
    bytes: Range<usize>,
    direction: Direction,
    script: Script,
    pub face: &'a Arc<Face>,
}

impl Run<'_> {
    /// With the rest of `line` as context, so that Arabic letters join from one face to the next.
    pub fn buffer(&self, line: &str) -> UnicodeBuffer {
        let mut buffer = UnicodeBuffer::new();
        buffer.push_str(&line[self.bytes.clone()]);
        buffer.set_pre_context(&line[..self.bytes.start]);
        buffer.set_post_context(&line[self.bytes.end..]);
        buffer.set_direction(self.direction);
        if let Some(script) =
            harfrust::Script::from_iso15924_tag(Tag::from_u32(self.script.as_iso15924_tag()))
        {
            buffer.set_script(script);
        }
        buffer
    }
}

/// The runs of a line, from left to right.
pub(super) fn runs<'a>(line: &ParagraphBidiInfo, shaper: &'a Shaper) -> Vec<Run<'a>> {
    if line.text.is_empty() {
        return Vec::new();
    }
    let (levels, stretches) = line.visual_runs(0..line.text.len());
    let mut runs = Vec::new();
    for bytes in stretches {
        if levels[bytes.start].is_rtl() {
            runs.extend(cut(line.text, bytes, Direction::RightToLeft, shaper).into_iter().rev());
        } else {
            runs.extend(cut(line.text, bytes, Direction::LeftToRight, shaper));
        }
    }
    runs
}

/// The runs of a stretch that has one direction, in the order of reading.
fn cut<'a>(line: &str, bytes: Range<usize>, direction: Direction, shaper: &'a Shaper) -> Vec<Run<'a>> {
    let mut end = bytes.start;
    let text = &line[bytes];
    let mut script = first_script(text).unwrap_or(Script::Common);
    let mut runs: Vec<Run> = Vec::new();
    let mut add = |piece: &str, script: Script, face: &'a Arc<Face>| {
        let start = end;
        end += piece.len();
        match runs.last_mut() {
            Some(run) if run.script == script && Arc::ptr_eq(run.face, face) => run.bytes.end = end,
            _ => runs.push(Run { bytes: start..end, direction, script, face }),
        }
    };
    for cluster in text.graphemes(true) {
        script = first_script(cluster).unwrap_or(script);
        if let Some(face) = shaper.face_for(cluster, script) {
            add(cluster, script, face);
            continue;
        }
        for character in cluster.split_inclusive(|_: char| true) {
            add(character, script, shaper.face_for(character, script).unwrap_or(&shaper.face));
        }
    }
    runs
}

/// Digits, punctuation and accents have none: they go with their neighbours.
fn first_script(text: &str) -> Option<Script> {
    let mut scripts = text.chars().map(|character| character.script());
    scripts.find(|script| !matches!(script, Script::Common | Script::Inherited | Script::Unknown))
}
