//! Errors to add to a dataset's positions.

use super::{effects, need};
use crate::failure::wrong_call;
use label_data::{Dataset, Roughness};
use label_env::Kind;

#[derive(clap::Args)]
#[command(next_help_heading = "Rough input")]
pub struct RoughFlags {
    /// Add an error of this deviation that is new in each frame, in metres or pixels
    #[arg(long, value_name = "N")]
    noise: Option<f32>,
    /// Add an error of this deviation that changes slowly
    #[arg(long, value_name = "N")]
    drift: Option<f32>,
    /// Renew positions only in every Nth frame, as a network does
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    tick: Option<u16>,
    /// Lose positions for this share of the time, in short bursts
    #[arg(long, value_name = "SHARE")]
    dropouts: Option<f32>,
}

effects!(RoughFlags: |_, call| {
    noise | drift | tick | dropouts => When({
        let is_dataset = call.input.kind != Kind::Points && !call.input.is_video;
        need(is_dataset, "it is for trajectories and track files")
    }),
});

impl RoughFlags {
    /// A scene's errors depend only on its place in `dataset`, so every method meets the same.
    pub fn apply(&self, dataset: &mut Dataset) -> anyhow::Result<()> {
        let mut roughness = Roughness::default();
        roughness.noise = self.noise.unwrap_or_default();
        roughness.drift = self.drift.unwrap_or_default();
        roughness.tick = self.tick.unwrap_or_default().into();
        roughness.dropouts = self.dropouts.unwrap_or_default();
        roughness.validate().map_err(wrong_call)?;
        if roughness != Roughness::default() {
            (0..).zip(&mut dataset.scenes).for_each(|(seed, scene)| roughness.apply(scene, seed));
        }
        Ok(())
    }
}
