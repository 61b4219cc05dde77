//! The forecaster that `label-place` describes, in Burn, and how it learns from what objects then did.

use crate::body::{Burn, initial};
use burn::grad_clipping::GradientClippingConfig;
use burn::module::{Module, Param};
use burn::optim::{AdamWConfig, GradientsParams, ModuleOptimizer};
use burn::tensor::{Device, Tensor, TensorData};
use label_env::{HORIZONS, Past, Vec2};
use label_place::ForecasterShape;

const AHEAD: usize = HORIZONS.len();
/// Added to each error, in usual errors. Else a motion that is foreseen exactly would outweigh all others.
const LEAST_ERROR: f32 = 0.02;

/// A past, and what followed it.
#[derive(Clone, Copy, Debug)]
pub struct Example {
    /// What the forecaster sees.
    pub past: Past,
    /// The way that the object went by each horizon, unless it had left.
    pub ways: [Option<Vec2>; AHEAD],
}

#[derive(Module, Debug)]
struct Network {
    /// In the order of a forecaster's.
    tensors: Vec<Param<Tensor<2>>>,
}

/// Trains a forecaster. Its weights and the optimiser's moments stay on the device.
pub struct ForecasterTrainer {
    shape: ForecasterShape,
    network: Network,
    optimiser: ModuleOptimizer,
    device: Device,
}

impl ForecasterTrainer {
    /// Untrained, its forecaster expects each object to keep its mean velocity.
    pub fn new(shape: ForecasterShape, seed: u64, device: &Device) -> Self {
        let device = device.clone().autodiff();
        let network = Network { tensors: initial(shape.weights(), seed, &device) };
        let clipping = Some(GradientClippingConfig::Norm(1.0));
        let optimiser = AdamWConfig::new().with_weight_decay(0.05).with_grad_clipping(clipping).init();
        Self { shape, network, optimiser, device }
    }

    /// Takes one step on `batch`, at the learning `rate`.
    pub fn learn(&mut self, batch: &[Example], rate: f32) {
        let gradients = GradientsParams::from_grads(self.loss_tensor(batch).backward(), &self.network);
        self.network = self.optimiser.step(f64::from(rate), self.network.clone(), gradients);
    }

    /// What it minimises: the mean of each error over its doubt, plus the logarithm of that doubt. So the best doubt is
    /// the expected error.
    pub fn loss(&self, batch: &[Example]) -> f32 {
        self.loss_tensor(batch).into_data().iter::<f32>().sum()
    }

    /// The forecaster's weights, flat.
    pub fn weights(&self) -> Result<Vec<f32>, ppo::Error> {
        ppo::weights_of(&self.network)
    }

    fn loss_tensor(&self, batch: &[Example]) -> Tensor<1> {
        let rows = batch.len();
        let inputs = self.matrix(batch, |example| example.past.inputs);
        let terms = self.matrix(batch, |example| example.past.terms());
        let targets = self.matrix(batch, Example::targets);
        let known = self.matrix(batch, |example| example.ways.map(|way| f32::from(way.is_some())));

        let mut taken = 0;
        let layers = self.shape.layers(|_| {
            taken += 1;
            self.network.tensors[taken - 1].val()
        });
        let [gains, log_doubts] = layers.forward(&mut Burn, &inputs);
        let ways = (gains * terms).reshape([rows * 2 * AHEAD, Past::VELOCITIES]).sum_dim(1);
        let squares = (ways.reshape([rows, 2 * AHEAD]) - targets).square();
        let squares = squares.clone().narrow(1, 0, AHEAD) + squares.narrow(1, AHEAD, AHEAD);
        let errors = (squares + LEAST_ERROR * LEAST_ERROR).sqrt();
        ((errors * log_doubts.clone().neg().exp() + log_doubts) * known).mean()
    }

    fn matrix<const N: usize>(&self, batch: &[Example], row: impl Fn(&Example) -> [f32; N]) -> Tensor<2> {
        let values = Vec::from_iter(batch.iter().map(row)).into_flattened();
        Tensor::from_data(TensorData::new(values, [batch.len(), N]), &self.device)
    }
}

impl Example {
    /// For each axis and horizon, as the gains are ordered.
    fn targets(&self) -> [f32; 2 * AHEAD] {
        let target = |index: usize| self.ways[index].map_or(Vec2::ZERO, |way| self.past.target(index, way));
        let targets: [Vec2; AHEAD] = std::array::from_fn(target);
        std::array::from_fn(|index| targets[index % AHEAD][index / AHEAD])
    }
}
