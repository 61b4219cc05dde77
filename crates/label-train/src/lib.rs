//! A training run: its config, its task as `ppo` sees it, validation, checkpoints and logs.

mod config;
mod deprecated;
mod error;
mod run;
mod storage;
mod tasks;
mod trained;

pub use config::{Actor, Config, Settings};
pub use error::Error;
pub use run::{Options, Progress, Run};
pub use storage::{Metrics, Stored};
pub use tasks::{Augment, Lessons};
pub use trained::Trained;
