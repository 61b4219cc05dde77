//! RL-LABEL's attention encoder, actor and critic in Burn, an actor guided by search with its forecaster, and
//! their way out to ONNX.

mod backend;
mod body;
mod forecaster;
mod fused;
mod guided;
mod layers;
mod network;
mod onnx;

pub use backend::{Adapter, Backend, BackendError};
#[doc(hidden)]
pub use forecaster::{Example, ForecasterTrainer};
pub use guided::GuidedNetwork;
pub use network::Network;
pub use onnx::to_onnx;
