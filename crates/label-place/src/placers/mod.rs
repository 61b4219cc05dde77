//! What a host calls once a frame. Each placer joins a simulator of `label-env` with a method.

mod delayed;
mod delayed_tracks;
mod delayed_world;
mod tags;
mod tracks;
mod world;

pub use delayed_tracks::DelayedTrackPlacer;
pub use delayed_world::DelayedPlacer;
pub use tags::{Tag, TagObject, TagPlacer, TagsConfig};
pub use tracks::TrackPlacer;
pub use world::{Placement, Placer};
