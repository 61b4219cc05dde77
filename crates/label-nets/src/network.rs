use crate::parts::{Encoder, Head, Initial, usual_gain};
use burn::module::Module;
use burn::tensor::Device;
use label_env::RowShape;
use label_place::Architecture;
use ppo::{Model, Observations, Prediction};

/// An actor and a critic that share one encoder. Its weights are in the order of a policy's.
#[derive(Module, Debug)]
pub struct Network {
    encoder: Encoder,
    actor: Head,
    critic: Head,
    #[module(skip)]
    shape: RowShape,
}

impl Network {
    /// An untrained network: orthogonal weights, zero biases, even attention and actions near zero.
    pub fn new(architecture: &Architecture, shape: RowShape, seed: u64, device: &Device) -> Self {
        let mut tensors = Initial::new(&architecture.tensors(shape), gain, seed, device);
        let encoder = Encoder::new(architecture, tensors.take());
        let actor = Head::new(tensors.take());
        let critic = Head::new(tensors.take());
        Self { encoder, actor, critic, shape }
    }
}

fn gain(name: &str) -> Option<f32> {
    if name == "actor.2.weight" { Some(0.01) } else { usual_gain(name) }
}

impl Model for Network {
    fn observation_size(&self) -> usize {
        self.shape.row()
    }

    fn action_size(&self) -> usize {
        2
    }

    fn predict(&self, observations: Observations) -> Prediction {
        let state = self.encoder.forward(observations, self.shape);
        let actor = self.actor.forward(state.clone());
        Prediction {
            mean: actor.clone().narrow(1, 0, 2),
            log_deviation: actor.narrow(1, 2, 2),
            value: self.critic.forward(state),
        }
    }
}
