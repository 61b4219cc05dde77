//! The pole-balancing task of Barto, Sutton and Anderson (1983), with Gymnasium's constants.

use ppo::{Config, Environment, Fate, Outcome};
use rand::{RngExt, SeedableRng, rngs::StdRng};

const POLE_MASS: f32 = 0.1;
const TOTAL_MASS: f32 = 1.1;
/// From the pivot to the pole's middle.
const LENGTH: f32 = 0.5;
const DT: f32 = 0.02;

pub const CONFIG: Config = Config {
    steps: 100_000,
    environments: 8,
    rollout: 32,
    epochs: 20,
    minibatch: 256,
    gamma: 0.98,
    lambda: 0.8,
    clip: 0.2,
    value_weight: 0.5,
    entropy_weight: 0.0,
    max_gradient_norm: 0.5,
    rate: 1e-3,
    warm_up: 0.0,
    log_deviation: [0.0, 0.0],
    learn_deviation: false,
};

#[derive(Default)]
pub struct CartPole {
    /// The cart's position and velocity, then the pole's angle and spin.
    state: [f32; 4],
    age: usize,
}

impl Environment for CartPole {
    fn reset(&mut self, seed: u64, _lesson: usize) {
        let mut rng = StdRng::seed_from_u64(seed);
        *self = Self { state: [(); 4].map(|()| rng.random_range(-0.05..0.05)), age: 0 };
    }

    fn observe(&self, rows: &mut Vec<f32>) {
        rows.extend(self.state);
    }

    fn step(&mut self, actions: &[f32], outcomes: &mut Vec<Outcome>) -> bool {
        let [position, velocity, angle, spin] = self.state;
        let (sin, cos) = angle.sin_cos();
        let push = (10.0_f32.copysign(actions[0]) + POLE_MASS * LENGTH * spin * spin * sin) / TOTAL_MASS;
        let turn = (9.8 * sin - cos * push) / (LENGTH * (4.0 / 3.0 - POLE_MASS * cos * cos / TOTAL_MASS));
        let acceleration = push - POLE_MASS * LENGTH * turn * cos / TOTAL_MASS;
        self.state =
            [position + DT * velocity, velocity + DT * acceleration, angle + DT * spin, spin + DT * turn];
        self.age += 1;
        let fell = self.state[0].abs() > 2.4 || self.state[2].abs() > 12.0_f32.to_radians();
        outcomes.push(Outcome { reward: 1.0, fate: if fell { Fate::Ended } else { Fate::Continues(0) } });
        fell || self.age == 500
    }
}

/// How many steps `act` keeps the pole up, on average over ten episodes. The most is 500.
pub fn mean_length(act: impl Fn(&[f32]) -> f32) -> f32 {
    let length = |seed| {
        let mut cart = CartPole::default();
        cart.reset(seed, 0);
        while !cart.step(&[act(&cart.state)], &mut Vec::new()) {}
        cart.age as f32
    };
    (0..10).map(length).sum::<f32>() / 10.0
}
