//! Files in and out: readers, writers, named datasets and generated scenes.

mod atomic;
mod changes;
mod dataset;
mod density;
mod deprecated;
mod error;
mod generated;
mod guard;
#[cfg(feature = "download")]
mod http;
mod input;
mod labelling;
mod limits;
mod moving;
mod named;
mod points;
mod projection;
mod readers;
mod reading;
mod records;
mod roles;
mod rough;
mod saved_tracks;
mod setup;
mod skipped;
mod source;
mod summary;
mod text;
mod trace;
mod tracker;

pub use atomic::{Draft, remove_partial_files, same_file, write_atomically, write_bytes};
pub use dataset::{Dataset, Form, Identity, Split, Timing};
#[allow(deprecated)]
pub use deprecated::{Sheet, Stage};
pub use error::Error;
pub use guard::{note_input, protect_inputs};
pub use labelling::{Filter, Labelling, Template, TemplateError, Values};
pub use moving::tracks::stream::BoxStream;
pub use named::{Download, Store};
pub use points::PointSet;
pub use reading::Reading;
pub use records::RecordsFormat;
pub use rough::Roughness;
pub use saved_tracks::SavedTracks;
pub use setup::{Framing, Setup};
pub use source::Source;
pub use summary::Summary;
pub use text::{read_bytes, read_text};
pub use trace::BoxTrace;
pub use tracker::{Followed, Tracker, Votes};

use input::Input;
