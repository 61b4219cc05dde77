//! The user's ONNX models, which take one picture.

#[cfg_attr(not(feature = "models"), path = "absent.rs")]
mod runtime;

pub(crate) use runtime::Model;

/// An output's shape and values.
pub(crate) type Numbers = (Vec<usize>, Vec<f32>);
