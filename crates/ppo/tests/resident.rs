//! The path for a GPU, run on the CPU: it must learn the same, with few transfers.

#[path = "../examples/cartpole/cart.rs"]
#[expect(dead_code, reason = "no pole is balanced here")]
mod cart;

use burn::module::{Module, Param};
use burn::tensor::{Device, Tensor, TensorData};
use cart::{CONFIG, CartPole};
use ppo::{Batch, Config, Curriculum, Model, Observations, Prediction, Trainer, Transfers};

#[derive(Module, Debug)]
struct Linear {
    weight: Param<Tensor<2>>,
}

impl Model for Linear {
    fn observation_size(&self) -> usize {
        4
    }

    fn action_size(&self) -> usize {
        1
    }

    fn predict(&self, observations: Observations) -> Prediction {
        self.predict_batch(&observations.into())
    }

    fn predict_batch(&self, batch: &Batch) -> Prediction {
        let outputs = batch.columns(0..4).matmul(self.weight.val());
        let [mean, log_deviation, value] = [0, 1, 2].map(|column| outputs.clone().narrow(1, column, 1));
        Prediction { mean, log_deviation, value }
    }
}

/// Three groups of environments, and minibatches of two shards.
const LARGE: Config = Config {
    environments: 40,
    rollout: 50,
    epochs: 3,
    minibatch: 1000,
    learn_deviation: true,
    rate: 0.02,
    ..CONFIG
};

fn trainer() -> Trainer<Linear, CartPole> {
    let values = (0..12).map(|index| (index as f32).sin()).collect();
    let model = Linear { weight: Param::from_data(TensorData::new(values, [4, 3]), &Device::flex()) };
    Trainer::new(LARGE, Curriculum::NONE, model, &Device::flex(), 0, CartPole::default).unwrap()
}

#[test]
fn it_learns_what_the_threads_learn() {
    let [sharded, resident] = [trainer(), trainer().resident()].map(|mut trainer| {
        let losses = [(); 3].map(|()| trainer.iterate().unwrap().losses)[2];
        let state = trainer.state();
        let losses = [losses.policy, losses.value, losses.entropy, losses.approx_kl, losses.gradient_norm];
        [&losses[..], &state.weights, &state.moments[0], &state.moments[1]].concat()
    });
    for (a, b) in sharded.iter().zip(&resident) {
        assert!((a - b).abs() <= 1e-3 * a.abs().max(0.01), "{sharded:?} and {resident:?}");
    }
}

#[test]
fn it_reads_once_a_step_and_once_an_update_and_sends_each_observation_once() {
    let mut trainer = trainer().resident();
    trainer.iterate().unwrap();
    Transfers::take();
    let steps = trainer.iterate().unwrap().steps;
    let Transfers { sent, reads, .. } = Transfers::take();
    assert_eq!(reads, (LARGE.rollout + 1) + 1);
    // In each epoch a step sends its index, its action and three targets. An episode's last row is only judged.
    let observed = sent - LARGE.epochs * steps * 5;
    assert!((4 * steps..5 * steps).contains(&observed), "{observed} numbers for {steps} steps");
}

#[test]
fn it_resumes_as_if_unbroken() {
    let mut unbroken = trainer().resident();
    unbroken.iterate().unwrap();
    let mut resumed = trainer().resident().resume(unbroken.state()).unwrap();
    unbroken.iterate().unwrap();
    resumed.iterate().unwrap();
    assert_eq!(resumed.state(), unbroken.state());
}
