//! The shipped policies. They are a crate so that they survive `cargo package`.

/// The policy for trajectories seen by a camera. `scripts/release/train-shipped.sh` makes it.
pub const WORLD: &[u8] = include_bytes!("../world.safetensors");

/// The policy for boxes on a screen. `scripts/release/train-shipped.sh` makes it.
pub const TRACKS: &[u8] = include_bytes!("../tracks.safetensors");

/// The policy for still points. `scripts/release/train-shipped.sh` makes it.
pub const POINTS: &[u8] = include_bytes!("../points.safetensors");

/// The policy that a search guides, for trajectories. `scripts/release/train-shipped.sh` makes it.
pub const GUIDED: &[u8] = include_bytes!("../guided.safetensors");

/// The same for boxes on a screen.
pub const GUIDED_TRACKS: &[u8] = include_bytes!("../guided-tracks.safetensors");

/// RL-LABEL as published, trained on `nba`.
pub const PAPER_NBA: &[u8] = include_bytes!("../paper-nba.safetensors");

/// The same on `stu`.
pub const PAPER_STU: &[u8] = include_bytes!("../paper-stu.safetensors");
