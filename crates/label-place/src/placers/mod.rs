//! What a host calls once a frame. Each placer joins a simulator of `label-env` with a method.

mod tracks;
mod world;

pub use tracks::TrackPlacer;
pub use world::{Placement, Placer};
