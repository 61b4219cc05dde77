//! What a run leaves in its folder, and how that is opened again.

mod checkpoint;
mod events;
mod folder;
mod iteration;
mod metrics;
mod stored;
mod tensorboard;

pub use metrics::Metrics;
pub use stored::Stored;

pub(crate) use checkpoint::{Checkpoint, Record};
pub(crate) use folder::Folder;
pub(crate) use iteration::Iteration;
pub(crate) use stored::inside;
