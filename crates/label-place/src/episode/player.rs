//! A placer of either kind, fed from a scene's tracks.

use crate::{DelayedPlacer, DelayedTrackPlacer, Error, Method, TrackPlacer};
use label_env::{Board, Kind, Object, Rect, Track, TrackedBox, TracksConfig, Vec2, View, WorldConfig};

/// How a scene is seen, which decides the placer that its labels need.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Viewer {
    /// Objects on the ground, seen by a camera.
    World {
        /// The camera over time.
        view: View,
        /// Sizes and limits of motion.
        config: WorldConfig,
    },
    /// Boxes on a screen.
    Tracks {
        /// The frame's width and height, in pixels.
        size: Vec2,
        /// How labels keep to their boxes.
        config: TracksConfig,
        /// Areas that labels keep out of, in pixels.
        obstacles: Vec<Rect>,
    },
}

impl Viewer {
    /// The kind of method that it needs.
    pub fn kind(&self) -> Kind {
        match self {
            Self::World { .. } => Kind::World,
            Self::Tracks { .. } => Kind::Tracks,
        }
    }

    /// The screen's width and height, if labels are placed in pixels.
    pub fn screen(&self) -> Option<Vec2> {
        match self {
            Self::World { .. } => None,
            Self::Tracks { size, .. } => Some(*size),
        }
    }

    /// The same with `areas` that labels keep out of, if they are placed in pixels.
    pub fn with_obstacles(mut self, areas: Vec<Rect>) -> Self {
        if let Self::Tracks { obstacles, .. } = &mut self {
            *obstacles = areas;
        }
        self
    }

    /// The areas that labels keep out of, in pixels.
    pub fn obstacles(&self) -> &[Rect] {
        match self {
            Self::World { .. } => &[],
            Self::Tracks { obstacles, .. } => obstacles,
        }
    }
}

/// A placer, and the buffer for its input.
#[derive(Clone, Debug)]
pub(crate) enum Player {
    World { placer: Box<DelayedPlacer>, view: View, objects: Vec<Object> },
    Tracks { placer: Box<DelayedTrackPlacer>, size: Vec2, boxes: Vec<TrackedBox> },
}

impl Player {
    pub fn new(viewer: &Viewer, method: Method) -> Result<Self, Error> {
        Ok(match *viewer {
            Viewer::World { view, config } => {
                let placer = Box::new(DelayedPlacer::new(method, config)?);
                Self::World { placer, view, objects: Vec::new() }
            }
            Viewer::Tracks { size, config, .. } => {
                let mut placer = Box::new(DelayedTrackPlacer::new(method, config)?);
                placer.set_obstacles(viewer.obstacles());
                Self::Tracks { placer, size, boxes: Vec::new() }
            }
        })
    }

    /// Hands over the scene's `frame`, in which `tracks` are present. Says whether that placed a frame.
    pub fn place<'a>(
        &mut self,
        tracks: impl Iterator<Item = &'a Track>,
        frame: usize,
        dt: f32,
    ) -> Result<bool, Error> {
        match self {
            Self::World { placer, view, objects } => {
                objects.clear();
                objects.extend(tracks.map(|track| track.object(track.positions[frame - track.start])));
                Ok(placer.place(&view.camera(frame as f32 * dt), dt, objects)?.is_some())
            }
            Self::Tracks { placer, size, boxes } => {
                boxes.clear();
                boxes
                    .extend(tracks.filter_map(|track| track.tracked(frame as f32, TrackPlacer::USUAL_LABEL)));
                boxes.sort_unstable_by_key(|tracked| tracked.id);
                Ok(placer.place(*size, dt, boxes)?.is_some())
            }
        }
    }

    /// Places the oldest frame that waits.
    pub fn flush(&mut self) {
        match self {
            Self::World { placer, .. } => _ = placer.flush(),
            Self::Tracks { placer, .. } => _ = placer.flush(),
        }
    }

    pub fn board(&self) -> &Board {
        match self {
            Self::World { placer, .. } => placer.world(),
            Self::Tracks { placer, .. } => placer.tracks(),
        }
    }

    pub fn board_mut(&mut self) -> &mut Board {
        match self {
            Self::World { placer, .. } => &mut placer.placer.world,
            Self::Tracks { placer, .. } => &mut placer.placer.tracks,
        }
    }
}
