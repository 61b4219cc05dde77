//! Names of earlier releases.

use crate::{Instance, Observation, RowShape, Tracks, Vec2};
use std::num::NonZeroUsize;

/// The parts of one label's row.
#[deprecated(note = "renamed to `RowShape`")]
pub type Layout = RowShape;

/// A chart with its config.
#[deprecated(note = "renamed to `Instance`")]
pub type Site = Instance;

impl Observation {
    /// The parts of a row.
    #[deprecated(note = "renamed to `shape`")]
    pub fn layout(&self) -> RowShape {
        self.shape()
    }
}

impl Tracks {
    /// Makes each label stop short of another, where its method would take it through.
    #[deprecated(note = "`TagPlacer` has rules of its own")]
    pub fn brake_on_contact(&mut self) {
        self.brakes = true;
    }

    /// Lets at most `turns` labels search in a frame.
    #[deprecated(note = "`TagPlacer` has rules of its own")]
    pub fn limit_searches(&mut self, turns: NonZeroUsize) {
        self.searches.limit = Some(turns);
    }

    /// Says that the camera, not its own motion, has moved the box of `id` by `way` since the last frame.
    #[deprecated(note = "`TagPlacer` has rules of its own")]
    pub fn carry(&mut self, id: u64, way: Vec2) {
        self.carry_box(id, way);
    }

    /// Starts the label of `id` around `centre`, if it is new in the next frame.
    #[deprecated(note = "`TagPlacer` has rules of its own")]
    pub fn propose(&mut self, id: u64, centre: Vec2) {
        self.proposals.push((id, centre));
    }

    /// Does nothing: [`advance`](Self::advance) gives new labels their places.
    #[deprecated(note = "leave it out, and give a search's prices to `start_by`")]
    pub fn settle(&mut self) {}
}
