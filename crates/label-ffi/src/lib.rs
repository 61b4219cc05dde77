//! The label placer as a C library. `docs/c.md` is its guide, and `include/label_placer.h` its header.
//!
//! # Safety
//!
//! For every function: a pointer is null, or valid for as many elements as its count says; inputs and results
//! do not overlap; a string ends in a zero; and a handle comes from this library, is not yet freed, and is
//! used by one thread at a time.
#![allow(unsafe_code, clippy::missing_safety_doc)]

mod boundary;
mod camera;
mod delayed;
mod delayed_tracks;
mod points;
mod tags;
mod tracks;
mod world;

pub use boundary::{LabelStatus, label_last_error, label_version};
pub use camera::*;
pub use delayed::*;
pub use delayed_tracks::*;
pub use points::*;
pub use tags::*;
pub use tracks::*;
pub use world::*;
