use crate::body::{Body, Burn};
use crate::layers::ABSENT;
use burn::module::Module;
use burn::tensor::{Device, Tensor};
use label_env::{MOVE_FEATURES, MOVES, RowShape};
use label_place::Architecture;
use ppo::{Batch, CategoricalPrediction, Model, Observations};
use std::ops::Range;

/// An actor that corrects a search's logit for each move, and a critic, which share one encoder. Its weights
/// are in the order of a guided policy's.
///
/// A row holds what its shape describes, then each move's prior logit, then each move's features. The actor
/// skips a row that allows only one move, as most do: its logits are its priors.
#[derive(Module, Debug)]
pub struct GuidedNetwork {
    body: Body,
}

impl GuidedNetwork {
    /// An untrained network, whose logits are the priors.
    pub fn new(architecture: &Architecture, shape: RowShape, seed: u64, device: &Device) -> Self {
        Self { body: Body::new(architecture, shape, true, seed, device) }
    }

    fn priors(&self) -> Range<usize> {
        self.body.shape.row()..self.body.shape.row() + MOVES
    }
}

impl Model<CategoricalPrediction> for GuidedNetwork {
    fn observation_size(&self) -> usize {
        self.body.shape.row_with_moves()
    }

    fn action_size(&self) -> usize {
        1
    }

    fn predict(&self, observations: Observations) -> CategoricalPrediction {
        self.predict_batch(&observations.into())
    }

    fn predict_batch(&self, batch: &Batch) -> CategoricalPrediction {
        let Observations { rows, device } = batch.observations;
        let mut logits = batch.columns(self.priors());
        let (layers, state) = self.body.encode(batch);
        let choosing: Vec<usize> = (0..rows.len()).filter(|&row| self.has_choice(rows[row])).collect();
        if !choosing.is_empty() {
            let moves = batch.columns_of(&choosing, self.priors().end..self.observation_size());
            let moves = moves.reshape([choosing.len() * MOVES, MOVE_FEATURES]);
            let own = state.clone().select(0, batch.indices(&choosing));
            let scores = layers.actor(&mut Burn, &own, Some(&moves)).reshape([choosing.len(), MOVES]);
            // Each row's place among the corrections, which start with a row of zeros.
            let mut places = vec![0; rows.len()];
            choosing.iter().zip(1..).for_each(|(&row, place)| places[row] = place);
            let corrections = Tensor::cat(vec![Tensor::zeros([1, MOVES], device), scores], 0);
            logits = logits + corrections.select(0, batch.indices(&places));
        }
        CategoricalPrediction { logits, value: layers.critic(&mut Burn, &state) }
    }

    fn has_choice(&self, observation: &[f32]) -> bool {
        observation[self.priors()].iter().filter(|&&prior| prior > ABSENT).count() > 1
    }
}
