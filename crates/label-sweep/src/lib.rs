//! A sweep trains each variant of a grid with each seed, on one machine or as Slurm job arrays.
//!
//! A cell is one call of `label-cli train`. All that is known of it lies in its folder and in Slurm's queue.

mod array;
mod cell;
mod curves;
mod error;
mod grid;
mod local;
mod log;
mod program;
mod queue;
mod script;
mod spread;
mod status;
mod sweep;
mod table;

pub use array::{Array, Request, Submitted};
pub use cell::Cell;
pub use error::Error;
pub use grid::Grid;
pub use spread::Spread;
pub use status::{State, Status};
pub use sweep::Sweep;
pub use table::{Row, Table};
