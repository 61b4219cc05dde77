//! The errors that training adds to positions, so that a policy learns to live with them.

use label_data::Roughness;
use label_env::{InvalidSetting, Scene, within};
use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::{RngExt, SeedableRng};
use serde::{Deserialize, Serialize};

/// How positions are roughened in training. A rough episode has some of the four errors, each of a random size.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Rough {
    /// The share of episodes that are rough.
    pub share: f32,
    /// The greatest deviation of an error that is new in each frame, in reaches.
    pub noise: f32,
    /// That of an error that changes slowly.
    pub drift: f32,
    /// The most seconds from one new position to the next.
    pub tick: f32,
    /// The greatest share of the time in which positions are lost.
    pub dropouts: f32,
}

impl Rough {
    pub(crate) fn validate(&self) -> Result<(), InvalidSetting> {
        within("rough.share", self.share, 0.0..=1.0)?;
        within("rough.noise", self.noise, 0.0..=10.0)?;
        within("rough.drift", self.drift, 0.0..=10.0)?;
        within("rough.tick", self.tick, 0.0..=2.0)?;
        within("rough.dropouts", self.dropouts, 0.0..=0.9)
    }

    /// Random errors for a scene of `rate` frames a second, in which a reach is `unit` long.
    pub(super) fn draw(&self, unit: f32, rate: f32, rng: &mut Random) -> Roughness {
        if rng.random::<f32>() >= self.share {
            return Roughness::default();
        }
        // Dropouts are the rarest. Mostly one error stands out.
        let first = [0, 0, 1, 1, 2, 2, 3][rng.random_range(0..7)];
        let sizes = std::array::from_fn(|error| {
            if error == first || rng.random_bool(0.15) { rng.random_range(0.1..1.0) } else { 0.0 }
        });
        self.sized(sizes, unit, rate)
    }

    /// Adds such errors to an episode's scene.
    pub(super) fn apply(&self, scene: &mut Scene, unit: f32, seed: u64) {
        // Augmentation has drawn from the seed itself.
        let rng = &mut Random::seed_from_u64(!seed);
        self.draw(unit, scene.rate, rng).apply(scene, rng.random());
    }

    /// The errors that validation takes in turn: none, and each of the first three at half its greatest size.
    pub(super) fn usual(&self, turn: usize, unit: f32, rate: f32) -> Roughness {
        let is_on = |error: usize| error + 1 == turn % 4;
        self.sized(std::array::from_fn(|error| if is_on(error) { 0.5 } else { 0.0 }), unit, rate)
    }

    /// Each error at that share of its greatest size.
    fn sized(&self, [noise, drift, tick, dropouts]: [f32; 4], unit: f32, rate: f32) -> Roughness {
        let mut roughness = Roughness::default();
        roughness.noise = self.noise * noise * unit;
        roughness.drift = self.drift * drift * unit;
        roughness.tick = (self.tick * tick * rate).ceil() as usize;
        roughness.dropouts = self.dropouts * dropouts;
        roughness
    }
}
