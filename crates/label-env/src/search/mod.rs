//! The cheapest path for a label's offset over the coming moments, with the other labels held to their own.
//!
//! A `Future` says where everything will be, by a forecast or from a recording. For one label, `places` prices
//! each cell of its `lattice` at each moment, `values` finds what is still to pay from each cell by dynamic
//! programming, and `moves` judges 32 next velocities by that. [`Lookahead`] lets the labels take turns,
//! as the `schedule` says, and keeps each one's `plan`. Among things that stand, `settling` brings them to rest.
//! `start` finds a new label its first place on the same lattice, at the same prices.
//!
//! The lattice has 32 × 32 cells on a label's plane, or 64 places on each of 8 rings around its box. With `coarse`, a
//! plane has only 16 × 16: the fine ones around the label for the next 0.2 s, and cells twice as wide for the time after.
//! A box keeps its velocity, and its acceleration only as far as that has lasted, so a tracker's noise is not extrapolated.

mod block;
mod features;
mod forecast;
mod future;
mod lattice;
mod lookahead;
mod moves;
mod places;
mod plan;
mod recording;
mod schedule;
mod settings;
mod settling;
mod situation;
mod start;
mod turn;
mod values;
mod wide;

pub use features::{Description, MOVE_FEATURES, SEARCH_FEATURES};
pub use forecast::{Course, Forecaster, HORIZONS, History, Past};
pub use lookahead::Lookahead;
pub use moves::{MOVES, Moves};
pub use recording::Recording;
pub use settings::Search;

pub(crate) use block::Count;
pub(crate) use future::Pose;
pub(crate) use lattice::Lattice;
pub(crate) use places::Places;
pub(crate) use situation::{Fade, Situation};
pub(crate) use start::{Start, Taken, Wish};
pub(crate) use turn::{Turn, Verdict};
pub(crate) use wide::{Lanes, Operand2, Wide, Wide2, WideRect};
