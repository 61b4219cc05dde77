use serde::{Deserialize, Serialize};

/// Which kind of policy a run trains.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Actor {
    /// RL-LABEL's kind, which steers by acceleration.
    #[default]
    Rl,
    /// One that chooses among the moves of a search.
    Guided,
}

impl Actor {
    /// That of `policy`.
    pub fn of(policy: &label_place::Policy) -> Self {
        if policy.is_guided() { Self::Guided } else { Self::Rl }
    }

    /// The keys and sections of a config that mean nothing to it.
    pub(super) fn unused(self) -> &'static [&'static str] {
        match self {
            Self::Rl => &["search", "forecaster"],
            Self::Guided => &["brake", "step_seconds", "control", "ppo.log_deviation", "ppo.learn_deviation"],
        }
    }
}

impl std::fmt::Display for Actor {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::Rl => "rl",
            Self::Guided => "guided",
        })
    }
}
