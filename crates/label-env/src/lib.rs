//! What a scene is and what is good: geometry, camera, label motion, observations, rewards and figures.
//!
//! A [`World`] follows objects on the ground, and [`Tracks`] follows boxes on a screen. Each keeps a
//! [`Board`] of labels with its [`Picture`], the rectangles and leaders that the viewer sees, against which
//! all else is written.
//! Nothing here touches files, clocks or threads, and a steady frame allocates nothing.
//!
//! World axes are left-handed, in metres: x right, y up, z away from the standard camera. A [`Vec2`] on
//! the ground or on a label's plane holds x and z. Screen axes are right and up from the view's centre,
//! in lengths divided by depth.

mod agent;
mod board;
mod deprecated;
mod geometry;
mod index;
mod kind;
mod points;
mod scene;
mod search;
mod setting;
mod tracks;
mod world;

pub use agent::{
    Brake, Calm, Clarity, Control, DecisionClock, Features, LabelFrame, Observation, Observe, Prices, Reward,
    RewardKind, RowShape,
};
pub use board::{
    Board, Conflicts, Drive, Hazards, Item, LANES, Label, Lanes, Limits, MAX_NEIGHBOURS, MAX_OBSTACLES,
    Neighbours, Obstacle, Picture, RepeatedId, Room, forecast,
};
#[allow(deprecated)]
pub use deprecated::{Layout, Site};
pub use geometry::{Rect, Segment};
pub use glam::{DVec2, DVec3, Vec2, Vec3};
pub use kind::Kind;
#[doc(hidden)]
pub use points::Doubt;
pub use points::{
    Axis, Basemap, Bounds, Chart, Feature, Geometry, Grid, Instance, Point, PointFigures, PointLabel,
    PointsConfig, Polygon, Polyline, Positions, Projection, Scale, Slider, Space,
};
pub use scene::{Playhead, Scene, Track};
#[doc(hidden)]
pub use search::{Course, Forecaster, HORIZONS, History, Past};
pub use search::{Description, Lookahead, MOVE_FEATURES, MOVES, Moves, Recording, SEARCH_FEATURES, Search};
pub use setting::{InvalidSetting, within};
pub use tracks::{BoxLabel, Side, TrackFigures, TrackTally, TrackedBox, Tracks, TracksConfig};
#[doc(hidden)]
pub use tracks::{TagBox, Tags};
pub use world::{
    Calmness, Camera, Figures, Object, PreciseObject, Projected, Tally, Upright, View, World, WorldConfig,
};
