use super::{Iteration, Record};
use crate::tasks::Score;
use label_env::Figures;
use label_view::{Canvas, Plot, Series};
use serde::{Deserialize, Serialize};
use std::io::{self, Write};

/// One row of a run's `metrics.csv`: a validation, and the iteration just before it; at step 0, the first one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Metrics {
    /// Steps taken.
    pub steps: u64,
    /// Seconds of training, over all sittings.
    pub seconds: f64,
    /// The curriculum's lesson, from 0.
    pub lesson: usize,
    /// The mean reward of a step in training.
    pub train_reward: f32,
    /// The same on the validation scenes, without exploration.
    pub validation_reward: f64,
    /// Validation `occ`.
    pub occ: f64,
    /// Validation `int`.
    pub int: f64,
    /// Validation `dist`.
    pub dist: f64,
    /// Validation `travel`.
    pub travel: f64,
    /// Validation `off`.
    pub off: f64,
    /// Minus the clipped surrogate.
    pub policy_loss: f32,
    /// The critic's squared error.
    pub value_loss: f32,
    /// The actions' entropy.
    pub entropy: f32,
    /// How far the policy moved in the iteration.
    pub approx_kl: f32,
    /// The share of ratios that were clipped.
    pub clip_fraction: f32,
    /// The norm of all gradients, before clipping.
    pub gradient_norm: f32,
    /// The share of the returns' variance that the critic foresaw.
    pub explained_variance: f32,
    /// Adam's rate.
    pub learning_rate: f32,
    /// Validation `still`; none for points, and in rows that the first release wrote.
    pub still: Option<f64>,
    /// Validation `accel`, likewise.
    pub accel: Option<f64>,
}

impl Metrics {
    pub(crate) fn new(iteration: &Iteration, score: &Score) -> Self {
        let Figures { occ, int, dist, travel, off } = score.figures;
        let validation = Self {
            steps: iteration.steps,
            seconds: iteration.seconds,
            validation_reward: score.reward,
            occ,
            int,
            dist,
            travel,
            off,
            still: score.calmness.map(|calmness| calmness.still),
            accel: score.calmness.map(|calmness| calmness.accel),
            ..Self::default()
        };
        validation.with_diagnostics(iteration)
    }

    pub(super) fn with_diagnostics(self, iteration: &Iteration) -> Self {
        Self {
            lesson: iteration.lesson,
            train_reward: iteration.train_reward,
            policy_loss: iteration.policy_loss,
            value_loss: iteration.value_loss,
            entropy: iteration.entropy,
            approx_kl: iteration.approx_kl,
            clip_fraction: iteration.clip_fraction,
            gradient_norm: iteration.gradient_norm,
            explained_variance: iteration.explained_variance,
            learning_rate: iteration.learning_rate,
            ..self
        }
    }
}

/// The validation's reward and figures, in a line.
impl std::fmt::Display for Metrics {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Self { validation_reward: reward, occ, int, dist, travel, off, still, accel, .. } = *self;
        write!(
            formatter,
            "reward {reward:.5}  occ {occ:.4}  int {int:.4}  dist {dist:.2}  travel {travel:.2}  off {off:.4}"
        )?;
        still
            .zip(accel)
            .map_or(Ok(()), |(still, accel)| write!(formatter, "  still {still:.2}  accel {accel:.1}"))
    }
}

pub(crate) fn write_csv(rows: &[impl Serialize], out: &mut dyn Write) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    rows.iter().try_for_each(|row| writer.serialize(row))?;
    writer.flush()
}

/// Reward on training and validation scenes (the paper's Fig. 9), the validation figures, and PPO's health.
pub(crate) fn curves(record: &Record) -> Canvas {
    let history = &record.history;
    let training = |name: &str, of: fn(&Iteration) -> f32| Series {
        name: name.into(),
        points: record.iterations.iter().map(|row| [row.steps as f64 / 1e6, of(row).into()]).collect(),
    };
    let series = |name: &str, of: fn(&Metrics) -> f64| Series {
        name: name.into(),
        points: history.iter().map(|row| [row.steps as f64 / 1e6, of(row)]).collect(),
    };
    let mut plots = vec![
        (
            "reward per step",
            vec![
                series("validation", |row| row.validation_reward),
                series("training", |row| row.train_reward.into()),
            ],
        ),
        ("occ, validation", vec![series("occ", |row| row.occ)]),
        ("int, validation", vec![series("int", |row| row.int)]),
        (
            "path per label, validation",
            vec![series("dist", |row| row.dist), series("travel", |row| row.travel)],
        ),
    ];
    let measured = |name: &str, of: fn(&Metrics) -> Option<f64>| Series {
        name: name.into(),
        points: history.iter().filter_map(|row| Some([row.steps as f64 / 1e6, of(row)?])).collect(),
    };
    if history.iter().any(|row| row.still.is_some()) {
        plots.push(("still, validation", vec![measured("still", |row| row.still)]));
        plots.push(("accel, validation", vec![measured("accel", |row| row.accel)]));
    }
    plots.push(("KL of an update", vec![training("approx_kl", |row| row.approx_kl)]));
    plots.push(("explained variance", vec![training("explained_variance", |row| row.explained_variance)]));
    let draw = |(title, series): (&str, _)| {
        Plot { title: title.into(), across: "million steps".into(), series }.draw(glam::vec2(520.0, 320.0))
    };
    Canvas::grid(plots.into_iter().map(draw).collect(), 2)
}
