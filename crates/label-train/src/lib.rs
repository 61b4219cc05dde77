//! A training run: its config, its task as `ppo` sees it, validation, checkpoints and logs.
//!
//! [`Settings`] make a [`Config`]. A [`Recipe`] adds any parts of your own, starts a `Run`, and opens what that has
//! learned as a method. `examples/own_policy.rs` is a whole program.
//!
//! Without the default feature `train` there is no Burn and no `Run`, but configs and stored runs still open.

#![cfg_attr(not(feature = "train"), allow(dead_code, unused_imports))]

mod config;
mod deprecated;
mod error;
#[cfg(feature = "train")]
mod forecasting;
#[cfg(feature = "train")]
mod progress;
mod recipe;
#[cfg(feature = "train")]
mod run;
mod storage;
mod tasks;
mod trained;

pub use config::{Actor, Config, Forecasting, OwnParts, Settings};
pub use error::Error;
pub use label_env::{LabelFrame, Observe, Prices, RowShape};
pub use recipe::Recipe;
pub use storage::{Metrics, Stored};
#[doc(hidden)]
pub use tasks::Episodes;
pub use tasks::{Augment, Lessons, Rough};
pub use trained::Trained;
#[cfg(feature = "train")]
pub use {
    burn,
    label_nets::Backend,
    ppo,
    progress::Progress,
    recipe::{Blueprint, Output},
    run::{Options, Run},
};

#[cfg(all(doctest, feature = "train"))]
#[doc = include_str!("../../../docs/extending.md")]
struct Extending;
