use crate::body::{Body, Burn};
use burn::module::Module;
use burn::tensor::Device;
use label_env::RowShape;
use label_place::Architecture;
use ppo::{Batch, Model, Observations, Prediction};

/// An actor and a critic that share one encoder. Its weights are in the order of a policy's.
#[derive(Module, Debug)]
pub struct Network {
    body: Body,
}

impl Network {
    /// An untrained network: orthogonal weights, zero biases, even attention and actions near zero.
    pub fn new(architecture: &Architecture, shape: RowShape, seed: u64, device: &Device) -> Self {
        Self { body: Body::new(architecture, shape, false, seed, device) }
    }
}

impl Model for Network {
    fn observation_size(&self) -> usize {
        self.body.shape.row()
    }

    fn action_size(&self) -> usize {
        2
    }

    fn predict(&self, observations: Observations) -> Prediction {
        self.predict_batch(&observations.into())
    }

    fn predict_batch(&self, batch: &Batch) -> Prediction {
        let (layers, state) = self.body.encode(batch);
        let actor = layers.actor(&mut Burn, &state, None);
        Prediction {
            mean: actor.clone().narrow(1, 0, 2),
            log_deviation: actor.narrow(1, 2, 2),
            value: layers.critic(&mut Burn, &state),
        }
    }
}
