use glam::Vec2;
use label_data::Identity;
use label_view::{Font, Look, label_size_for_frame, label_size_for_text};

/// How labels are measured and drawn. By default, each is as large as its text in the built-in font.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LabelStyle {
    /// The font of their text.
    pub font: Font,
    /// One size in pixels for all. Text is drawn to fit it.
    pub size: Option<Vec2>,
    /// Where there is no `size`, the size of their text in pixels; by default it suits the frame.
    pub font_size: Option<f32>,
    /// Colours, lines and fills. Its own font and side are not looked at.
    pub look: Look,
}

impl LabelStyle {
    /// Labels in `font`, of one `size` or else as large as their text.
    pub fn new(font: Font, size: Option<Vec2>) -> Self {
        Self { font, size, ..Self::default() }
    }

    pub(super) fn size_of(&self, identity: &Identity, frame: Vec2) -> Vec2 {
        let least = self.font_size.map_or(label_size_for_frame(frame), label_size_for_text);
        self.size.unwrap_or_else(|| self.font.label_of(identity, least))
    }
}
