//! A placer of either kind, fed from a scene's tracks.

use crate::{DelayedPlacer, Error, Method, TrackPlacer};
use label_env::{Board, Kind, Object, Track, TrackedBox, TracksConfig, Vec2, View, WorldConfig};

/// How a scene is seen, which decides the placer that its labels need.
#[derive(Clone, Copy, Debug, PartialEq)]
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
}

/// A placer, and the buffer for its input.
#[derive(Clone, Debug)]
pub(crate) enum Player {
    World { placer: DelayedPlacer, view: View, objects: Vec<Object> },
    Tracks { placer: TrackPlacer, size: Vec2, boxes: Vec<TrackedBox> },
}

impl Player {
    pub fn new(viewer: &Viewer, method: Method) -> Result<Self, Error> {
        Ok(match *viewer {
            Viewer::World { view, config } => {
                Self::World { placer: DelayedPlacer::new(method, config)?, view, objects: Vec::new() }
            }
            Viewer::Tracks { size, config } => {
                Self::Tracks { placer: TrackPlacer::new(method, config)?, size, boxes: Vec::new() }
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
                placer.place(*size, dt, boxes)?;
                Ok(true)
            }
        }
    }

    /// Places the oldest frame that waits.
    pub fn flush(&mut self) {
        if let Self::World { placer, .. } = self {
            placer.flush();
        }
    }

    pub fn board(&self) -> &Board {
        match self {
            Self::World { placer, .. } => placer.world(),
            Self::Tracks { placer, .. } => &placer.tracks,
        }
    }

    pub fn board_mut(&mut self) -> &mut Board {
        match self {
            Self::World { placer, .. } => &mut placer.placer.world,
            Self::Tracks { placer, .. } => &mut placer.tracks,
        }
    }
}
