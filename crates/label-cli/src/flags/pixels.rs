//! Flags in pixels, which tracks, videos and points share.

use super::effects;
use label_env::{Bounds, Rect, Vec2};

/// Beyond any frame, and near enough for an `f32` to keep the other edge of an area in place.
const FAR: Vec2 = Vec2::splat(1e6);

#[derive(clap::Args)]
#[command(next_help_heading = "Tracks, video and points")]
pub struct PixelFlags {
    /// The text's size, in pixels [default: 11 for points, else to suit the frame]
    #[arg(long, value_name = "N", value_parser = font_size)]
    pub font_size: Option<f32>,
    /// An area that labels keep out of, in pixels; repeat it for more
    #[arg(long, value_name = "X,Y,W,H", value_parser = area, allow_hyphen_values = true)]
    pub obstacle: Vec<Bounds>,
}

effects!(PixelFlags: |_, call| {
    font_size => When(call.in_pixels().and(call.measures_text())),
    obstacle => When(call.in_pixels().and(call.moves_labels())),
});

impl PixelFlags {
    /// The obstacles, as a placer of tracks takes them.
    pub fn obstacles(&self) -> Vec<Rect> {
        let rect = |area: &Bounds| {
            let [min, max] = [area.min, area.max].map(|corner| corner.as_vec2().clamp(-FAR, FAR));
            Rect::from_corner(min, max - min)
        };
        self.obstacle.iter().map(rect).collect()
    }
}

fn font_size(text: &str) -> Result<f32, &'static str> {
    text.parse().ok().filter(|size| (1.0..=1000.0).contains(size)).ok_or("expected a number from 1 to 1000")
}

fn area(text: &str) -> Result<Bounds, &'static str> {
    let number = |part: &str| part.trim().parse().ok().filter(|number: &f64| number.is_finite());
    match text.split(',').map(number).collect::<Option<Vec<_>>>().as_deref() {
        Some(&[x, y, width, height]) => Ok(Bounds::between([x, y].into(), [x + width, y + height].into())),
        _ => Err("expected four numbers, such as 10,10,200,80"),
    }
}
