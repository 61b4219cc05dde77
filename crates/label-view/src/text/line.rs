//! A shaped line. Lengths are in font sizes, from the left end of its baseline, with y down.

use super::face::{Bitmap, MISSING};
use super::runs::runs;
use super::{Face, Shaper};
use ab_glyph::GlyphId;
use glam::{Vec2, ivec2};
use std::sync::{Arc, OnceLock};
use tiny_skia::{Path, PathBuilder};
use unicode_bidi::ParagraphBidiInfo;

struct Glyph {
    face: Arc<Face>,
    id: GlyphId,
    origin: Vec2,
}

pub(crate) struct Line {
    pub width: f32,
    /// Whether its first letter is of a script that runs that way.
    pub right_to_left: bool,
    glyphs: Vec<Glyph>,
    outline: OnceLock<Option<Path>>,
    bitmaps: OnceLock<Vec<Bitmap>>,
}

impl Line {
    pub(super) fn new(text: &str, shaper: &Shaper) -> Self {
        let order = ParagraphBidiInfo::new(text, None);
        let mut glyphs = Vec::new();
        let mut width = 0.0;
        for run in runs(&order, shaper) {
            let shaped = run.face.shape(run.buffer(text));
            let scale = run.face.scale();
            for (glyph, position) in shaped.glyph_infos().iter().zip(shaped.glyph_positions()) {
                let id = u16::try_from(glyph.glyph_id).map_or(MISSING, GlyphId);
                let offset = ivec2(position.x_offset, position.y_offset).as_vec2() * scale;
                glyphs.push(Glyph { face: run.face.clone(), id, origin: Vec2::X * width + offset });
                // A missing glyph gets a full size, which a viewer who has it is likely to need.
                width += if id == MISSING { 1.0 } else { position.x_advance as f32 * scale.x };
            }
        }
        let right_to_left = order.paragraph_level.is_rtl();
        Self { width, right_to_left, glyphs, outline: OnceLock::new(), bitmaps: OnceLock::new() }
    }

    /// The family of each glyph.
    pub fn families(&self) -> impl Iterator<Item = &str> {
        self.glyphs.iter().map(|glyph| glyph.face.family.as_str())
    }

    pub fn bitmaps(&self) -> &[Bitmap] {
        let bitmap = |glyph: &Glyph| glyph.face.bitmap(glyph.id, glyph.origin);
        self.bitmaps.get_or_init(|| self.glyphs.iter().filter_map(bitmap).collect())
    }

    /// `None` if no glyph has curves.
    pub fn outline(&self) -> Option<&Path> {
        let trace = || {
            let mut path = PathBuilder::new();
            for glyph in &self.glyphs {
                glyph.face.outline(glyph.id, glyph.origin, &mut path);
            }
            path.finish()
        };
        self.outline.get_or_init(trace).as_ref()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The glyphs of `text` in the built-in face, from left to right.
    fn glyphs(text: &str) -> Vec<GlyphId> {
        let line = Shaper::new(Face::built_in().clone()).line(text);
        line.glyphs.iter().map(|glyph| glyph.id).collect()
    }

    /// The glyph of each character when it stands alone.
    fn singly(characters: &str) -> Vec<GlyphId> {
        characters.chars().flat_map(|character| glyphs(&character.to_string())).collect()
    }

    #[test]
    fn hebrew_runs_from_right_to_left_and_mirrors_its_brackets() {
        assert_eq!(glyphs("אב (12)"), singly("(12) בא"));
        assert_eq!(glyphs("a אב z"), singly("a בא z"));
    }

    #[test]
    fn arabic_letters_join() {
        // Unicode's presentation forms: a final reh, a medial sad and an initial meem.
        assert_eq!(glyphs("مصر"), singly("\u{feae}\u{febc}\u{fee3}"));
    }

    #[test]
    fn accents_compose_and_controls_are_spaces() {
        assert_eq!(glyphs("e\u{301}\tx"), singly("é x"));
        assert_eq!(glyphs(""), []);
    }

    #[test]
    fn a_line_is_shaped_once_and_only_so_many_are_kept() {
        let shaper = Shaper::new(Face::built_in().clone());
        let first = shaper.line("Oslo");
        assert!(Arc::ptr_eq(&first, &shaper.line("Oslo")));
        for number in 0..crate::text::KEPT_LINES {
            shaper.line(&number.to_string());
        }
        assert!(!Arc::ptr_eq(&first, &shaper.line("Oslo")));
    }
}
