//! A plain actor and critic for one action.

use burn::module::{Module, Param};
use burn::nn::Linear;
use burn::tensor::{Device, Tensor, TensorData, activation::tanh};
use ppo::{Model, Observations, Prediction, orthogonal};
use rand::{SeedableRng, rngs::StdRng};

#[derive(Module, Debug)]
pub struct Mlp {
    actor: Vec<Linear>,
    critic: Vec<Linear>,
}

impl Mlp {
    pub fn new(inputs: usize, seed: u64) -> Self {
        let mut rng = StdRng::seed_from_u64(seed);
        let device = Device::flex();
        let mut tower = |outputs, last_gain| {
            let layers = [(inputs, 64, 2.0_f32.sqrt()), (64, 64, 2.0_f32.sqrt()), (64, outputs, last_gain)];
            Vec::from(layers.map(|(rows, columns, gain)| Linear {
                weight: Param::from_data(
                    TensorData::new(orthogonal(rows, columns, gain, &mut rng), [rows, columns]),
                    &device,
                ),
                bias: Some(Param::from_tensor(Tensor::zeros([columns], &device))),
            }))
        };
        Self { actor: tower(2, 0.01), critic: tower(1, 1.0) }
    }

    /// The mean action and the value for one observation.
    pub fn ask(&self, observation: &[f32]) -> (f32, f32) {
        let prediction = self.predict(Observations { rows: &[observation], device: &Device::flex() });
        (prediction.mean.into_scalar(), prediction.value.into_scalar())
    }
}

impl Model for Mlp {
    fn observation_size(&self) -> usize {
        self.actor[0].weight.dims()[0]
    }

    fn action_size(&self) -> usize {
        1
    }

    fn predict(&self, observations: Observations) -> Prediction {
        let observations = observations.columns(0..self.observation_size());
        let run = |layers: &[Linear]| {
            let first = tanh(layers[0].forward(observations.clone()));
            let second = tanh(layers[1].forward(first));
            layers[2].forward(second)
        };
        let actor = run(&self.actor);
        Prediction {
            mean: actor.clone().narrow(1, 0, 1),
            log_deviation: actor.narrow(1, 1, 1),
            value: run(&self.critic),
        }
    }
}
