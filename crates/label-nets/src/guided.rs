use crate::layers::dense;
use crate::parts::{Encoder, Head, Initial, usual_gain};
use burn::module::{Module, Param};
use burn::tensor::{Device, Tensor};
use label_env::{MOVE_FEATURES, MOVES, RowShape};
use label_kernels::Activation::{Linear, Relu};
use label_place::Architecture;
use ppo::{CategoricalPrediction, Model, Observations};

/// An actor that corrects a search's logit for each move, and a critic, which share one encoder. Its weights
/// are in the order of a guided policy's.
///
/// A row holds what its shape describes, then each move's prior logit, then each move's features.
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

    /// What to add to the prior of each row of `moves`. Each row of `state` serves one label's moves.
    fn corrections(&self, state: Tensor<2>, moves: Tensor<2>) -> Tensor<2> {
        let [first, second, last] = &self.actor.layers;
        let context = first.forward(state, Linear);
        let hidden = dense(moves, self.move_weight.val(), context, Relu);
        let hidden = second.forward(hidden, Relu);
        last.forward(hidden, Linear)
    }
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
        let rows = observations.rows.len();
        let first_feature = self.shape.row() + MOVES;
        let prior = observations.columns(self.shape.row()..first_feature);
        let moves = observations.columns(first_feature..self.observation_size());
        let state = self.encoder.forward(observations, self.shape);
        let corrections = self.corrections(state.clone(), moves.reshape([rows * MOVES, MOVE_FEATURES]));
        CategoricalPrediction {
            logits: prior + corrections.reshape([rows, MOVES]),
            value: self.critic.forward(state),
        }
    }
}
