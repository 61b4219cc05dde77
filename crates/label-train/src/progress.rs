use crate::Metrics;
use std::time::Duration;

/// How far a run has come. It displays as a line for a log.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    /// Steps taken.
    pub steps: u64,
    /// Steps in the whole run.
    pub total: u64,
    /// The latest validation.
    pub latest: Option<Metrics>,
    /// Whether that was made since the last call.
    pub is_judged: bool,
    /// The best one.
    pub best: Option<Metrics>,
    /// Time spent in this sitting on gathering rollouts, on updates, and on validating and saving.
    pub time: [Duration; 3],
    /// The time that the rest will take at this sitting's speed; none before its first step.
    pub left: Option<Duration>,
    /// While a guided run's forecaster learns, before PPO: its own steps taken, and planned.
    pub forecaster: Option<[u64; 2]>,
}

impl std::fmt::Display for Progress {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        if let Some([taken, planned]) = self.forecaster {
            return write!(formatter, "the forecaster: {taken} of {planned} steps");
        }
        let total = self.total.to_string();
        let left = self.left.map_or("?".into(), |left| left.as_secs().to_string());
        write!(formatter, "{:>width$} of {total} steps", self.steps, width = total.len() + 1)?;
        let Some(latest) = self.latest else { return write!(formatter, "  {left} s left") };
        write!(formatter, "  {:>4.0} s, {left:>4} s left  {latest}", latest.seconds)
    }
}
