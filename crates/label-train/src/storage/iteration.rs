use serde::{Deserialize, Serialize};

/// One row of a run's `iterations.csv`: PPO's diagnostics, with the meanings that they have in
/// [`Metrics`](crate::Metrics).
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Iteration {
    pub steps: u64,
    pub seconds: f64,
    pub lesson: usize,
    pub train_reward: f32,
    pub policy_loss: f32,
    pub value_loss: f32,
    pub entropy: f32,
    pub approx_kl: f32,
    pub clip_fraction: f32,
    pub gradient_norm: f32,
    pub explained_variance: f32,
    pub learning_rate: f32,
}

#[cfg(feature = "train")]
impl Iteration {
    pub fn new(steps: u64, seconds: f64, report: &ppo::Report) -> Self {
        let ppo::Losses { policy, value, entropy, approx_kl, clip_fraction, gradient_norm } = report.losses;
        Self {
            steps,
            seconds: (seconds * 100.0).round() / 100.0,
            lesson: report.lesson,
            train_reward: report.reward,
            policy_loss: policy,
            value_loss: value,
            entropy,
            approx_kl,
            clip_fraction,
            gradient_norm,
            explained_variance: report.explained_variance,
            learning_rate: report.rate,
        }
    }
}
