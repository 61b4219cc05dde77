//! Proximal policy optimisation for any environment whose agents come and go.
//!
//! Implement [`Environment`] and [`Model`], then call [`Trainer::iterate`] until [`Trainer::is_done`].
//! `examples/cartpole` is a whole program. Actions are Gaussian if the model gives a [`Prediction`], and
//! categorical if it gives a [`CategoricalPrediction`].
//!
//! Work is split in the same way however many threads run it, so on one machine a seed gives one result.
//! Threads come from the current `rayon` pool.

mod adam;
mod categorical;
mod config;
mod curriculum;
mod distribution;
mod environment;
mod episode;
mod error;
mod gae;
mod gaussian;
mod model;
mod rollout;
mod trainer;
mod update;

pub use categorical::CategoricalPrediction;
pub use config::Config;
pub use curriculum::Curriculum;
pub use distribution::Distribution;
pub use environment::{Environment, Fate, Outcome};
pub use episode::Episode;
pub use error::Error;
pub use gaussian::Prediction;
pub use model::{Model, Observations, gradients_of, orthogonal, weights_of, with_weights};
pub use trainer::{Report, State, Trainer};
pub use update::Losses;
