//! Proximal policy optimisation for any environment whose agents come and go.
//!
//! Implement [`Environment`] and [`Model`], then call [`Trainer::iterate`] until [`Trainer::is_done`].
//! `examples/cartpole` is a whole program. Actions are Gaussian if the model gives a [`Prediction`], and
//! categorical if it gives a [`CategoricalPrediction`].
//!
//! Work is split in the same way however many threads run it, so on one machine a seed gives one result.
//! Threads come from the current `rayon` pool. On a GPU, call [`Trainer::resident`].
//!
//! Without the default feature `trainer` there is no Burn: what remains is a run's settings and saved state.

#![cfg_attr(not(feature = "trainer"), allow(dead_code))]

mod config;
mod curriculum;
mod environment;
mod episode;
mod error;
mod state;
#[cfg(feature = "trainer")]
mod trainer;

pub use config::Config;
pub use curriculum::Curriculum;
pub use environment::{Environment, Fate, Outcome};
pub use episode::Episode;
pub use error::Error;
pub use state::State;
#[cfg(feature = "trainer")]
pub use trainer::{
    Batch, CategoricalPrediction, Distribution, Losses, Model, Observations, Prediction, Report, Trainer,
    Transfers, gradients_of, orthogonal, weights_of, with_weights,
};
