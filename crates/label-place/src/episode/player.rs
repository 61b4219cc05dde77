//! A placer of any kind, fed from a scene's tracks.

use crate::{
    DelayedPlacer, DelayedTrackPlacer, Error, Method, TagObject, TagPlacer, TagsConfig, TrackPlacer,
};
use label_env::{
    Board, BoxLabel, Kind, Object, Rect, Side, Track, TrackedBox, TracksConfig, Vec2, Vec3, View, WorldConfig,
};

/// A tagged object is this share of its world's `label_height` tall: 1.8 m in the standard world.
const STATURE: f32 = 0.75;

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
    /// Objects on the ground, with tags of a fixed size in pixels.
    Tags {
        /// The camera over time. Its aspect should be the screen's.
        view: View,
        /// Objects are as wide and long as its `object_size` is wide, and 3/4 of its `label_height` tall.
        world: WorldConfig,
        /// The screen's width and height, in pixels.
        size: Vec2,
        /// How tags keep to their objects.
        config: TagsConfig,
        /// Areas that tags keep out of, in pixels.
        obstacles: Vec<Rect>,
    },
    /// Boxes on a screen, whose labels prefer a side. [`Viewer::with_side`] makes it.
    #[non_exhaustive]
    SidedTracks {
        /// The frame's width and height, in pixels.
        size: Vec2,
        /// How labels keep to their boxes.
        config: TracksConfig,
        /// Areas that labels keep out of, in pixels.
        obstacles: Vec<Rect>,
        /// Where a label sits when nothing is in the way.
        side: Side,
    },
}

impl Viewer {
    /// The kind of method that it needs.
    pub fn kind(&self) -> Kind {
        match self {
            Self::World { .. } => Kind::World,
            Self::Tracks { .. } | Self::SidedTracks { .. } | Self::Tags { .. } => Kind::Tracks,
        }
    }

    /// The screen's width and height, if labels are placed in pixels.
    pub fn screen(&self) -> Option<Vec2> {
        match self {
            Self::World { .. } => None,
            Self::Tracks { size, .. } | Self::SidedTracks { size, .. } | Self::Tags { size, .. } => {
                Some(*size)
            }
        }
    }

    /// The same with `areas` that labels keep out of, if they are placed in pixels.
    pub fn with_obstacles(mut self, areas: Vec<Rect>) -> Self {
        if let Self::Tracks { obstacles, .. }
        | Self::SidedTracks { obstacles, .. }
        | Self::Tags { obstacles, .. } = &mut self
        {
            *obstacles = areas;
        }
        self
    }

    /// The same with labels that prefer `side`, if they are those of boxes.
    pub fn with_side(self, side: Side) -> Self {
        match self {
            Self::Tracks { size, config, obstacles } | Self::SidedTracks { size, config, obstacles, .. } => {
                Self::SidedTracks { size, config, obstacles, side }
            }
            Self::World { .. } | Self::Tags { .. } => self,
        }
    }

    /// The areas that labels keep out of, in pixels.
    pub fn obstacles(&self) -> &[Rect] {
        match self {
            Self::World { .. } => &[],
            Self::Tracks { obstacles, .. }
            | Self::SidedTracks { obstacles, .. }
            | Self::Tags { obstacles, .. } => obstacles,
        }
    }
}

/// A placer, and the buffer for its input.
#[derive(Clone, Debug)]
pub(crate) enum Player {
    World {
        placer: Box<DelayedPlacer>,
        view: View,
        objects: Vec<Object>,
    },
    Tracks {
        placer: Box<DelayedTrackPlacer>,
        size: Vec2,
        boxes: Vec<TrackedBox>,
    },
    Tags {
        placer: Box<TagPlacer>,
        view: View,
        size: Vec2,
        extent: Vec3,
        objects: Vec<TagObject>,
        labels: Vec<BoxLabel>,
    },
}

impl Player {
    pub fn new(viewer: &Viewer, method: Method) -> Result<Self, Error> {
        Ok(match *viewer {
            Viewer::World { view, config } => {
                let placer = Box::new(DelayedPlacer::new(method, config)?);
                Self::World { placer, view, objects: Vec::new() }
            }
            Viewer::Tracks { size, config, .. } | Viewer::SidedTracks { size, config, .. } => {
                let mut placer = Box::new(DelayedTrackPlacer::new(method, config)?);
                placer.set_obstacles(viewer.obstacles());
                if let Viewer::SidedTracks { side, .. } = *viewer {
                    placer.set_preferred(side);
                }
                Self::Tracks { placer, size, boxes: Vec::new() }
            }
            Viewer::Tags { view, world, size, config, .. } => {
                let mut placer = Box::new(TagPlacer::new(method, config)?);
                placer.set_obstacles(viewer.obstacles());
                let extent = Vec3::splat(world.object_size.x).with_y(STATURE * world.label_height);
                Self::Tags { placer, view, size, extent, objects: Vec::new(), labels: Vec::new() }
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
            Self::Tags { placer, view, size, extent, objects, labels } => {
                let object = |track: &Track| {
                    let ground = track.positions[frame - track.start].as_dvec2();
                    let tag_size = track.label_size.unwrap_or(TagObject::USUAL_TAG);
                    TagObject::new(track.id, [ground.x, 0.0, ground.y], *extent, tag_size)
                        .with_priority(track.priority)
                };
                objects.clear();
                objects.extend(tracks.map(object));
                objects.sort_unstable_by_key(|object| object.id);
                let tags = placer.place(&view.camera(frame as f32 * dt), *size, dt, objects)?;
                labels.clear();
                labels.extend(tags.iter().filter(|tag| tag.in_view).map(|&tag| BoxLabel::from(tag)));
                Ok(true)
            }
        }
    }

    /// Places the oldest frame if that is due, and says whether it was.
    pub fn next_due(&mut self) -> bool {
        match self {
            Self::World { placer, .. } => placer.next_due().is_some(),
            Self::Tracks { placer, .. } => placer.next_due().is_some(),
            Self::Tags { .. } => false,
        }
    }

    /// Places the oldest frame that waits.
    pub fn flush(&mut self) {
        match self {
            Self::World { placer, .. } => _ = placer.flush(),
            Self::Tracks { placer, .. } => _ = placer.flush(),
            Self::Tags { .. } => {}
        }
    }

    pub fn board(&self) -> &Board {
        match self {
            Self::World { placer, .. } => placer.world(),
            Self::Tracks { placer, .. } => placer.tracks(),
            Self::Tags { placer, .. } => placer.simulator.board(),
        }
    }

    pub fn board_mut(&mut self) -> &mut Board {
        match self {
            Self::World { placer, .. } => &mut placer.delayed.placer.world,
            Self::Tracks { placer, .. } => &mut placer.delayed.placer.tracks,
            Self::Tags { placer, .. } => placer.simulator.board_mut(),
        }
    }
}
