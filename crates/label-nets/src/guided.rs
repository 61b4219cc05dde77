use crate::layers::{ABSENT, dense};
use crate::parts::{Encoder, Head, Initial, usual_gain};
use burn::module::{Module, Param};
use burn::tensor::{Device, Int, Tensor, TensorData};
use label_env::{MOVE_FEATURES, MOVES, RowShape};
use label_kernels::Activation::{Linear, Relu};
use label_place::Architecture;
use ppo::{CategoricalPrediction, Model, Observations};

/// An actor that corrects a search's logit for each move, and a critic, which share one encoder. Its weights
/// are in the order of a guided policy's.
///
/// A row holds what its shape describes, then each move's prior logit, then each move's features. The actor
/// skips a row that allows only one move, as most do: its logits are its priors.
#[derive(Module, Debug)]
pub struct GuidedNetwork {
    encoder: Encoder,
    actor: Head,
    critic: Head,
    move_weight: Param<Tensor<2>>,
    #[module(skip)]
    shape: RowShape,
}

impl GuidedNetwork {
    /// An untrained network, whose logits are the priors.
    pub fn new(architecture: &Architecture, shape: RowShape, seed: u64, device: &Device) -> Self {
        let mut tensors = Initial::new(&architecture.guided_tensors(shape), gain, seed, device);
        let encoder = Encoder::new(architecture, tensors.take());
        let actor = Head::new(tensors.take());
        let critic = Head::new(tensors.take());
        let [move_weight] = tensors.take();
        Self { encoder, actor, critic, move_weight, shape }
    }

    fn first_feature(&self) -> usize {
        self.shape.row() + MOVES
    }

    /// What to add to each row's priors, or nothing if no row has a choice.
    fn corrections(&self, observations: Observations, state: Tensor<2>) -> Option<Tensor<2>> {
        let Observations { rows, device } = observations;
        let mut choosing = Vec::new();
        let mut indices = Vec::new();
        // Each row's place among the results, which start with a row of zeros.
        let mut places = vec![0; rows.len()];
        for (index, &row) in rows.iter().enumerate().filter(|(_, row)| self.has_choice(row)) {
            choosing.push(row);
            indices.push(index as i32);
            places[index] = choosing.len() as i32;
        }
        if choosing.is_empty() {
            return None;
        }
        let moves =
            Observations { rows: &choosing, device }.columns(self.first_feature()..self.observation_size());
        let moves = moves.reshape([choosing.len() * MOVES, MOVE_FEATURES]);
        let scores = self.scores(state.select(0, integers(indices, device)), moves);
        let results = vec![Tensor::zeros([1, MOVES], device), scores.reshape([choosing.len(), MOVES])];
        Some(Tensor::cat(results, 0).select(0, integers(places, device)))
    }

    /// The actor's score for each row of `moves`. Each row of `state` serves one label's moves.
    fn scores(&self, state: Tensor<2>, moves: Tensor<2>) -> Tensor<2> {
        let [first, second, last] = &self.actor.layers;
        let context = first.forward(state, Linear);
        let hidden = dense(moves, self.move_weight.val(), context, Relu);
        let hidden = second.forward(hidden, Relu);
        last.forward(hidden, Linear)
    }
}

fn integers(values: Vec<i32>, device: &Device) -> Tensor<1, Int> {
    let shape = [values.len()];
    Tensor::from_data(TensorData::new(values, shape), device)
}

fn gain(name: &str) -> Option<f32> {
    if name == "actor.2.weight" { None } else { usual_gain(name) }
}

impl Model<CategoricalPrediction> for GuidedNetwork {
    fn observation_size(&self) -> usize {
        self.shape.row_with_moves()
    }

    fn action_size(&self) -> usize {
        1
    }

    fn predict(&self, observations: Observations) -> CategoricalPrediction {
        let mut logits = observations.columns(self.shape.row()..self.first_feature());
        let state = self.encoder.forward(observations, self.shape);
        if let Some(corrections) = self.corrections(observations, state.clone()) {
            logits = logits + corrections;
        }
        CategoricalPrediction { logits, value: self.critic.forward(state) }
    }

    fn has_choice(&self, observation: &[f32]) -> bool {
        let priors = &observation[self.shape.row()..self.first_feature()];
        priors.iter().filter(|&&prior| prior > ABSENT).count() > 1
    }
}
