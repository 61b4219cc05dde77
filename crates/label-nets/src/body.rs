//! The network that `label-place` describes, in Burn: what both of its actors share.

use crate::layers::{attend, dense};
use burn::module::{Module, Param};
use burn::tensor::{Device, Tensor, TensorData};
use label_env::RowShape;
use label_kernels::Activation::{self, Relu};
use label_place::{Architecture, Layer, Layers, Runtime, Weight};
use ppo::{Batch, orthogonal};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

#[derive(Module, Debug)]
pub(crate) struct Body {
    /// In the order of a policy's.
    tensors: Vec<Param<Tensor<2>>>,
    #[module(skip)]
    architecture: Architecture,
    #[module(skip)]
    pub shape: RowShape,
    guided: bool,
}

impl Body {
    /// Untrained: orthogonal weights, zero biases and even attention.
    pub fn new(
        architecture: &Architecture,
        shape: RowShape,
        guided: bool,
        seed: u64,
        device: &Device,
    ) -> Self {
        let tensors = initial(architecture.weights(padded(shape), guided), seed, device);
        Self { tensors, architecture: *architecture, shape, guided }
    }

    /// Its layers, and the state of each row of `batch`.
    pub fn encode(&self, batch: &Batch) -> (Layers<Tensor<2>>, Tensor<2>) {
        let mut taken = 0;
        let layers = self.architecture.layers(padded(self.shape), self.guided, |weight| {
            let tensor = self.tensors[taken].val();
            taken += 1;
            if weight.learns { tensor } else { tensor.detach().zeros_like() }
        });
        let RowShape { own, tokens, token } = self.shape;
        let rows = batch.observations.rows.len();
        let [mask, neighbours] = if tokens * token == 0 {
            [(); 2].map(|()| Tensor::zeros([rows, 1], batch.observations.device))
        } else {
            let neighbours = batch.columns(own + tokens..self.shape.row());
            [batch.columns(own..own + tokens), neighbours.reshape([rows * tokens, token])]
        };
        let state = layers.encode(&mut Burn, &batch.columns(0..own), &mask, &neighbours);
        (layers, state)
    }
}

/// Orthogonal tensors, or zeros where the gain is zero.
pub(crate) fn initial(weights: Vec<Weight>, seed: u64, device: &Device) -> Vec<Param<Tensor<2>>> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let tensor = |Weight { shape: [rows, columns], gain, .. }| {
        let values =
            if gain > 0.0 { orthogonal(rows, columns, gain, &mut rng) } else { vec![0.0; rows * columns] };
        Param::from_tensor(Tensor::from_data(TensorData::new(values, [rows, columns]), device))
    };
    weights.into_iter().map(tensor).collect()
}

/// A row without neighbours gets one that is never there.
fn padded(shape: RowShape) -> RowShape {
    if shape.tokens * shape.token == 0 { RowShape { tokens: 1, token: 1, ..shape } } else { shape }
}

pub(crate) struct Burn;

impl Runtime<Tensor<2>> for Burn {
    fn dense(&mut self, input: &Tensor<2>, layer: &Layer<Tensor<2>>, activation: Activation) -> Tensor<2> {
        dense(input.clone(), layer.weight.clone(), layer.bias.clone(), activation)
    }

    fn each(&mut self, items: &Tensor<2>, weight: &Tensor<2>, context: &Tensor<2>) -> Tensor<2> {
        dense(items.clone(), weight.clone(), context.clone(), Relu)
    }

    fn attend(&mut self, tokens: &Tensor<2>, query: &Tensor<2>, mask: &Tensor<2>) -> Tensor<2> {
        attend(tokens.clone(), query.clone(), mask.clone())
    }

    fn join(&mut self, left: &Tensor<2>, right: &Tensor<2>) -> Tensor<2> {
        Tensor::cat(vec![left.clone(), right.clone()], 1)
    }
}
