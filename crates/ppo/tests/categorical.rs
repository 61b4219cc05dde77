//! Categorical actions on bandits, whose answers are known.

use burn::module::{Module, Param};
use burn::tensor::{Device, Tensor};
use ppo::{
    CategoricalPrediction, Config, Curriculum, Environment, Error, Fate, Model, Observations, Outcome,
    Trainer,
};
use rand::{RngExt, SeedableRng, rngs::StdRng};

const ARMS: usize = 4;
const MASK: f32 = -1e9;
const CONFIG: Config = Config {
    steps: 100_000,
    environments: 4,
    rollout: 256,
    epochs: 1,
    minibatch: 1024,
    gamma: 0.0,
    lambda: 0.95,
    clip: 0.2,
    value_weight: 0.5,
    entropy_weight: 0.01,
    max_gradient_norm: 100.0,
    rate: 0.05,
    warm_up: 0.0,
    log_deviation: [0.0; 2],
    learn_deviation: false,
};

/// Adds a learned logit to each arm's prior, and gives a value, for each context.
#[derive(Module, Debug)]
struct Table {
    logits: Param<Tensor<2>>,
    values: Param<Tensor<2>>,
    action_size: usize,
}

impl Table {
    fn new() -> Self {
        let zeros = |columns| Param::from_tensor(Tensor::zeros([ARMS, columns], &Device::flex()));
        Self { logits: zeros(ARMS), values: zeros(1), action_size: 1 }
    }
}

impl Model<CategoricalPrediction> for Table {
    fn observation_size(&self) -> usize {
        2 * ARMS
    }

    fn action_size(&self) -> usize {
        self.action_size
    }

    fn predict(&self, observations: Observations) -> CategoricalPrediction {
        let context = observations.columns(0..ARMS);
        CategoricalPrediction {
            logits: observations.columns(ARMS..2 * ARMS) + context.clone().matmul(self.logits.val()),
            value: context.matmul(self.values.val()),
        }
    }

    fn has_choice(&self, observation: &[f32]) -> bool {
        observation[ARMS..].iter().filter(|&&prior| prior != MASK).count() > 1
    }
}

/// One agent in an endless episode. It sees a random context, one-hot, and the priors. The arm with the
/// context's number pays 1.
#[derive(Clone, Copy)]
struct Bandit {
    prior: [f32; ARMS],
    contexts: usize,
    seed: u64,
}

impl Bandit {
    fn context(&self) -> usize {
        StdRng::seed_from_u64(self.seed).random_range(0..self.contexts)
    }
}

impl Environment for Bandit {
    fn reset(&mut self, seed: u64, _: usize) {
        self.seed = seed;
    }

    fn observe(&self, rows: &mut Vec<f32>) {
        let context = self.context();
        rows.extend((0..ARMS).map(|index| f32::from(index == context)));
        rows.extend(self.prior);
    }

    fn step(&mut self, actions: &[f32], outcomes: &mut Vec<Outcome>) -> bool {
        let reward = f32::from(actions == [self.context() as f32]);
        outcomes.push(Outcome { reward, fate: Fate::Continues(0) });
        self.seed = self.seed.wrapping_add(1);
        false
    }
}

type Run = Trainer<Table, Bandit, CategoricalPrediction>;

fn start(config: Config, prior: [f32; ARMS], contexts: usize, seed: u64) -> Run {
    let bandit = Bandit { prior, contexts, seed: 0 };
    Trainer::new(config, Curriculum::NONE, Table::new(), &Device::flex(), seed, || bandit).unwrap()
}

fn finish(mut run: Run) -> Run {
    while !run.is_done() {
        run.iterate().unwrap();
    }
    run
}

fn softmax(logits: [f32; ARMS]) -> [f64; ARMS] {
    let odds = logits.map(|logit| f64::from(logit).exp());
    odds.map(|one| one / odds.iter().sum::<f64>())
}

/// Each arm's probability in `context`.
fn probabilities(run: &Run, prior: [f32; ARMS], context: usize) -> [f64; ARMS] {
    softmax(std::array::from_fn(|arm| prior[arm] + run.weights()[context * ARMS + arm]))
}

/// The share of all steps so far that took each arm.
fn frequencies(run: &Run) -> [f64; ARMS] {
    let actions: Vec<f32> = run.state().episodes.into_iter().flat_map(|episode| episode.actions).collect();
    assert_eq!(actions.len() as u64, run.steps());
    let count = |arm| actions.iter().filter(|&&action| action == arm as f32).count();
    std::array::from_fn(|arm| count(arm) as f64 / actions.len() as f64)
}

#[test]
fn arms_are_drawn_as_often_as_their_softmax() {
    let prior = [0.5, -2.0, 1.5, 0.0];
    // The offset would overflow an exponential.
    let run = finish(start(Config { rate: 0.0, ..CONFIG }, prior.map(|logit| logit + 200.0), 1, 0));
    for (found, expected) in frequencies(&run).into_iter().zip(softmax(prior)) {
        let deviation = (expected * (1.0 - expected) / run.steps() as f64).sqrt();
        assert!((found - expected).abs() < 4.0 * deviation, "{found} and {expected}");
    }
}

#[test]
fn entropy_has_its_closed_form() {
    let ln2 = 2.0_f32.ln();
    let cases = [
        ([300.0; ARMS], 2.0 * ln2),
        ([2.0 * ln2, ln2, 0.0, 0.0], 1.75 * ln2),
        ([MASK, -3.0, MASK, -3.0], ln2),
        ([MASK, MASK, 5.0, MASK], 0.0),
    ];
    for (prior, expected) in cases {
        let entropy = start(CONFIG, prior, 1, 0).iterate().unwrap().losses.entropy;
        assert!((entropy - expected).abs() < 1e-5, "{prior:?}: {entropy}");
    }
}

#[test]
fn log_probabilities_have_their_closed_form() {
    let prior = [0.5, MASK, 1.5, 0.0];
    let config = Config { rate: 0.4, ..CONFIG };
    let mut once = start(config, prior, 1, 0);
    once.iterate().unwrap();
    let before = softmax(prior);
    let after = probabilities(&once, prior, 0);
    let mut expected = 0.0;
    for arm in [0, 2, 3] {
        let ratio = after[arm] / before[arm];
        expected += frequencies(&once)[arm] * (ratio - 1.0 - ratio.ln());
    }
    // A second epoch meets the same rollout with the weights that the first left. The first adds no divergence.
    let losses = start(Config { epochs: 2, ..config }, prior, 1, 0).iterate().unwrap().losses;
    let found = 2.0 * f64::from(losses.approx_kl);
    assert!(expected > 0.01 && (found - expected).abs() < 1e-5, "{found} and {expected}");
}

#[test]
fn the_first_ratio_is_one() {
    let mut run = start(CONFIG, [0.5, MASK, 1.5, -2.0], ARMS, 0);
    for _ in 0..5 {
        let losses = run.iterate().unwrap().losses;
        assert!(losses.approx_kl.abs() < 1e-6 && losses.policy.abs() < 1e-5, "{losses:?}");
        assert_eq!(losses.clip_fraction, 0.0);
    }
}

#[test]
fn a_masked_arm_is_never_taken_and_gets_no_gradient() {
    for prior in [[MASK, 0.0, 1.0, MASK], [MASK, MASK, -4.0, MASK]] {
        let run = finish(start(Config { steps: 20_000, entropy_weight: 10.0, ..CONFIG }, prior, 1, 0));
        assert!(run.weights().iter().all(|weight| weight.is_finite()));
        for arm in (0..ARMS).filter(|&arm| prior[arm] == MASK) {
            assert_eq!(frequencies(&run)[arm], 0.0);
            assert_eq!(run.weights()[arm], 0.0);
        }
    }
}

#[test]
fn a_contextual_bandit_is_learned_against_its_prior() {
    let prior = [2.0, 0.0, 0.0, -1.0];
    let run = finish(start(Config { steps: 50_000, epochs: 4, rate: 0.1, ..CONFIG }, prior, ARMS, 0));
    for context in 0..ARMS {
        let found = probabilities(&run, prior, context);
        assert!(found[context] > 0.97, "{context}: {found:?}");
    }
}

/// With two arms that pay 1 and 0, advantages are divided by √(p (1 - p)). So under an entropy weight w,
/// the better arm's probability p settles where ln(p / (1 - p)) · √(p (1 - p)) = 1 / w.
#[test]
fn the_policy_follows_the_optimum_of_a_fading_entropy_bonus() {
    let prior = [0.0, 0.0, MASK, MASK];
    let config = Config { steps: 600_000, epochs: 4, entropy_weight: 8.0, rate: 0.02, ..CONFIG };
    let mut run = start(config, prior, 1, 0);
    // The weight is 6, 4 and 2 there.
    for (steps, expected) in [(150_000, 0.584), (300_000, 0.626), (450_000, 0.765)] {
        while run.steps() < steps {
            run.iterate().unwrap();
        }
        let [found, ..] = probabilities(&run, prior, 0);
        assert!((found - expected).abs() < 0.015, "at {steps}: {found}");
    }
}

/// A bandit, beside agents in the last context who may only take the first arm, and lose much.
struct WithBystanders(Bandit);

impl Environment for WithBystanders {
    fn reset(&mut self, seed: u64, lesson: usize) {
        self.0.reset(seed, lesson);
    }

    fn observe(&self, rows: &mut Vec<f32>) {
        self.0.observe(rows);
        rows.extend([0.0, 0.0, 0.0, 1.0, 0.0, MASK, MASK, MASK].repeat(3));
    }

    fn step(&mut self, actions: &[f32], outcomes: &mut Vec<Outcome>) -> bool {
        self.0.step(&actions[..1], outcomes);
        outcomes.extend([Outcome { reward: -50.0, fate: Fate::Ended }; 3]);
        false
    }
}

/// With two even arms, normalised advantages are ±1, so the gradient on each arm's logit is ∓1/2.
#[test]
fn agents_without_a_choice_teach_only_the_critic() {
    let bandit = Bandit { prior: [0.0, 0.0, MASK, MASK], contexts: 1, seed: 0 };
    let config = Config { minibatch: 4096, ..CONFIG };
    let environment = || WithBystanders(bandit);
    let mut run =
        Trainer::new(config, Curriculum::NONE, Table::new(), &Device::flex(), 0, environment).unwrap();
    let losses = run.iterate().unwrap().losses;
    assert!((losses.entropy - 2.0_f32.ln()).abs() < 1e-5, "{losses:?}");
    // After one update, Adam's first moment is a tenth of the gradient.
    let [moment, _] = run.state().moments;
    assert!((moment[0] + 0.05).abs() < 1e-3 && (moment[1] - 0.05).abs() < 1e-3, "{moment:?}");
    let of_their_value = 0.1 * CONFIG.value_weight * 2.0 * 50.0 * 0.75;
    assert!((moment[ARMS * ARMS + 3] - of_their_value).abs() < 1e-3, "{moment:?}");
}

#[test]
fn a_resumed_run_equals_an_unbroken_one() {
    let config = Config { steps: 6_000, epochs: 2, minibatch: 600, entropy_weight: 1.0, ..CONFIG };
    let begin = |seed| start(config, [0.5, MASK, 1.5, 0.0], ARMS, seed);
    let mut first = begin(1);
    first.iterate().unwrap();
    first.iterate().unwrap();
    let resumed = begin(9).resume(first.state()).unwrap();
    assert!(finish(resumed).state() == finish(begin(1)).state());
}

#[test]
fn a_model_that_counts_its_choices_as_its_action_size_is_named() {
    let model = Table { action_size: ARMS, ..Table::new() };
    let bandit = Bandit { prior: [0.0; ARMS], contexts: 1, seed: 0 };
    let mut run = Trainer::new(CONFIG, Curriculum::NONE, model, &Device::flex(), 0, || bandit).unwrap();
    assert!(matches!(run.iterate(), Err(Error::Model(_))));
}
