//! Things that move. A reader finds [`Samples`], which are then resampled and made into scenes.

/// Readers of things on the ground, in metres.
pub(crate) mod world {
    mod axes;
    mod comments;
    mod headerless;
    mod ids;
    pub mod obsmat;
    pub mod rl_label;
    pub mod sportvu;
    pub mod table;
    pub mod trajnet;
    pub mod wide;
}

/// Readers of boxes on a screen, in pixels.
pub(crate) mod tracks {
    mod boxes;
    mod classed;
    pub mod cvat;
    pub mod drone;
    pub mod json_sink;
    pub mod kitti;
    pub mod mot;
    mod sift;
    pub mod stream;
    pub mod table;
    mod untracked;
    pub mod wide;
    pub mod yolo;
}

mod clock;
mod descriptions;
mod names;
mod pace;
mod pictures;
mod rate;
mod repeats;
mod samples;
mod scenes;
mod timeline;

pub(crate) use samples::Samples;
pub(crate) use scenes::assemble;
