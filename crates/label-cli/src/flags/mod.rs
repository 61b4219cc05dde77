//! Flags that several commands share.

mod call;
mod effects;
mod methods;
mod pixels;
mod points;
mod reading;
mod rough;
mod style;
mod tuning;
mod video;
mod view;

pub use call::{Call, Given, Input, Product};
pub(crate) use effects::effects;
pub use effects::{Effect, Effects, Verdict, need};
pub use methods::{MethodFlags, method, method_names, point_method, runner, usual_method};
pub use pixels::PixelFlags;
pub use points::{Job, PointFlags};
pub use reading::ReadingFlags;
pub use rough::RoughFlags;
pub use style::{Style, StyleFlag};
pub use video::VideoFlags;
pub use view::{ViewFlag, ViewerFlags, check_method, is_late_for};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use label_env::{Kind, Vec2};

pub fn kinds() -> impl TypedValueParser<Value = Kind> {
    let kinds = [Kind::World, Kind::Tracks, Kind::Points];
    PossibleValuesParser::new(["world", "tracks", "points"])
        .map(move |name| kinds.into_iter().find(|kind| kind.to_string() == name).unwrap_or_default())
}

/// Parses `WxH`.
pub fn size(text: &str) -> Result<Vec2, String> {
    let side = |side: &str| side.trim().parse::<f32>().ok().filter(|side| (1e-6..=1e9).contains(side));
    let sides = text
        .split_once(['x', 'X', '×'])
        .and_then(|(width, height)| Some(Vec2::new(side(width)?, side(height)?)));
    sides.ok_or("expected a width and a height above 0, such as 1280x720".into())
}
