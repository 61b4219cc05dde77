//! What both networks are built from.

use crate::layers::{attend, dense};
use burn::module::{Module, Param};
use burn::tensor::{Device, Tensor, TensorData};
use label_env::RowShape;
use label_kernels::Activation::{self, Linear, Relu};
use label_place::Architecture;
use ppo::{Observations, orthogonal};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use std::array;

#[derive(Module, Debug)]
pub(crate) struct Layer {
    weight: Param<Tensor<2>>,
    bias: Param<Tensor<2>>,
}

impl Layer {
    pub fn forward(&self, input: Tensor<2>, activation: Activation) -> Tensor<2> {
        dense(input, self.weight.val(), self.bias.val(), activation)
    }
}

/// Embeds a label and its neighbours, however many there are (the paper's Fig. 5).
#[derive(Module, Debug)]
pub(crate) struct Encoder {
    own: Layer,
    context: Layer,
    token: Param<Tensor<2>>,
    mix: Layer,
    query: Param<Tensor<2>>,
    mixes: bool,
    attention: bool,
}

impl Encoder {
    /// `tensors` are the first of a policy's.
    pub fn new(architecture: &Architecture, tensors: [Param<Tensor<2>>; 8]) -> Self {
        let [own, own_bias, context, context_bias, token, mix, mix_bias, query] = tensors;
        Self {
            own: Layer { weight: own, bias: own_bias },
            context: Layer { weight: context, bias: context_bias },
            token,
            mix: Layer { weight: mix, bias: mix_bias },
            query,
            mixes: architecture.mix,
            attention: architecture.attention,
        }
    }

    /// The state of each row, from the columns that `shape` describes.
    pub fn forward(&self, observations: Observations, shape: RowShape) -> Tensor<2> {
        let RowShape { own, tokens, token } = shape;
        let rows = observations.rows.len();
        let part = |start, length| observations.columns(start..start + length);
        let neighbours = part(own + tokens, tokens * token).reshape([rows * tokens, token]);
        self.embed(part(0, own), part(own, tokens), neighbours)
    }

    fn embed(&self, own: Tensor<2>, mask: Tensor<2>, tokens: Tensor<2>) -> Tensor<2> {
        let own = self.own.forward(own, Relu);
        // The paper joins the label's embedding to each token. That is the same as adding its share of the
        // next layer as a bias, which is computed once for all of them.
        let context = self.context.forward(own.clone(), Linear);
        let tokens = dense(tokens, self.token.val(), context, Relu);
        let query = if self.attention { self.query.val() } else { self.query.val().detach().zeros_like() };
        let tokens = if self.mixes { self.mix.forward(tokens, Relu) } else { tokens };
        Tensor::cat(vec![own, attend(tokens, query, mask)], 1)
    }
}

#[derive(Module, Debug)]
pub(crate) struct Head {
    pub layers: [Layer; 3],
}

impl Head {
    /// `tensors` are each layer's weight and bias in turn.
    pub fn new(tensors: [Param<Tensor<2>>; 6]) -> Self {
        let layer = |at: usize| Layer { weight: tensors[at].clone(), bias: tensors[at + 1].clone() };
        Self { layers: [0, 2, 4].map(layer) }
    }

    pub fn forward(&self, state: Tensor<2>) -> Tensor<2> {
        let [first, second, last] = &self.layers;
        let hidden = first.forward(state, Relu);
        let hidden = second.forward(hidden, Relu);
        last.forward(hidden, Linear)
    }
}

/// Untrained tensors, which a network takes in the order of a policy's.
pub(crate) struct Initial(Vec<Param<Tensor<2>>>);

impl Initial {
    /// `gain` gives the length of the orthogonal vectors that a tensor starts with, or none for zeros.
    pub fn new(
        tensors: &[(&str, [usize; 2])],
        gain: fn(&str) -> Option<f32>,
        seed: u64,
        device: &Device,
    ) -> Self {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let tensors = tensors.iter().map(|&(name, sides @ [rows, columns])| {
            let values = match gain(name) {
                Some(gain) => orthogonal(rows, columns, gain, &mut rng),
                None => vec![0.0; rows * columns],
            };
            Param::from_tensor(Tensor::from_data(TensorData::new(values, sides), device))
        });
        Self(tensors.collect())
    }

    /// The next `N`.
    pub fn take<const N: usize>(&mut self) -> [Param<Tensor<2>>; N] {
        array::from_fn(|_| self.0.remove(0))
    }
}

/// The gain of the tensor `name`, unless its network has a reason for another.
pub(crate) fn usual_gain(name: &str) -> Option<f32> {
    match name {
        // Two products share the sum of a token's layer, and no ReLU follows the critic's last.
        "critic.2.weight" | "context.weight" | "token.weight" => Some(1.0),
        _ if name.ends_with("weight") => Some(2.0_f32.sqrt()),
        _ => None,
    }
}
