//! Things that move. A reader finds [`Samples`], which are then resampled and made into scenes.

/// Readers of things on the ground, in metres.
pub(crate) mod world {
    mod headerless;
    pub mod obsmat;
    pub mod rl_label;
    pub mod sportvu;
    pub mod table;
    pub mod trajnet;
}

/// Readers of boxes on a screen, in pixels.
pub(crate) mod tracks {
    mod boxes;
    pub mod mot;
    pub mod table;
}

mod clock;
mod descriptions;
mod names;
mod rate;
mod samples;
mod scenes;
mod timeline;

pub(crate) use samples::Samples;
pub(crate) use scenes::assemble;
