//! A label as a learning agent: what it observes, how its actions move it, and what it is rewarded for.

mod brake;
mod calm;
mod control;
mod observation;
mod reward;

pub use brake::Brake;
pub use calm::Calm;
pub use control::{Control, DecisionClock};
pub use observation::{Features, Observation, RowShape};
pub use reward::{Reward, RewardKind};
