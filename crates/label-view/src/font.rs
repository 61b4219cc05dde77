use crate::Error;
use ab_glyph::{Font as _, FontArc, GlyphId};
use base64::Engine;
use glam::{Vec2, vec2};
use label_data::{Dataset, Identity};
use std::collections::BTreeSet;
use unicode_bidi::ParagraphBidiInfo;

/// The distance between lines, in font sizes.
pub(crate) const LEADING: f32 = 1.2;
/// The room around a label's text, both sides together, in font sizes.
const PADDING: Vec2 = vec2(0.7, 0.2);
/// The least width and height of a label on a screen, in its heights.
const LEAST_SHAPE: Vec2 = vec2(1.3, 1.0);
/// What a font gives for a character that it lacks.
const MISSING: GlyphId = GlyphId(0);

/// The font that text is measured and drawn with. The default is DejaVu Sans, which is built in.
#[derive(Clone, Debug)]
pub struct Font {
    pub(crate) face: FontArc,
    built_in: bool,
}

/// A glyph in a line, with where it starts and ends, in font sizes.
pub(crate) struct Glyph {
    pub id: GlyphId,
    pub start: f32,
    pub end: f32,
}

impl Default for Font {
    fn default() -> Self {
        Self {
            face: FontArc::try_from_slice(dejavu::sans::regular()).expect("the tests open the built-in font"),
            built_in: true,
        }
    }
}

impl Font {
    /// The size of the text on maps and plots, in pixels, unless the user says otherwise.
    pub const USUAL_SIZE: f32 = 11.0;

    /// Opens a TrueType or OpenType font.
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self, Error> {
        Ok(Self { face: FontArc::try_from_vec(bytes).map_err(|_| Error::Font)?, built_in: false })
    }

    pub(crate) fn per_unit(&self) -> f32 {
        1.0 / self.face.units_per_em().unwrap_or(1000.0)
    }

    /// The glyphs of one line, from left to right.
    pub(crate) fn glyphs(&self, line: &str) -> Vec<Glyph> {
        let order = ParagraphBidiInfo::new(line, None);
        let shown = if order.has_rtl() { order.reorder_line(0..line.len()) } else { line.into() };
        let mut glyphs: Vec<Glyph> = Vec::with_capacity(shown.len());
        for character in shown.chars() {
            let id = self.face.glyph_id(if character.is_control() { ' ' } else { character });
            let after =
                |before: &Glyph| before.end + self.face.kern_unscaled(before.id, id) * self.per_unit();
            let start = glyphs.last().map_or(0.0, after);
            glyphs.push(Glyph { id, start, end: start + self.advance(id) });
        }
        glyphs
    }

    /// A missing glyph gets a full size's width, which is what a browser's fallback is likely to need.
    fn advance(&self, glyph: GlyphId) -> f32 {
        if glyph == MISSING { 1.0 } else { self.face.h_advance_unscaled(glyph) * self.per_unit() }
    }

    /// The width of one line, in font sizes.
    pub(crate) fn width(&self, line: &str) -> f32 {
        self.glyphs(line).last().map_or(0.0, |glyph| glyph.end)
    }

    /// The width and height of `text` alone, at a font size of `size`.
    pub fn text_size(&self, text: &str, size: f32) -> glam::DVec2 {
        let width = text.lines().map(|line| self.width(line)).fold(0.1, f32::max);
        (vec2(width, text.lines().count().max(1) as f32 * LEADING) * size).as_dvec2()
    }

    /// The size of a label around `text`, in font sizes.
    fn around(&self, text: &str) -> Vec2 {
        self.text_size(text, 1.0).as_vec2().max(Vec2::splat(0.7)) + PADDING
    }

    /// The size of a label that holds `text`, where one of a single line is `height` high.
    pub fn label_size(&self, text: &str, height: f32) -> Vec2 {
        self.around(text) * height / (LEADING + PADDING.y)
    }

    /// The largest font size at which `text` fits a label of `size`.
    pub(crate) fn size_to_fit(&self, text: &str, size: Vec2) -> f32 {
        (size / self.around(text)).min_element()
    }

    /// The characters of `texts` that the font lacks, each once.
    pub fn missing<'a>(&self, texts: impl IntoIterator<Item = &'a str>) -> Vec<char> {
        let is_missing =
            |&character: &char| !character.is_control() && self.face.glyph_id(character) == MISSING;
        let missing: BTreeSet<char> = texts.into_iter().flat_map(str::chars).filter(is_missing).collect();
        Vec::from_iter(missing)
    }

    /// Gives each label that has no size of its own the size of its text in each frame. One that shows only its id is
    /// never smaller than `standard`.
    pub fn size_labels(&self, dataset: &mut Dataset, standard: Vec2) {
        dataset.size_labels(|identity| Some(self.label_of(identity, standard)));
    }

    /// The size of one such label.
    pub fn label_of(&self, identity: &Identity, standard: Vec2) -> Vec2 {
        let size = self.label_size(identity.shown(), standard.y);
        if identity.text.is_empty() { size.max(standard) } else { size }
    }

    /// A style sheet that sets `--font`. A user's font is embedded, as the viewer is unlikely to have it.
    pub(crate) fn css(&self) -> String {
        if self.built_in {
            return ":root{--font:'DejaVu Sans',Verdana,sans-serif}".into();
        }
        let data = base64::engine::general_purpose::STANDARD.encode(self.face.font_data());
        format!(
            "@font-face{{font-family:Labels;src:url(data:font/ttf;base64,{data})}}:root{{--font:Labels,sans-serif}}"
        )
    }

    pub(crate) fn family(&self) -> &'static str {
        if self.built_in { "'DejaVu Sans',Verdana,sans-serif" } else { "Labels,sans-serif" }
    }
}

/// The least size of a label in a frame of `size` pixels; text makes it wider.
pub fn label_size_for_frame(size: Vec2) -> Vec2 {
    LEAST_SHAPE * (size.min_element() / 28.0).clamp(16.0, 80.0).round()
}

/// The least size of a label whose text is `font_size` pixels high.
pub fn label_size_for_text(font_size: f32) -> Vec2 {
    LEAST_SHAPE * font_size * (LEADING + PADDING.y)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_measured_by_its_glyphs_and_lines() {
        let font = Font::default();
        // DejaVu Sans gives every digit 1303 of its 2048 units.
        assert!((font.width("2048") - 4.0 * 1303.0 / 2048.0).abs() < 1e-4);
        assert!(font.width("WWW") > 3.0 * font.width("iii"));
        assert_eq!(font.width("Zürich"), font.width("Zurich"));
        let [one, two] = ["Oslo", "Oslo\nOs"].map(|text| font.label_size(text, 14.0));
        assert_eq!((two.x, one.y.round(), two.y.round()), (one.x, 14.0, 26.0));
        assert_eq!(font.missing(["São 東京\n", "東"]), ['京', '東']);
    }

    #[test]
    fn hebrew_runs_from_right_to_left() {
        let font = Font::default();
        let glyphs: Vec<_> = font.glyphs("אב 12").iter().map(|glyph| glyph.id).collect();
        assert_eq!(glyphs, ['1', '2', ' ', 'ב', 'א'].map(|character| font.face.glyph_id(character)));
    }
}
