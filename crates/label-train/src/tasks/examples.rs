//! What a forecaster learns from: stretches of single tracks, at other frame rates and scales, smoother and rougher.

use super::{Rough, SceneSet, reach};
use label_data::Roughness;
use label_env::{HORIZONS, History, Past, Scene, Track, Vec2};
use label_nets::Example;
use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};

/// The frame rates that half of the stretches are played at.
const RATES: [f32; 7] = [15.0, 20.0, 30.0, 30.0, 60.0, 60.0, 120.0];
/// The longest stretch, in seconds.
const STRETCH: f32 = 9.0;
/// Examples in a second of a stretch. Nearer ones would be much alike.
const DENSITY: f32 = 6.0;
/// Seconds between the positions that a smoothed stretch goes through.
const SMOOTHING: f32 = 0.12;
/// The share of stretches in which the object stops dead.
const HALTING: f64 = 0.1;

/// At most `count` examples, in a random order. There are fewer if the objects hardly ever move.
pub(super) fn draw(sets: &[SceneSet], rough: Option<&Rough>, count: usize, seed: u64) -> Vec<Example> {
    let rng = &mut Random::seed_from_u64(seed);
    let mut examples = Vec::with_capacity(count);
    for _ in 0..count {
        let Some(mut scene) = sets.choose(rng).and_then(|set| stretch(set, rng)) else { continue };
        let roughness = rough.map(|rough| rough.draw(1.0, scene.rate, rng)).unwrap_or_default();
        let [mut errors, mut holds] = [Roughness::default(), roughness];
        std::mem::swap(&mut errors.noise, &mut holds.noise);
        std::mem::swap(&mut errors.drift, &mut holds.drift);
        errors.apply(&mut scene, rng.random());
        let measured = scene.tracks[0].clone();
        holds.apply(&mut scene, rng.random());
        follow(&scene.tracks[0], &measured, scene.rate, &mut examples, rng);
        if examples.len() >= count {
            break;
        }
    }
    examples.shuffle(rng);
    examples.truncate(count);
    examples
}

/// A part of a random track, as a scene of its own in which a reach is 1.
fn stretch(set: &SceneSet, rng: &mut Random) -> Option<Scene> {
    let scene = set.scenes.choose(rng)?;
    let track = scene.tracks.choose(rng)?;
    let is_as_recorded = rng.random_bool(0.5);
    let (rate, pace) =
        if is_as_recorded { (scene.rate, 1.0) } else { (*RATES.choose(rng)?, rng.random_range(0.7..1.3)) };
    let stride = if rng.random_bool(0.35) { ((SMOOTHING * scene.rate).round() as usize).max(1) } else { 1 };
    let doublings: f32 = if rng.random_bool(0.2) { 3.0 } else { 0.5 };
    let scale = rng.random_range(-doublings..doublings).exp2() / reach(&set.viewer, Some(track));
    let mirror = Vec2::new(if rng.random() { scale } else { -scale }, scale);

    let length = (STRETCH * scene.rate * pace) as usize;
    let first = rng.random_range(0..=track.positions.len().saturating_sub(length));
    let part = track.positions[first..].iter().take(length).step_by(stride);
    let knots = Vec::from_iter(part.map(|&position| (position - track.positions[first]) * mirror));
    let knots_a_frame = scene.rate * pace / (rate * stride as f32);
    let frames = (knots.len().checked_sub(1)? as f32 / knots_a_frame) as usize;
    let halt = if rng.random_bool(HALTING) { rng.random_range(0..=frames) } else { frames };
    let positions =
        (0..=frames).map(|frame| spline(&knots, frame.min(halt) as f32 * knots_a_frame)).collect();
    Some(Scene { rate, tracks: vec![Track { positions, ..Track::default() }], ..Scene::default() })
}

/// Catmull and Rom's, `along` the `knots`.
fn spline(knots: &[Vec2], along: f32) -> Vec2 {
    let [before, from, to, after] =
        [0, 1, 2, 3].map(|place| knots[(along as usize + place).saturating_sub(1).min(knots.len() - 1)]);
    let part = along.fract();
    let bend = 2.0 * before - 5.0 * from + 4.0 * to - after;
    let twist = 3.0 * (from - to) + after - before;
    from + 0.5 * part * (to - before + part * (bend + part * twist))
}

/// Adds examples of the positions that were `shown`. What follows each is what was `measured`, shown or not.
fn follow(shown: &Track, measured: &Track, rate: f32, examples: &mut Vec<Example>, rng: &mut Random) {
    let mut history = History::default();
    for (frame, pair) in (1..).zip(shown.positions.windows(2)) {
        history.follow(pair[1] - pair[0], 1.0 / rate);
        if history.is_moving() && rng.random::<f32>() < DENSITY / rate {
            let latest_fix = (frame as f32 - history.age() * rate).round();
            let ways = HORIZONS.map(|ahead| Some(measured.position(latest_fix + ahead * rate)? - pair[1]));
            examples.push(Example { past: Past::of(&history), ways });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_spline_is_exact_for_a_parabola() {
        let parabola = |x: f32| Vec2::new(x, x * x);
        let knots = [0.0, 1.0, 2.0, 3.0, 4.0].map(parabola);
        assert!([1.0, 1.25, 2.5, 3.0].into_iter().all(|x| spline(&knots, x).abs_diff_eq(parabola(x), 1e-5)));
    }
}
