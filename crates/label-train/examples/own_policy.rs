//! An observation, a reward and a network of your own, trained and then measured beside the built-in methods.
//! Outside this workspace, it needs the crates `label-data`, `label-eval`, `label-place` and `label-train`.
//!
//! `cargo run --release -p label-train --example own_policy [FOLDER]`. Run again, it goes on with that run.
#![allow(clippy::print_stdout)]

use burn::module::Module;
use burn::nn::{Linear, LinearConfig};
use burn::tensor::activation::relu;
use label_data::{Source, Split, Store};
use label_eval::measure_scenes;
use label_place::{Board, Kind, Method, Vec2};
use label_train::ppo::{Model, Observations, Prediction};
use label_train::{Blueprint, LabelFrame, Observe, Options, Recipe, RowShape, Settings, burn};
use std::error::Error;
use std::ops::ControlFlow;
use std::path::PathBuf;

/// A label knows its own motion, and where its nearest neighbours are, measured in its own size.
struct Nearest(usize);

impl Observe for Nearest {
    fn shape(&self) -> RowShape {
        RowShape { own: 4 + 6 * self.0, tokens: 0, token: 0 }
    }

    fn write(&self, board: &Board, index: usize, row: &mut [f32]) {
        let label = &board.labels()[index];
        let items = board.picture().items();
        let own = items[index].label;
        // Actions are along the viewer's axes.
        let to_viewer = board.axes().transpose();
        let mut pairs = vec![
            to_viewer * label.offset / label.limits.unit,
            to_viewer * label.velocity / label.limits.max_speed,
        ];
        // It fades with distance, so a neighbour that is far off looks like none.
        let towards = |centre: Vec2| {
            let way = (centre - own.centre) / own.size();
            way * 3.0 / (1.0 + way.length_squared().powi(2))
        };
        for other in board.picture().neighbours(index).iter().take(self.0).map(|other| &items[other]) {
            let soon = (other.label_velocity() - items[index].label_velocity()) * 0.3;
            pairs.extend([other.label.centre, other.label.centre + soon, other.object.centre].map(towards));
        }
        for (slots, pair) in row.chunks_exact_mut(2).zip(pairs) {
            pair.write_to_slice(slots);
        }
    }
}

/// A label pays for what it hides, a little for coming close to a neighbour's label, and a little for moving.
fn personal_space(frame: &LabelFrame) -> f32 {
    let own = frame.item().label;
    let conflicts = frame.conflicts();
    let closeness = |gap: f32| (1.0 - gap / own.size().y).max(0.0);
    let crowding: f32 = frame.neighbours().map(|other| closeness(own.gap(&other.label))).sum();
    let speed = frame.label().velocity.length() / frame.label().limits.max_speed;
    -0.3 * ((conflicts.labels + conflicts.objects) as f32 + 0.1 * crowding + 0.05 * speed)
}

/// Two hidden layers, which the actor and the critic share.
#[derive(Module, Debug)]
struct Mlp {
    hidden: Vec<Linear>,
    actor: Linear,
    critic: Linear,
}

impl Mlp {
    fn new(blueprint: &Blueprint) -> Self {
        let layer = |inputs, outputs| LinearConfig::new(inputs, outputs).init(&blueprint.device);
        Self {
            hidden: vec![layer(blueprint.inputs, 64), layer(64, 64)],
            actor: layer(64, blueprint.outputs),
            critic: layer(64, 1),
        }
    }
}

impl Model for Mlp {
    fn observation_size(&self) -> usize {
        self.hidden[0].weight.dims()[0]
    }

    fn action_size(&self) -> usize {
        2
    }

    fn predict(&self, observations: Observations) -> Prediction {
        let rows = observations.columns(0..self.observation_size());
        let state = self.hidden.iter().fold(rows, |state, layer| relu(layer.forward(state)));
        // Small first actions let the noise explore.
        let mean = self.actor.forward(state.clone()) * 0.1;
        Prediction { log_deviation: mean.zeros_like(), mean, value: self.critic.forward(state) }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(std::env::args().nth(1).unwrap_or("runs/own".into()));
    let keys = ["datasets=court", "ppo.steps=1e6", "ppo.rate=5e-3", "ppo.rollout=16", "validations=5"];
    let config = Settings::default().with_assignments(&keys)?.config().clone();
    let datasets = config.open_datasets(&Store::from_environment(), &|_| ())?;
    let recipe = Recipe::new(config)
        .with_observation("nearest", Nearest(3))
        .with_reward("personal space", personal_space)
        .with_network("mlp", Mlp::new);

    let run = if folder.join("checkpoint.safetensors").exists() {
        recipe.resume(datasets.clone(), &folder, Options::default())?
    } else {
        recipe.start(datasets.clone(), &folder, false, Options::default())?
    };
    run.train(|progress| {
        if progress.is_judged {
            println!("{progress}");
        }
        ControlFlow::Continue(())
    })?;

    let Source::Moving(dataset) = &datasets[0] else { return Err("`court` holds things that move".into()) };
    let viewer = dataset.viewer(&recipe.config().setup(), recipe.config().tracks);
    let methods = [
        ("untrained", recipe.untrained()?),
        ("trained", recipe.open(&folder)?),
        ("shipped", Method::rl(Kind::World)),
    ];
    for (name, method) in methods {
        let report = measure_scenes(&dataset.split(Split::Test), &viewer, &method, false)?;
        print!("{name:<10}");
        for figure in &report.figures {
            print!("  {} {:.*}", figure.name, figure.decimals, figure.value);
        }
        println!();
    }
    Ok(())
}
