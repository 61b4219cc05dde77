//! Keeps labels readable and calm. This is the crate to embed: it needs no trainer, font, file system or
//! threads, and the shipped policies are inside. Sizes go in, and positions come out.
//!
//! | input | entry | units and axes |
//! |---|---|---|
//! | objects seen by a camera | [`Placer`] | metres, y up, either handedness |
//! | the same, seconds late | [`DelayedPlacer`] | the same |
//! | the same, with tags of a fixed size | [`TagPlacer`] | the same in; pixels, y down, out |
//! | boxes on a screen | [`TrackPlacer`] | pixels, y down |
//! | the same, seconds late | [`DelayedTrackPlacer`] | the same |
//! | still points | [`place_points`] | pixels, y down |
//!
//! A [`Method`] moves the labels; implement [`Steer`] for one of your own, or [`Arrange`] for points.
//! An [`Episode`] plays a recorded
//! scene through a placer.

mod deprecated;
mod episode;
mod error;
mod methods;
mod placers;
mod points;
mod policy;
mod saliency_map;
mod settings;
mod state;
mod tuning;

pub use episode::{Episode, Outcome, Viewer};
pub use error::Error;
pub use label_env::{
    Axis, Board, Bounds, BoxLabel, Camera, Chart, DVec2, DVec3, Drive, InvalidSetting, Kind, Object, Point,
    PointLabel, PointsConfig, Polygon, Polyline, Positions, PreciseObject, Projected, Recording, Rect,
    RepeatedId, Segment, Side, TrackedBox, TracksConfig, Upright, Vec2, Vec3, View, WorldConfig,
};
pub use methods::*;
pub use placers::{
    DelayedPlacer, DelayedTrackPlacer, Placement, Placer, Tag, TagObject, TagPlacer, TagsConfig, TrackPlacer,
};
pub use points::*;
pub use policy::{PolicyError, Provenance};
pub use saliency_map::SaliencyMap;
pub use tuning::Tuning;

// For this workspace's trainer, writers and bindings.
#[doc(hidden)]
pub use {
    deprecated::Frame,
    policy::{
        Architecture, Forecaster, ForecasterShape, Layer, Layers, Runtime, Scratch, TensorFile, Weight,
    },
    state::{Resumable, StateVisitor},
};

#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/rust.md")]
struct Guide;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/tags.md")]
struct Tags;
