//! TensorBoard's event files: length-prefixed, checksummed protobuf records. Tags are Stable-Baselines3's.

use super::{Iteration, Record};
use crate::{Config, Metrics};
use prost::Message;
use std::collections::BTreeMap;

/// An episode's reward is given for this many seconds, the length of a benchmark scene.
const EPISODE_SECONDS: f32 = 15.0;

#[derive(Message)]
struct Event {
    #[prost(double, tag = "1")]
    wall_time: f64,
    #[prost(int64, tag = "2")]
    step: i64,
    #[prost(string, optional, tag = "3")]
    file_version: Option<String>,
    #[prost(message, tag = "5")]
    summary: Option<Summary>,
}

#[derive(Message)]
struct Summary {
    #[prost(message, repeated, tag = "1")]
    value: Vec<Scalar>,
}

#[derive(Message)]
struct Scalar {
    #[prost(string, tag = "1")]
    tag: String,
    /// Optional, so that a zero is written too.
    #[prost(float, optional, tag = "2")]
    simple_value: Option<f32>,
}

fn record(event: &Event) -> Vec<u8> {
    let masked =
        |bytes: &[u8]| crc32c::crc32c(bytes).rotate_right(15).wrapping_add(0xa282_ead8).to_le_bytes();
    let data = event.encode_to_vec();
    let length = (data.len() as u64).to_le_bytes();
    [&length[..], &masked(&length), &data, &masked(&data)].concat()
}

/// The step of a file's last whole record of scalars.
pub(crate) fn last_step(mut file: &[u8]) -> Option<u64> {
    let events = std::iter::from_fn(|| next_event(&mut file));
    events.filter(|event| event.summary.is_some()).last().map(|event| event.step as u64)
}

fn next_event(rest: &mut &[u8]) -> Option<Event> {
    const CHECKSUM: usize = 4;
    let length = u64::from_le_bytes(rest.split_off(..8)?.try_into().ok()?);
    rest.split_off(..CHECKSUM)?;
    let data = rest.split_off(..usize::try_from(length).ok()?)?;
    rest.split_off(..CHECKSUM)?;
    Event::decode(data).ok()
}

/// What a file starts with.
pub(crate) fn header(wall_time: f64) -> Vec<u8> {
    record(&Event { wall_time, step: 0, file_version: Some("brain.Event:2".into()), summary: None })
}

/// One record for each step after `logged`, of a run that would have begun at `began` had it never paused.
pub(crate) fn scalars(run: &Record, config: &Config, logged: Option<u64>, began: f64) -> Vec<u8> {
    let is_new = |steps: u64| Some(steps) > logged;
    let iterations = run.iterations.iter().filter(|row| is_new(row.steps));
    let validations = run.history.iter().filter(|row| is_new(row.steps));
    let rows = iterations
        .map(|row| (row.steps, row.seconds, training(row, config)))
        .chain(validations.map(|row| (row.steps, row.seconds, validation(row, config))));
    let mut events = BTreeMap::<u64, Event>::new();
    for (steps, seconds, scalars) in rows {
        let event = events.entry(steps).or_default();
        event.wall_time = began + seconds;
        event.step = steps as i64;
        let scalar = |(tag, value): (&str, f32)| Scalar { tag: tag.into(), simple_value: Some(value) };
        event.summary.get_or_insert_default().value.extend(scalars.into_iter().map(scalar));
    }
    events.values().flat_map(record).collect()
}

fn training(row: &Iteration, config: &Config) -> Vec<(&'static str, f32)> {
    let ppo = config.ppo;
    let decisions = EPISODE_SECONDS / config.interval();
    let mut scalars = vec![
        ("rollout/ep_rew_mean", row.train_reward * decisions),
        ("time/fps", (row.steps as f64 / row.seconds.max(0.01)) as f32),
        ("train/approx_kl", row.approx_kl),
        ("train/clip_fraction", row.clip_fraction),
        ("train/clip_range", ppo.clip),
        ("train/entropy_loss", -row.entropy),
        ("train/explained_variance", row.explained_variance),
        ("train/learning_rate", row.learning_rate),
        (
            "train/loss",
            row.policy_loss + ppo.value_weight * row.value_loss - ppo.entropy_weight * row.entropy,
        ),
        ("train/policy_gradient_loss", row.policy_loss),
        ("train/value_loss", row.value_loss),
        ("train/gradient_norm", row.gradient_norm),
        ("train/lesson", row.lesson as f32),
    ];
    let deviation = (row.entropy / 2.0).exp() / (std::f32::consts::TAU * std::f32::consts::E).sqrt();
    scalars.extend(config.search.is_none().then_some(("train/std", deviation)));
    scalars
}

fn validation(row: &Metrics, config: &Config) -> Vec<(&'static str, f32)> {
    let decisions = EPISODE_SECONDS / config.interval();
    let mut scalars = vec![
        ("eval/mean_reward", row.validation_reward as f32 * decisions),
        ("eval/occ", row.occ as f32),
        ("eval/int", row.int as f32),
        ("eval/dist", row.dist as f32),
        ("eval/travel", row.travel as f32),
        ("eval/off", row.off as f32),
    ];
    scalars.extend(row.still.map(|still| ("eval/still", still as f32)));
    scalars.extend(row.accel.map(|accel| ("eval/accel", accel as f32)));
    scalars
}
