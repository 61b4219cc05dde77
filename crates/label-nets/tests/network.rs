//! Both networks on every backend that is built in, and against the plain forward pass.

use burn::module::Module;
use burn::tensor::{Device, Tensor};
use label_env::{Control, Features, Kind, MOVE_FEATURES, MOVES, Observation, RowShape, Search};
use label_nets::{Backend, GuidedNetwork, Network};
use label_place::{Architecture, Policy, Provenance, Scratch};
use ppo::{CategoricalPrediction, Model, Observations, Prediction, gradients_of, weights_of, with_weights};
use rand::{RngExt, SeedableRng, rngs::StdRng};

const OBSERVATION: Observation = Observation { features: Features::Screen, neighbours: 4 };
const ARCHITECTURE: Architecture =
    Architecture { own_width: 24, token_width: 32, head_width: 40, mix: true, attention: true };
const CONTROL: Control = Control { interval: 0.08, dead_zone: 0.0, homing: false };
const MASK: f32 = -1e9;

fn fresh() -> Network {
    Network::new(&ARCHITECTURE, OBSERVATION.shape(), 0, &Device::flex())
}

/// Weights as after training: none of them zero.
fn weights(fresh: &impl Module) -> Vec<f32> {
    let mut rng = StdRng::seed_from_u64(1);
    weights_of(fresh).unwrap().iter().map(|weight| weight + rng.random_range(-0.05..0.05)).collect()
}

/// Rows with 0 to 4 neighbours, and noise in their padding.
fn random_rows(shape: RowShape, length: usize) -> Vec<Vec<f32>> {
    let mut rng = StdRng::seed_from_u64(2);
    let row = |index: usize| {
        let mut row: Vec<f32> = (0..length).map(|_| rng.random_range(-1.0..1.0)).collect();
        for slot in 0..shape.tokens {
            row[shape.own + slot] = f32::from(slot < index % 5);
        }
        row
    };
    (0..25).map(row).collect()
}

fn rows() -> Vec<Vec<f32>> {
    random_rows(OBSERVATION.shape(), OBSERVATION.shape().row())
}

fn predict<P>(network: &impl Model<P>, rows: &[Vec<f32>], device: &Device) -> P {
    network.predict(Observations { rows: &rows.iter().map(Vec::as_slice).collect::<Vec<_>>(), device })
}

fn numbers(tensor: Tensor<2>) -> Vec<f32> {
    tensor.into_data().try_into_vec().unwrap()
}

/// The outputs, then the gradient of a loss that uses them all.
fn outputs_and_gradients(backend: Backend, rows: &[Vec<f32>]) -> Vec<f32> {
    let device = backend.device().unwrap().autodiff();
    let network = with_weights(&fresh(), &weights(&fresh()), &device);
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
    let policy = Policy::new(
        Kind::World,
        OBSERVATION,
        CONTROL,
        ARCHITECTURE,
        &weights(&fresh()),
        Provenance::default(),
    )
    .unwrap();
    let burns =
        predict(&with_weights(&fresh(), &weights(&fresh()), &Device::flex()), &rows(), &Device::flex());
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

fn fresh_guided() -> GuidedNetwork {
    GuidedNetwork::new(&ARCHITECTURE, OBSERVATION.guided_shape(), 0, &Device::flex())
}

fn guided_rows() -> Vec<Vec<f32>> {
    let shape = OBSERVATION.guided_shape();
    random_rows(shape, shape.row() + MOVES + MOVES * MOVE_FEATURES)
}

/// The same, but that the first row allows one move, the second two, and so on; and every seventh one.
fn masked_rows() -> Vec<Vec<f32>> {
    let mut rows = guided_rows();
    for (index, row) in rows.iter_mut().enumerate() {
        let allowed = if index % 7 == 0 { 1 } else { index + 1 };
        row[OBSERVATION.guided_shape().row()..][allowed..MOVES].fill(MASK);
    }
    rows
}

#[test]
fn the_plain_guided_pass_matches_burns() {
    let weights = weights(&fresh_guided());
    let policy = Policy::guided(
        Kind::World,
        OBSERVATION,
        CONTROL,
        ARCHITECTURE,
        Search::default(),
        &weights,
        Provenance::default(),
    )
    .unwrap();
    let network = with_weights(&fresh_guided(), &weights, &Device::flex());
    let scratch = &mut Scratch::default();
    for rows in [guided_rows(), masked_rows()] {
        let CategoricalPrediction { logits, value } = predict(&network, &rows, &Device::flex());
        for (row, logits) in rows.iter().zip(numbers(logits).chunks(MOVES)) {
            let prior = &row[OBSERVATION.guided_shape().row()..][..MOVES];
            let has_choice = prior[1] != MASK;
            assert_eq!(network.has_choice(row), has_choice);
            assert_close(logits, if has_choice { policy.logits(row, scratch) } else { prior });
        }
        assert_close(policy.value(&rows.concat(), scratch), &numbers(value));
    }
}

#[test]
fn an_untrained_guided_actor_gives_the_priors() {
    let rows = masked_rows();
    let priors: Vec<_> = rows.iter().map(|row| &row[OBSERVATION.guided_shape().row()..][..MOVES]).collect();
    assert_eq!(numbers(predict(&fresh_guided(), &rows, &Device::flex()).logits), priors.concat());
}

/// The guided network under PPO's own loss.
mod guided_training {
    use super::*;
    use ppo::{Config, Curriculum, Environment, Fate, Outcome, Trainer};

    const CONFIG: Config = Config {
        steps: 1000,
        environments: 1,
        rollout: 2,
        epochs: 1,
        minibatch: 64,
        gamma: 0.9,
        lambda: 0.9,
        clip: 0.2,
        value_weight: 0.5,
        entropy_weight: 0.5,
        max_gradient_norm: 100.0,
        rate: 0.0,
        warm_up: 0.0,
        log_deviation: [0.0; 2],
        learn_deviation: false,
    };

    /// Labels that always see the same, and earn more for later moves.
    struct Still;

    impl Environment for Still {
        fn reset(&mut self, _: u64, _: usize) {}

        fn observe(&self, rows: &mut Vec<f32>) {
            rows.extend(masked_rows().concat());
        }

        fn step(&mut self, actions: &[f32], outcomes: &mut Vec<Outcome>) -> bool {
            outcomes
                .extend(actions.iter().map(|action| Outcome { reward: action / 32.0, fate: Fate::Ended }));
            false
        }
    }

    /// The outputs, then PPO's losses, then a tenth of their gradient: Adam's first moment after one update.
    fn outputs_and_gradients(backend: Backend) -> Vec<f32> {
        let device = backend.device().unwrap();
        let network = with_weights(&fresh_guided(), &weights(&fresh_guided()), &device);
        let CategoricalPrediction { logits, value } = predict(&network, &guided_rows(), &device);
        let mut trainer = Trainer::new(CONFIG, Curriculum::NONE, network, &device, 0, || Still).unwrap();
        let losses = trainer.iterate().unwrap().losses;
        let [moment, _] = trainer.state().moments;
        [numbers(logits), numbers(value), vec![losses.policy, losses.value, losses.entropy], moment].concat()
    }

    #[test]
    fn a_batch_in_which_none_has_a_choice_gives_its_priors() {
        let network = with_weights(&fresh_guided(), &weights(&fresh_guided()), &Device::flex());
        let rows = &masked_rows()[..1];
        let logits = numbers(predict(&network, rows, &Device::flex()).logits);
        assert_eq!(logits, rows[0][OBSERVATION.guided_shape().row()..][..MOVES]);
    }

    #[test]
    fn the_gradient_is_finite_and_reaches_the_moves_weights() {
        let found = outputs_and_gradients(Backend::Cpu);
        assert!(found.iter().all(|number| number.is_finite()));
        let of_moves = &found[found.len() - MOVE_FEATURES * ARCHITECTURE.head_width..];
        assert!(of_moves.iter().any(|gradient| gradient.abs() > 1e-4));
    }

    #[cfg(feature = "ndarray")]
    #[test]
    fn ndarray_matches_the_cpu() {
        assert_close(&outputs_and_gradients(Backend::Ndarray), &outputs_and_gradients(Backend::Cpu));
    }

    #[cfg(feature = "wgpu")]
    #[test]
    fn wgpu_matches_the_cpu() {
        assert_close(&outputs_and_gradients(Backend::Wgpu), &outputs_and_gradients(Backend::Cpu));
    }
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
