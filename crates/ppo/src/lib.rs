//! Proximal policy optimisation with Gaussian actions, for any environment whose agents come and go.
//!
//! Implement [`Environment`] and [`Model`], then call [`Trainer::iterate`] until [`Trainer::is_done`].
//! `examples/cartpole` is a whole program.
//!
//! Work is split in the same way however many threads run it, so on one machine a seed gives one result.
//! Threads come from the current `rayon` pool.

mod adam;
mod config;
mod curriculum;
mod environment;
mod episode;
mod error;
mod gae;
mod gaussian;
mod model;
mod rollout;
mod trainer;
mod update;

pub use config::Config;
pub use curriculum::Curriculum;
pub use environment::{Environment, Fate, Outcome};
pub use episode::Episode;
pub use error::Error;
pub use gaussian::Prediction;
pub use model::{Model, Observations, gradients_of, orthogonal, weights_of, with_weights};
pub use trainer::{Report, State, Trainer};
pub use update::Losses;
