//! How well a method does: its figures on scenes or on points, as `label-cli evaluate` prints them.
//!
//! Everything goes through the public placers, and only the time spent placing is counted.
//! `examples/own_method.rs` measures a method of its own beside the built-in ones.

mod bootstrap;
#[cfg(feature = "onnx")]
mod onnx;
mod points;
mod report;
mod scenes;

pub use bootstrap::FEWEST_SCENES;
#[cfg(feature = "onnx")]
pub use onnx::{OnnxError, OnnxPolicy};
pub use points::measure_points;
pub use report::{Comparison, Figure, Report, Subject};
pub use scenes::measure_scenes;
