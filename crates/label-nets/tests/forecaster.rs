//! The forecaster learns on every backend that is built in, and means the same without Burn.

use label_env::{Course, HORIZONS, History, Past, Vec2};
use label_nets::{Backend, Example, ForecasterTrainer};
use label_place::{Forecaster, ForecasterShape, Scratch};
use rand::{RngExt, SeedableRng, rngs::StdRng};

const SHAPE: ForecasterShape = ForecasterShape { width: 16, caution: 1.0 };

/// Objects that go round circles, of any size and either way.
fn circles(count: usize, seed: u64) -> Vec<Example> {
    let rng = &mut StdRng::seed_from_u64(seed);
    let example = |_| {
        let (radius, turn) = (rng.random_range(1.0..4.0), rng.random_range(-0.7..0.7));
        let at = |time: f32| Vec2::from_angle(time * turn) * radius;
        let mut history = History::default();
        for time in (1..=25).map(|frame| frame as f32 * 0.04) {
            history.follow(at(time) - at(time - 0.04), 0.04);
        }
        Example { past: Past::of(&history), ways: HORIZONS.map(|ahead| Some(at(1.0 + ahead) - at(1.0))) }
    };
    (0..count).map(example).collect()
}

fn courses(trainer: &ForecasterTrainer, examples: &[Example]) -> Vec<Course> {
    let pasts = Vec::from_iter(examples.iter().map(|example| example.past));
    let mut courses = Vec::new();
    Forecaster::new(SHAPE, &trainer.weights().unwrap()).unwrap().forecast(
        &pasts,
        &mut Scratch::default(),
        &mut courses,
    );
    courses
}

/// The sum of the errors a second ahead.
fn error(trainer: &ForecasterTrainer, examples: &[Example]) -> f32 {
    let errors = courses(trainer, examples).into_iter().zip(examples);
    errors.map(|(course, example)| course.ways[6].distance(example.ways[6].unwrap())).sum()
}

/// The loss, from the courses that the plain forward pass gives.
fn plain_loss(trainer: &ForecasterTrainer, examples: &[Example]) -> f32 {
    let mut sum = 0.0;
    for (course, Example { past, ways }) in courses(trainer, examples).into_iter().zip(examples) {
        for (index, way) in ways.iter().flatten().enumerate() {
            let usual = 1.0 / past.target(index, Vec2::X).distance(past.target(index, Vec2::ZERO));
            let (error, doubt) = (course.ways[index].distance(*way) / usual, course.doubts[index] / usual);
            sum += error.hypot(0.02) / doubt + doubt.ln();
        }
    }
    sum / (examples.len() * HORIZONS.len()) as f32
}

#[test]
fn it_learns_that_objects_turn_and_the_plain_pass_agrees() {
    let unseen = circles(100, 0);
    for device in
        [Backend::Cpu, Backend::Ndarray, Backend::Wgpu].iter().filter_map(|backend| backend.device().ok())
    {
        let mut trainer = ForecasterTrainer::new(SHAPE, 0, &device);
        let untrained = error(&trainer, &unseen);
        (1..=80).for_each(|seed| trainer.learn(&circles(32, seed), 0.01));
        let trained = error(&trainer, &unseen);
        assert!(trained < 0.4 * untrained, "{device:?}: {untrained} and then {trained}");
        let [burn, plain] = [trainer.loss(&unseen), plain_loss(&trainer, &unseen)];
        assert!((burn - plain).abs() < 2e-3, "{device:?}: {burn} and {plain}");
    }
}
