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

    fn place(&self, labelling: &mut Labelling) {
        let scratch = &mut Scratch::default();
        slide(labelling, |rows, actions| actions.extend_from_slice(self.outputs(rows, scratch)));
    }
}

/// Lets the labels slide until no conflict is left or time is up, and keeps the best step that was seen.
/// `network` appends the mean action for each row.
pub(super) fn slide(labelling: &mut Labelling, mut network: impl FnMut(&[f32], &mut Vec<f32>)) {
    let mut slider = Slider::new(labelling.instance.clone(), &labelling.points_to_search());
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let (mut near, mut rows, mut means) = (Vec::new(), Vec::new(), Vec::new());
    let mut best = candidates(&slider);
    let mut most_free = count_free(&slider);
    while !slider.is_solved() && slider.steps() < Slider::HORIZON {
        let count = slider.agents().len();
        means.clear();
        for first in (0..count).step_by(BATCH) {
            rows.clear();
            (first..count.min(first + BATCH)).for_each(|index| slider.observe(index, &mut near, &mut rows));
            network(&rows, &mut means);
        }
        let act = |(mean, (_, _, is_free)): (&[f32], (usize, _, bool))| {
            let mut noise = || if is_free { 0.0 } else { rng.random_range(-NOISE..NOISE) };
            Vec2::from_slice(mean).clamp(Vec2::NEG_ONE, Vec2::ONE) + Vec2::new(noise(), noise())
        };
        let actions: Vec<Vec2> = means.chunks_exact(2).zip(slider.agents()).map(act).collect();
        slider.step(actions);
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

fn candidates(slider: &Slider) -> Vec<Candidate> {
    slider.agents().map(|(point, claim, _)| Candidate { point, claim }).collect()
}

fn count_free(slider: &Slider) -> usize {
    slider.agents().filter(|&(_, _, is_free)| is_free).count()
}
