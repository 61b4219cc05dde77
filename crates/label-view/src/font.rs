use crate::Error;
use crate::text::{Face, Line, Shaper};
use base64::Engine;
use glam::{Vec2, vec2};
use label_data::{Dataset, Identity};
use std::collections::BTreeSet;
use std::sync::Arc;
use unicode_script::UnicodeScript;

/// The distance between lines, in font sizes.
pub(crate) const LEADING: f32 = 1.2;
/// The room around a label's text, both sides together, in font sizes.
const PADDING: Vec2 = vec2(0.7, 0.2);
/// The least width and height of a label on a screen, in its heights.
const LEAST_SHAPE: Vec2 = vec2(1.3, 1.0);
/// What a style sheet calls a user's font.
const OWN_FAMILY: &str = "Labels";

/// The font that text is measured and drawn with. The default is DejaVu Sans, which is built in.
///
/// What a font lacks is taken from DejaVu Sans, and then from the installed fonts, which are not looked at until then.
/// Clones share the lines that were shaped.
#[derive(Clone, Debug)]
pub struct Font {
    shaper: Arc<Shaper>,
}

impl Default for Font {
    fn default() -> Self {
        Self { shaper: Arc::new(Shaper::new(Face::built_in().clone())) }
    }
}

impl Font {
    /// The size of the text on maps and plots, in pixels, unless the user says otherwise.
    pub const USUAL_SIZE: f32 = 11.0;

    /// Opens a TrueType or OpenType font.
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self, Error> {
        let face = Face::open(OWN_FAMILY, bytes, 0).ok_or(Error::Font)?;
        Ok(Self { shaper: Arc::new(Shaper::new(face)) })
    }

    pub(crate) fn shape(&self, line: &str) -> Arc<Line> {
        self.shaper.line(line)
    }

    /// The width of one line, in font sizes.
    pub(crate) fn width(&self, line: &str) -> f32 {
        self.shape(line).width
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

    /// The characters of `texts` that neither this font nor any installed one can draw, each once.
    pub fn missing<'a>(&self, texts: impl IntoIterator<Item = &'a str>) -> Vec<char> {
        let characters: BTreeSet<char> = texts.into_iter().flat_map(str::chars).collect();
        let is_missing = |character: &char| {
            !character.is_control()
                && self.shaper.face_for(&character.to_string(), character.script()).is_none()
        };
        characters.into_iter().filter(is_missing).collect()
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
        let root = format!(":root{{--font:{}}}", self.family());
        if Arc::ptr_eq(&self.shaper.face, Face::built_in()) {
            return root;
        }
        let data = base64::engine::general_purpose::STANDARD.encode(self.shaper.face.file());
        format!("@font-face{{font-family:{OWN_FAMILY};src:url(data:font/ttf;base64,{data})}}{root}")
    }

    /// The value of CSS's `font-family`.
    pub(crate) fn family(&self) -> String {
        self.family_with([])
    }

    /// The same with `fallbacks`, so that a viewer who has them draws what was measured.
    pub(crate) fn family_with<'a>(&'a self, fallbacks: impl IntoIterator<Item = &'a str>) -> String {
        let at_hand = [self.shaper.face.family.as_str(), Face::built_in().family.as_str()];
        let mut seen = BTreeSet::new();
        let families = at_hand.into_iter().chain(fallbacks).filter(|&family| seen.insert(family));
        let quoted = |family: &str| format!("'{}',", family.replace('\\', "\\\\").replace('\'', "\\'"));
        families.map(quoted).collect::<String>() + "Verdana,sans-serif"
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
    }

    #[test]
    fn only_what_no_font_draws_is_missing() {
        // Unicode never assigns U+FDD0, and a language tag is invisible.
        assert_eq!(Font::default().missing(["São \u{fdd0}\n", "\u{fdd0}\u{e0001}"]), ['\u{fdd0}']);
    }

    #[test]
    fn fallbacks_are_named_once_and_quoted() {
        let family = Font::default().family_with(["DejaVu Sans", "O'Hara", "O'Hara"]);
        assert_eq!(family, r"'DejaVu Sans','O\'Hara',Verdana,sans-serif");
    }
}
