//! A label as a learning agent: what it observes, how its actions move it, and what it is rewarded for.

mod brake;
mod control;
mod observation;
mod reward;

pub use brake::Brake;
pub use control::{Control, DecisionClock};
pub use observation::{Features, Observation, Observe, RowShape};
pub use reward::{Calm, Clarity, LabelFrame, Prices, Reward, RewardKind};
