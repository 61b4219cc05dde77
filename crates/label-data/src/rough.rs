//! Clean trajectories as sensors and networks deliver them.

use glam::Vec2;
use label_env::{InvalidSetting, Scene, Track, within};
use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

/// Seconds in which a drifting error fades to 1/e: four fifths of it last for 0.04 s.
const DRIFTING: f32 = 0.179;
/// The mean seconds of a dropout.
const DROPOUT: f32 = 0.15;

/// Errors to add to positions. Lengths are metres in a world, and pixels on a screen. The default adds none.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Roughness {
    /// The deviation, on each axis, of an error that is new in each frame.
    pub noise: f32,
    /// That of an error that changes within a fifth of a second.
    pub drift: f32,
    /// A position is renewed only in every frame whose number this divides; 0 and 1 mean in all.
    pub tick: usize,
    /// The share of the time in which an object's positions are lost, in bursts of about 0.15 s. Its last one is held.
    pub dropouts: f32,
}

impl Roughness {
    /// Checks that every setting can be used.
    pub fn validate(&self) -> Result<(), InvalidSetting> {
        within("noise", self.noise, 0.0..=1e6)?;
        within("drift", self.drift, 0.0..=1e6)?;
        within("dropouts", self.dropouts, 0.0..=0.9)
    }

    /// Adds these errors to `scene`. The same seed gives the same errors.
    pub fn apply(&self, scene: &mut Scene, seed: u64) {
        let rng = &mut Random::seed_from_u64(seed);
        for track in &mut scene.tracks {
            self.shake(track, scene.rate, rng);
            self.hold(track, scene.rate, rng);
        }
    }

    fn shake(&self, track: &mut Track, rate: f32, rng: &mut Random) {
        if self.noise == 0.0 && self.drift == 0.0 {
            return;
        }
        let mut error =
            |deviation: f32| Vec2::new(rng.sample(StandardNormal), rng.sample(StandardNormal)) * deviation;
        let kept = (-1.0 / (rate * DRIFTING)).exp();
        let renewed = (1.0 - kept * kept).sqrt();
        let mut drift = error(self.drift);
        for position in &mut track.positions {
            drift = drift * kept + error(self.drift * renewed);
            *position += drift + error(self.noise);
        }
    }

    fn hold(&self, track: &mut Track, rate: f32, rng: &mut Random) {
        let chance_back = (1.0 / (rate * DROPOUT)).min(1.0);
        let chance_lost = chance_back * self.dropouts / (1.0 - self.dropouts);
        let mut is_lost = false;
        for index in 1..track.positions.len() {
            is_lost ^= rng.random::<f32>() < if is_lost { chance_back } else { chance_lost };
            if is_lost || !(track.start + index).is_multiple_of(self.tick.max(1)) {
                track.positions[index] = track.positions[index - 1];
                if index < track.sizes.len() {
                    track.sizes[index] = track.sizes[index - 1];
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FRAMES: usize = 100_000;

    /// The x of an object that goes `speed` a frame from frame 1 on.
    fn reported(roughness: Roughness, speed: f32, rate: f32) -> Vec<f32> {
        let positions = (1..FRAMES).map(|frame| Vec2::X * frame as f32 * speed).collect();
        let mut scene = Scene {
            rate,
            tracks: vec![Track { start: 1, positions, ..Track::default() }],
            ..Scene::default()
        };
        roughness.apply(&mut scene, 7);
        scene.tracks[0].positions.iter().map(|position| position.x).collect()
    }

    fn covariance(values: &[f32], lag: usize) -> f32 {
        values.iter().zip(&values[lag..]).map(|(early, late)| early * late).sum::<f32>() / FRAMES as f32
    }

    #[test]
    fn errors_have_their_deviation_and_last_as_long_at_any_frame_rate() {
        for (rate, lag) in [(25.0, 1), (100.0, 4)] {
            let noise = reported(Roughness { noise: 2.0, ..Roughness::default() }, 0.0, rate);
            let drift = reported(Roughness { drift: 2.0, ..Roughness::default() }, 0.0, rate);
            let found = [(&noise, 0), (&noise, lag), (&drift, 0), (&drift, lag)]
                .map(|(errors, lag)| covariance(errors, lag));
            assert!(
                found.iter().zip([4.0, 0.0, 4.0, 3.2]).all(|(found, right)| (found - right).abs() < 0.25),
                "{found:?}"
            );
        }
    }

    #[test]
    fn ticks_and_dropouts_hold_the_last_position() {
        let ticking = reported(Roughness { tick: 3, ..Roughness::default() }, 1.0, 25.0);
        assert_eq!(ticking[..7], [1.0, 1.0, 3.0, 3.0, 3.0, 6.0, 6.0]);
        let lossy = reported(Roughness { dropouts: 0.2, ..Roughness::default() }, 1.0, 60.0);
        let held = lossy.windows(2).filter(|pair| pair[0] == pair[1]).count();
        assert!((held as f32 / FRAMES as f32 - 0.2).abs() < 0.02, "{held}");
    }
}
