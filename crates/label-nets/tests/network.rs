//! The network on every backend that is built in, and against the plain forward pass.

use burn::tensor::{Device, Tensor};
use label_env::{Control, Features, Observation, RowShape};
use label_nets::{Backend, Network};
use label_place::{Architecture, Policy, Provenance, Scratch};
use ppo::{Model, Observations, Prediction, gradients_of, weights_of, with_weights};
use rand::{RngExt, SeedableRng, rngs::StdRng};

const OBSERVATION: Observation = Observation { features: Features::Screen, neighbours: 4 };
const ARCHITECTURE: Architecture =
    Architecture { own_width: 24, token_width: 32, head_width: 40, mix: true, attention: true };

fn fresh() -> Network {
    Network::new(&ARCHITECTURE, OBSERVATION.shape(), 0, &Device::flex())
}

/// Weights as after training: none of them zero.
fn weights() -> Vec<f32> {
    let mut rng = StdRng::seed_from_u64(1);
    weights_of(&fresh()).unwrap().iter().map(|weight| weight + rng.random_range(-0.05..0.05)).collect()
}

/// Rows with 0 to 4 neighbours, and noise in their padding.
fn rows() -> Vec<Vec<f32>> {
    let shape = OBSERVATION.shape();
    let mut rng = StdRng::seed_from_u64(2);
    let row = |index: usize| {
        let mut row: Vec<f32> = (0..shape.row()).map(|_| rng.random_range(-1.0..1.0)).collect();
        for slot in 0..shape.tokens {
            row[shape.own + slot] = f32::from(slot < index % 5);
        }
        row
    };
    (0..25).map(row).collect()
}

fn predict(network: &Network, rows: &[Vec<f32>], device: &Device) -> Prediction {
    network.predict(Observations { rows: &rows.iter().map(Vec::as_slice).collect::<Vec<_>>(), device })
}

fn numbers(tensor: Tensor<2>) -> Vec<f32> {
    tensor.into_data().try_into_vec().unwrap()
}

/// The outputs, then the gradient of a loss that uses them all.
fn outputs_and_gradients(backend: Backend, rows: &[Vec<f32>]) -> Vec<f32> {
    let device = backend.device().unwrap().autodiff();
    let network = with_weights(&fresh(), &weights(), &device);
    let Prediction { mean, log_deviation, value } = predict(&network, rows, &device);
    let outputs = Tensor::cat(vec![mean, log_deviation, value], 1);
    let gradients = gradients_of(&network, outputs.clone().square().mean().backward()).unwrap();
    [numbers(outputs), gradients].concat()
}

fn assert_close(a: &[f32], b: &[f32]) {
    assert_eq!(a.len(), b.len());
    for (a, b) in a.iter().zip(b) {
        assert!((a - b).abs() < 1e-5, "{a} and {b}");
    }
}

#[test]
fn the_plain_forward_pass_matches_burns() {
    let control = Control { interval: 0.08, dead_zone: 0.0, homing: false };
    let policy = Policy::new(
        label_env::Kind::World,
        OBSERVATION,
        control,
        ARCHITECTURE,
        &weights(),
        Provenance::default(),
    )
    .unwrap();
    let burns = predict(&with_weights(&fresh(), &weights(), &Device::flex()), &rows(), &Device::flex());
    let rows = rows().concat();
    let scratch = &mut Scratch::default();
    assert_close(
        &policy.act(&rows, scratch).flatten().collect::<Vec<_>>(),
        &numbers(burns.mean.clamp(-1.0, 1.0)),
    );
    assert_close(policy.value(&rows, scratch), &numbers(burns.value));
}

#[test]
fn neighbour_order_and_padding_change_nothing_and_no_neighbours_give_no_nan() {
    let RowShape { own, tokens, token } = OBSERVATION.shape();
    let mut changed = rows();
    for row in &mut changed {
        let (mask, neighbours) = row[own..].split_at_mut(tokens);
        mask.rotate_left(1);
        neighbours.rotate_left(token);
        for (neighbour, present) in neighbours.chunks_mut(token).zip(mask) {
            if *present == 0.0 {
                neighbour.fill(7.0);
            }
        }
    }
    assert_close(
        &outputs_and_gradients(Backend::Cpu, &changed),
        &outputs_and_gradients(Backend::Cpu, &rows()),
    );
}

#[test]
fn an_untrained_actor_barely_acts() {
    let prediction = predict(&fresh(), &rows(), &Device::flex());
    assert!(numbers(prediction.mean).iter().all(|mean| mean.abs() < 0.05));
    assert!(numbers(prediction.value).iter().any(|value| value.abs() > 0.05));
}

#[cfg(feature = "ndarray")]
#[test]
fn ndarray_matches_the_cpu() {
    assert_close(
        &outputs_and_gradients(Backend::Ndarray, &rows()),
        &outputs_and_gradients(Backend::Cpu, &rows()),
    );
}

#[cfg(feature = "wgpu")]
#[test]
fn wgpu_matches_the_cpu() {
    assert_close(
        &outputs_and_gradients(Backend::Wgpu, &rows()),
        &outputs_and_gradients(Backend::Cpu, &rows()),
    );
}
