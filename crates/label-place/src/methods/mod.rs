//! The ways to steer labels. Each is one file that implements [`Steer`] and [`BuiltIn`], and one row here.

mod agent;
mod force;
mod guided;
mod hindsight;
mod method;
mod overlays;
mod plan;
mod rl;
mod search;
mod springs;
mod steer;

#[doc(hidden)]
pub use agent::{Acting, Agent, Decision};
pub use method::Custom;
pub use overlays::Coherence;
pub use steer::{Context, Portable, Steer};

pub(crate) use steer::{Idle, Steering};

use method::{BuiltIn, methods};

methods! {
    Force(force::Force): "Rectangles push labels away, and a spring pulls them back",
    Plan(plan::Plan): "Labels look ahead and glide to the best place",
    Rl(rl::Policy): "A learned policy steers by acceleration, as in RL-LABEL",
    Springs(springs::Springs): "The UAV paper's six forces",
    Saliency(overlays::Overlays): "SmartOverlays: the least salient free place",
    Search(search::Search): "Each label takes its cheapest path through a forecast",
    Guided(guided::Guided): "A learned policy picks among the moves that the search finds",
    Hindsight(hindsight::Hindsight): "The cheapest path through what really happens, seconds late",
}
