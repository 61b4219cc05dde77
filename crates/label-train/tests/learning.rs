//! Short runs that must learn, and each part of one's own by itself.

use burn::module::Module;
use burn::nn::{Linear, LinearConfig};
use label_data::{PointSet, Source, Store};
use label_env::{Board, Features, Observation};
use label_place::{PointsConfig, place_points};
use label_train::ppo::{Model, Observations, Prediction};
use label_train::{Blueprint, Observe, Options, Progress, Recipe, RowShape, Run, Settings, Stored, burn};
use std::ops::ControlFlow;
use std::path::Path;
use tempfile::tempdir;

const TINY: [&str; 3] = ["ppo.steps=6000", "ppo.environments=4", "validations=2"];

fn recipe(config: &str, keys: &[&str]) -> Recipe {
    Recipe::new(
        Settings::default().with_source(config).unwrap().with_assignments(keys).unwrap().config().clone(),
    )
}

fn datasets(recipe: &Recipe) -> Vec<Source> {
    recipe.config().open_datasets(&Store::from_environment(), &|_| ()).unwrap()
}

fn start(recipe: &Recipe, folder: &Path) -> Run {
    recipe.start(datasets(recipe), folder, true, Options::default()).unwrap()
}

/// The progress at step 0, and at the end.
fn train(recipe: &Recipe, folder: &Path) -> [Progress; 2] {
    let mut first = None;
    let watch = |progress: &Progress| {
        first = first.or(progress.latest.map(|_| *progress));
        ControlFlow::Continue(())
    };
    let last = start(recipe, folder).train(watch).unwrap();
    [first.unwrap(), last]
}

fn weights(folder: &Path) -> Vec<f32> {
    let policy = Stored::open(folder).unwrap().policy;
    policy.tensors().flat_map(|(_, _, values)| values).copied().collect()
}

#[test]
fn rl_learns_to_keep_labels_apart() {
    let recipe = recipe("default", &["ppo.steps=400000", "validations=1"]);
    let [before, after] = train(&recipe, tempdir().unwrap().path()).map(|progress| progress.latest.unwrap());
    assert_eq!(before.steps, 0);
    assert!(after.occ < 0.4 * before.occ, "{before} and then {after}");
}

#[test]
fn guided_training_improves_on_its_prior() {
    // The search is told that motion is free, and the reward that it is not.
    let restless =
        ["search.travel=0", "search.later_travel=0", "search.moving=0", "search.accel=0", "search.start=0"];
    let keys =
        [&restless[..], &["ppo.steps=300000", "ppo.environments=16", "validations=1", "forecaster.steps=0"]]
            .concat();
    let [before, after] =
        train(&recipe("guided", &keys), tempdir().unwrap().path()).map(|end| end.latest.unwrap());
    assert!(after.validation_reward > 0.93 * before.validation_reward, "{before} and then {after}");
    assert!(after.travel < 0.8 * before.travel, "{before} and then {after}");
}

#[test]
fn a_forecaster_beats_the_hand_written_forecast_on_rough_scenes() {
    let conflicts = |steps: &str| {
        let end = train(&recipe("guided", &[&TINY[..], &[steps]].concat()), tempdir().unwrap().path())[0];
        end.latest.map(|start| start.occ + start.int).unwrap()
    };
    let [written, learned] = ["forecaster.steps=0", "forecaster.steps=2000"].map(conflicts);
    assert!(learned < written, "{written} and {learned}");
}

#[test]
fn a_run_that_is_stopped_while_its_forecaster_learns_or_later_resumes_as_if_unbroken() {
    let [unbroken, broken] = [(); 2].map(|()| tempdir().unwrap());
    let recipe = recipe("guided", &TINY);
    train(&recipe, unbroken.path());
    let stop_if = |is_time| if is_time { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    let resume = || recipe.resume(datasets(&recipe), broken.path(), Options::default()).unwrap();
    start(&recipe, broken.path())
        .train(|now| stop_if(now.forecaster.is_some_and(|[taken, _]| taken > 0)))
        .unwrap();
    resume().train(|now| stop_if(now.steps > 0)).unwrap();
    resume().train(|_| stop_if(false)).unwrap();
    let [unbroken, broken] = [unbroken, broken].map(|folder| Stored::open(folder.path()).unwrap().policy);
    assert!(unbroken.forecaster().is_some());
    assert_eq!(unbroken, broken);
}

#[test]
fn fine_tuning_that_does_harm_keeps_the_policy_that_it_started_from() {
    let folder = tempdir().unwrap();
    let keys = [&TINY[..], &["datasets=court", "start_from=shipped", "ppo.rate=0.1"]].concat();
    let [_, end] = train(&recipe("shipped", &keys), folder.path());
    assert_eq!(end.best.unwrap().steps, 0);
    assert_eq!(weights(folder.path()), weights("shipped".as_ref()));
}

#[test]
fn our_parts_given_as_ones_own_train_the_same() {
    for config in ["default", "guided"] {
        let ours = recipe(config, &TINY);
        let (prices, observation) = (ours.config().prices(), ours.config().observation);
        let own = ours
            .clone()
            .with_reward("same", move |frame| prices.of(frame))
            .with_observation("same", observation);
        let [ours, own] =
            [ours, own].map(|recipe| train(&recipe, tempdir().unwrap().path())[1].latest.unwrap());
        assert_eq!((ours.value_loss, ours.approx_kl), (own.value_loss, own.approx_kl));
        assert!((ours.validation_reward / own.validation_reward - 1.0).abs() < 0.05, "{ours} and {own}");
    }
}

#[test]
fn a_reward_of_ones_own_leaves_an_ordinary_policy_that_only_its_program_resumes() {
    let folder = tempdir().unwrap();
    let own =
        recipe("default", &TINY).with_reward("company", |frame| frame.neighbours().count().min(1) as f32);
    assert_eq!(train(&own, folder.path())[1].latest.unwrap().validation_reward, 1.0);
    assert_eq!(own.open(folder.path()).unwrap().policy(), Some(Stored::open(folder.path()).unwrap().policy));
    let config = Run::settings_in(folder.path()).unwrap().config().clone();
    let error = Run::resume(config, datasets(&own), folder.path(), Options::default()).err().unwrap();
    assert!(error.to_string().contains("the reward `company` is a part of the program"), "{error}");
}

struct Offset;

impl Observe for Offset {
    fn shape(&self) -> RowShape {
        RowShape { own: 2, tokens: 0, token: 0 }
    }

    fn write(&self, board: &Board, index: usize, row: &mut [f32]) {
        board.labels()[index].offset.write_to_slice(row);
    }
}

#[test]
fn a_run_with_an_observation_of_ones_own_resumes_as_if_unbroken_and_opens_only_with_it() {
    let [unbroken, broken] = [(); 2].map(|()| tempdir().unwrap());
    // An ordinary run was there before.
    train(&recipe("default", &TINY), broken.path());
    let own = recipe("default", &TINY).with_observation("offset", Offset);
    let expected = train(&own, unbroken.path())[1].latest.unwrap();
    let stop = |progress: &Progress| {
        if progress.steps > 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    start(&own, broken.path()).train(stop).unwrap();
    let run = own.resume(datasets(&own), broken.path(), Options::default()).unwrap();
    let found = run.train(|_| ControlFlow::Continue(())).unwrap().latest.unwrap();
    assert_eq!(
        (found.validation_reward, found.value_loss),
        (expected.validation_reward, expected.value_loss)
    );

    assert!(!broken.path().join("policy.safetensors").exists());
    assert!(Stored::open(broken.path()).unwrap_err().to_string().contains("needs the observation `offset`"));
    let other = recipe("default", &TINY)
        .with_observation("screen", Observation { features: Features::Screen, neighbours: 2 });
    let error = other.open(broken.path()).unwrap_err().to_string();
    assert!(error.contains("has the observation `offset`, not the observation `screen`"), "{error}");
}

#[derive(Module, Debug)]
struct OneLayer {
    layer: Linear,
}

fn one_layer(blueprint: &Blueprint) -> OneLayer {
    OneLayer { layer: LinearConfig::new(blueprint.inputs, 3).init(&blueprint.device) }
}

impl Model for OneLayer {
    fn observation_size(&self) -> usize {
        self.layer.weight.dims()[0]
    }

    fn action_size(&self) -> usize {
        2
    }

    fn predict(&self, observations: Observations) -> Prediction {
        let outputs = self.layer.forward(observations.columns(0..self.observation_size()));
        let mean = outputs.clone().narrow(1, 0, 2);
        Prediction { log_deviation: mean.zeros_like(), mean, value: outputs.narrow(1, 2, 1) }
    }
}

#[test]
fn a_network_of_ones_own_places_points_and_is_refused_by_the_other_actor() {
    let folder = tempdir().unwrap();
    let own = recipe("points", &["ppo.steps=2000", "validations=1"]).with_network("linear", one_layer);
    train(&own, folder.path());
    let method = own.open_for_points(folder.path()).unwrap();
    let chart = PointSet::generated("compact", 1).unwrap().chart;
    let labels = place_points(&chart, &method, &PointsConfig::default()).unwrap();
    assert!(method.name() == "own" && labels.iter().any(|label| label.shown));

    let error = recipe("guided", &[]).with_network("linear", one_layer).untrained().unwrap_err();
    assert_eq!(error.to_string(), "the network `linear` predicts for the actor `rl`, not `guided`");
}
