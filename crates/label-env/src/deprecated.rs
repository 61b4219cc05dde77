//! Names of earlier releases.

use crate::{Instance, Observation, RowShape};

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
