use super::Algorithm;
use crate::points::assignment::Assignment;
use crate::points::labelling::Labelling;
use crate::{Error, settings};
use label_env::within;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde::{Deserialize, Serialize};

/// Simulated annealing after Christensen, Marks and Shieber (1995): one label moves at a time, and a worse
/// assignment is accepted ever more rarely.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Anneal {
    /// Moves tried.
    pub evaluations: u64,
    /// The temperature at the start, in overlapped labels. It falls geometrically to a twentieth of that.
    pub heat: f64,
    /// Where its random numbers come from.
    pub seed: u64,
}

impl Default for Anneal {
    fn default() -> Self {
        Self { evaluations: 420_000, heat: 0.6, seed: 0 }
    }
}

impl Algorithm for Anneal {
    fn summary(&self) -> &'static str {
        "Simulated annealing"
    }

    fn set(&mut self, section: &str, key: &str, value: &str) -> Result<(), Error> {
        settings::assign(self, section, key, value)
    }

    fn validate(&self) -> Result<(), Error> {
        within("anneal.evaluations", self.evaluations, 0..=10_000_000_000)?;
        within("anneal.heat", self.heat, 0.0..=1e6)?;
        Ok(())
    }

    fn place(&self, labelling: &mut Labelling) {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(self.seed);
        let mut assignment = Assignment::random(labelling, rng);
        let cooling = 0.05_f64.powf(1.0 / self.evaluations as f64);
        let mut heat = self.heat;
        let labels = 0..assignment.choices.len();
        for label in labels.cycle().take(self.evaluations as usize) {
            let from = assignment.choices[label];
            let to = assignment.another(label, rng);
            let rise = assignment.shift(label, to);
            let tolerated = -heat * rng.random::<f64>().ln();
            if rise > tolerated {
                assignment.shift(label, from);
            }
            heat *= cooling;
        }
        assignment.apply_to(labelling);
    }
}
