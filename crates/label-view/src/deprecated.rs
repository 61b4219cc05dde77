//! The names of earlier releases.

use crate::{Animation, Canvas, Font};
use label_data::PointSet;
use label_env::PointLabel;

/// The former name of [`Animation`].
#[deprecated(note = "renamed to `Animation`")]
pub type Film = Animation;

impl Canvas {
    /// The former name of [`Canvas::of_points`].
    #[deprecated(note = "renamed to `of_points`")]
    pub fn of_sheet(
        sheet: &PointSet,
        labels: &[PointLabel],
        radius: f32,
        background: Option<Vec<u8>>,
        font: &Font,
    ) -> Self {
        Self::of_points(sheet, labels, radius, background, font)
    }
}
