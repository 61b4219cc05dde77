//! Pictures: SVG, PNG, GIF, the HTML player, plots and text measuring.
//!
//! Whatever is shown is first drawn on a [`Canvas`], which the still formats share. An [`Animation`] is a
//! scene as several methods placed it, in pixels; it becomes canvases, or data for the player.

mod animation;
mod annotation;
mod canvas;
mod deprecated;
mod error;
mod font;
mod gif;
mod look;
mod map;
mod overlay;
mod player;
mod plot;
mod text;
mod value_map;
mod viewport;

pub use self::gif::write_gif;
pub use animation::Animation;
pub use canvas::{Canvas, Colour};
#[allow(deprecated)]
pub use deprecated::Film;
pub use error::Error;
pub use font::{Font, label_size_for_frame, label_size_for_text};
pub use look::Look;
pub use map::map_page;
pub use overlay::{Overlay, Painter};
pub use player::player;
pub use plot::{Plot, Series};
pub use value_map::ValueMap;
