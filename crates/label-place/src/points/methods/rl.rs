//! Reinforced Labels: each label slides around its anchor under a learned policy.

use super::Algorithm;
use crate::points::labelling::{Candidate, Labelling};
use crate::{Error, Policy, Scratch};
use label_env::{Kind, Slider, Vec2};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

/// The noise on the action of a label in conflict. Without it, two labels can mirror each other for ever.
const NOISE: f32 = 0.45;
/// Labels that go through the network at a time.
const BATCH: usize = 96;

impl Algorithm for Policy {
    fn summary(&self) -> &'static str {
        "The learned policy"
    }

    fn validate(&self) -> Result<(), Error> {
        if self.kind() != Kind::Points {
            return Err(Error::Kind { method: "rl", kind: Kind::Points });
        }
        Ok(())
    }

    /// Lets the labels slide until no conflict is left or time is up, and keeps the best step that was seen.
    fn place(&self, labelling: &mut Labelling) {
        let mut slider = Slider::new(labelling.instance.clone(), &labelling.points_to_search());
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
        let mut buffers = Buffers::default();
        let mut best = candidates(&slider);
        let mut most_free = count_free(&slider);
        while !slider.is_solved() && slider.steps() < Slider::HORIZON {
            let actions = buffers.act(self, &slider);
            add_noise(actions, &slider, &mut rng);
            slider.step(actions.iter().copied());
            let free = count_free(&slider);
            if free > most_free {
                most_free = free;
                best = candidates(&slider);
            }
        }
        for candidate in best {
            labelling.place_if_free(candidate);
        }
    }
}

#[derive(Default)]
struct Buffers {
    near: Vec<usize>,
    rows: Vec<f32>,
    scratch: Scratch,
    actions: Vec<Vec2>,
}

impl Buffers {
    /// Each agent's action.
    fn act(&mut self, policy: &Policy, slider: &Slider) -> &mut [Vec2] {
        let count = slider.agents().len();
        self.actions.clear();
        for first in (0..count).step_by(BATCH) {
            self.rows.clear();
            for index in first..count.min(first + BATCH) {
                slider.observe(index, &mut self.near, &mut self.rows);
            }
            self.actions.extend(policy.act(&self.rows, &mut self.scratch).map(Vec2::from));
        }
        &mut self.actions
    }
}

fn add_noise(actions: &mut [Vec2], slider: &Slider, rng: &mut Xoshiro256PlusPlus) {
    for (action, (_, _, is_free)) in actions.iter_mut().zip(slider.agents()) {
        if !is_free {
            *action += Vec2::new(rng.random_range(-NOISE..NOISE), rng.random_range(-NOISE..NOISE));
        }
    }
}

fn candidates(slider: &Slider) -> Vec<Candidate> {
    slider.agents().map(|(point, claim, _)| Candidate { point, claim }).collect()
}

fn count_free(slider: &Slider) -> usize {
    slider.agents().filter(|&(_, _, is_free)| is_free).count()
}
