//! The first part of a guided run: its forecaster learns where objects go.

use crate::Forecasting;
use crate::tasks::Task;
use burn::tensor::Device;
use label_nets::ForecasterTrainer;
use label_place::Forecaster;
use std::ops::ControlFlow;

const BATCH: usize = 256;
/// The steps for which examples are drawn at once. None is used twice.
const ROUND: u64 = 125;
/// The share of the steps over which the rate first rises.
const WARM_UP: f32 = 0.02;

/// Trains a forecaster on `task`. `watch` is told the steps taken now and then, and there is none if it breaks.
pub(crate) fn train(
    settings: &Forecasting,
    task: &dyn Task,
    seed: u64,
    device: &Device,
    mut watch: impl FnMut(u64) -> ControlFlow<()>,
) -> Result<Option<Forecaster>, crate::Error> {
    let mut trainer = ForecasterTrainer::new(settings.shape(), seed, device);
    let draw = |step: u64| {
        let count = settings.steps.saturating_sub(step).min(ROUND) as usize * BATCH;
        task.examples(count, seed.rotate_left(32) ^ step)
    };
    let mut examples = draw(0);
    for first in (0..settings.steps).step_by(ROUND as usize) {
        if watch(first).is_break() {
            return Ok(None);
        }
        let learn = || {
            for (step, batch) in (first..).zip(examples.chunks(BATCH)) {
                trainer.learn(batch, settings.rate * rate_at((step + 1) as f32 / settings.steps as f32));
            }
        };
        examples = rayon::join(learn, || draw(first + ROUND)).1;
    }
    Ok(Some(Forecaster::new(settings.shape(), &trainer.weights()?)?))
}

/// The share of the peak rate, when that share of the steps is `done`.
fn rate_at(done: f32) -> f32 {
    (done / WARM_UP).min(1.0 - done)
}
