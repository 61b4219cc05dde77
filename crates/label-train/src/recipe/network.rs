//! A recipe's network, and the method that its weights make.

use super::learned::Forward;
use super::{Learned, Recipe};
use crate::run::Watcher;
use crate::storage::Checkpoint;
use crate::{Actor, Config, Error, Progress, Run, Stored};
use burn::tensor::{Device, Tensor};
use label_env::{Kind, MOVES, RowShape};
use label_nets::{GuidedNetwork, Network};
use label_place::{Forecaster, Method, PointMethod, Policy};
use ppo::{CategoricalPrediction, Distribution, Model, Observations, Prediction, weights_of, with_weights};
use std::marker::PhantomData;
use std::path::Path;
use std::sync::Arc;

/// What a network is built for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Blueprint {
    /// The numbers in a row.
    pub inputs: usize,
    /// Their parts. A guided policy's row goes on with a prior logit for each move, and then each move's features.
    pub shape: RowShape,
    /// The numbers in an action; for a guided policy, how many moves there are.
    pub outputs: usize,
    /// The run's. Burn's own initialisers have been seeded with it.
    pub seed: u64,
    /// Where to build it.
    pub device: Device,
}

/// What a network predicts: a [`Prediction`] for `actor = "rl"`, or a [`CategoricalPrediction`] for `"guided"`.
pub trait Output: Distribution + 'static {
    #[doc(hidden)]
    const ACTOR: Actor;

    /// The means, or the logits.
    #[doc(hidden)]
    fn into_outputs(self) -> Tensor<2>;
}

impl Output for Prediction {
    const ACTOR: Actor = Actor::Rl;

    fn into_outputs(self) -> Tensor<2> {
        self.mean
    }
}

impl Output for CategoricalPrediction {
    const ACTOR: Actor = Actor::Guided;

    fn into_outputs(self) -> Tensor<2> {
        self.logits
    }
}

type StartingPoint = (Vec<f32>, Option<Forecaster>);

/// A way to build a network of any type.
pub(crate) trait Build: Send + Sync {
    fn train(&self, run: Run, watcher: &mut Watcher) -> Result<Progress, Error>;

    /// The network on the CPU, with `weights` or else untrained.
    fn forward(&self, recipe: &Recipe, weights: Option<&[f32]>) -> Result<Forward, Error>;
}

struct Builder<F, P>(F, PhantomData<fn() -> P>);

fn builder<M: Model<P> + 'static, P: Output>(
    build: impl Fn(&Blueprint) -> M + Send + Sync + 'static,
) -> Arc<dyn Build> {
    Arc::new(Builder(build, PhantomData))
}

impl<F: Fn(&Blueprint) -> M, M: Model<P>, P: Output> Builder<F, P> {
    /// The network with `weights` or else untrained, once it has shown that it fits `recipe`.
    fn build(&self, recipe: &Recipe, weights: Option<&[f32]>, device: &Device) -> Result<M, Error> {
        let config = &recipe.config;
        let refuse =
            |cause: String| Err(Error::Part { part: "network", name: config.own.network.clone(), cause });
        if P::ACTOR != config.actor {
            return refuse(format!("predicts for the actor `{}`, not `{}`", P::ACTOR, config.actor));
        }
        let blueprint @ Blueprint { inputs, outputs, .. } = &recipe.blueprint(device);
        device.seed(config.seed);
        let network = self.0(blueprint);
        if network.observation_size() != *inputs {
            return refuse(format!("takes {} numbers, but a row has {inputs}", network.observation_size()));
        }
        let prediction = network.predict(Observations { rows: &[&vec![0.0; *inputs]], device });
        let found = prediction.into_outputs().dims();
        if found != [1, *outputs] {
            return refuse(format!("gives the shape {found:?} for one row, not [1, {outputs}]"));
        }
        let Some(weights) = weights else { return Ok(network) };
        let count = weights_of(&network)?.len();
        if weights.len() != count {
            return refuse(format!("has {count} weights, but {} were stored", weights.len()));
        }
        Ok(with_weights(&network, weights, device))
    }
}

impl<F: Fn(&Blueprint) -> M + Send + Sync, M: Model<P> + 'static, P: Output> Build for Builder<F, P> {
    fn train(&self, mut run: Run, watcher: &mut Watcher) -> Result<Progress, Error> {
        let (weights, forecaster) =
            if run.resumed.is_none() { run.recipe.starting_point()? } else { None }.unzip();
        if let Some(forecaster) = forecaster.flatten() {
            run.record.forecaster = run.recipe.adopt(&forecaster)?;
        }
        let network = self.build(&run.recipe, weights.as_deref(), &run.options.backend.device()?)?;
        run.train_model(network, watcher)
    }

    fn forward(&self, recipe: &Recipe, weights: Option<&[f32]>) -> Result<Forward, Error> {
        let device = Device::flex();
        let network = self.build(recipe, weights, &device)?;
        Ok(Box::new(move |rows, outputs| {
            let rows: Vec<_> = rows.chunks_exact(network.observation_size()).collect();
            let prediction = network.predict(Observations { rows: &rows, device: &device });
            outputs.extend(prediction.into_outputs().into_data().iter::<f32>());
        }))
    }
}

impl Recipe {
    /// `build` makes the network, in place of `[network]`.
    pub fn with_network<M: Model<P> + 'static, P: Output>(
        mut self,
        name: &str,
        build: impl Fn(&Blueprint) -> M + Send + Sync + 'static,
    ) -> Self {
        self.config.name_part(|own| &mut own.network, name);
        Self { network: Some(builder(build)), ..self }
    }

    /// The method before any training, to compare with. A guided one has the hand-written forecast.
    pub fn untrained(&self) -> Result<Method, Error> {
        self.check()?;
        Ok(Learned::own(self, self.network().forward(self, None)?).into_method())
    }

    /// The best policy of the run in `folder`, which had this recipe's parts. Any placer of its kind takes it.
    pub fn open(&self, folder: &Path) -> Result<Method, Error> {
        Ok(self.open_learned(folder)?.1.into_method())
    }

    /// The same for a run on points.
    pub fn open_for_points(&self, folder: &Path) -> Result<PointMethod, Error> {
        match self.open_learned(folder)? {
            (Kind::Points, learned) => Ok(learned.into_point_method()),
            (trained, _) => {
                Err(Error::Kind { name: folder.display().to_string(), trained, wanted: Kind::Points })
            }
        }
    }

    fn open_learned(&self, folder: &Path) -> Result<(Kind, Learned), Error> {
        let checkpoint = self.checkpoint_in(folder)?;
        let (weights, steps) = checkpoint.record.best_weights(&checkpoint.state);
        let config = checkpoint.settings.config().clone();
        let recipe = Self { config, forecaster: checkpoint.record.forecaster.clone(), ..self.clone() };
        Ok((recipe.config.kind, recipe.learned(weights, steps)?))
    }

    /// That of a run whose network and observation have the names of this recipe's.
    fn checkpoint_in(&self, path: &Path) -> Result<Checkpoint, Error> {
        let checkpoint = Checkpoint::in_folder(path)?;
        let [ours, theirs] =
            [&self.config, checkpoint.settings.config()].map(|config| config.own.in_policy());
        if ours == theirs {
            return Ok(checkpoint);
        }
        let [ours, theirs] = [ours, theirs].map(|parts| parts.unwrap_or("the built-in parts".into()));
        Err(Error::Config {
            origin: path.display().to_string(),
            cause: format!("it has {theirs}, not {ours}"),
        })
    }

    pub(crate) fn network(&self) -> Arc<dyn Build> {
        let Config { network, actor, .. } = self.config;
        self.network.clone().unwrap_or_else(|| match actor {
            Actor::Rl => builder(move |plan| Network::new(&network, plan.shape, plan.seed, &plan.device)),
            Actor::Guided => {
                builder(move |plan| GuidedNetwork::new(&network, plan.shape, plan.seed, &plan.device))
            }
        })
    }

    /// What `weights` are, after `steps`.
    pub(crate) fn learned(&self, weights: &[f32], steps: u64) -> Result<Learned, Error> {
        Ok(match self.config.own.in_policy() {
            None => {
                Learned::Policy(self.config.policy(weights, steps)?.with_forecaster(self.forecaster.clone()))
            }
            Some(_) => Learned::own(self, self.network().forward(self, Some(weights))?),
        })
    }

    fn blueprint(&self, device: &Device) -> Blueprint {
        let shape = self.agent(self.config.interval()).observation.shape();
        let (shape, inputs, outputs) = match self.config.actor {
            Actor::Rl => (shape, shape.row(), 2),
            Actor::Guided => (shape.guided(), shape.guided().row_with_moves(), MOVES),
        };
        Blueprint { inputs, shape, outputs, seed: self.config.seed, device: device.clone() }
    }

    /// `forecaster` with this config's caution, if the config wants one.
    fn adopt(&self, forecaster: &Forecaster) -> Result<Option<Forecaster>, Error> {
        let Some(own) = self.config.forecaster else { return Ok(None) };
        let width = forecaster.shape().width;
        if own.width != width {
            let origin = format!("start_from = {}", self.config.start_from);
            return Err(Error::Config {
                origin,
                cause: format!("`forecaster.width` must be as in that policy: {width}"),
            });
        }
        Ok(Some(Forecaster::new(own.shape(), forecaster.weights())?))
    }

    /// The weights and the forecaster that `start_from` names, if it names any.
    fn starting_point(&self) -> Result<Option<StartingPoint>, Error> {
        let config = &self.config;
        let policy = match config.start_from.as_str() {
            "" => return Ok(None),
            path if config.own.in_policy().is_some() => {
                let Checkpoint { record, state, .. } = self.checkpoint_in(path.as_ref())?;
                return Ok(Some((record.best_weights(&state).0.to_vec(), record.forecaster)));
            }
            "shipped" if config.actor == Actor::Guided => Policy::shipped_guided(config.kind),
            "shipped" => Policy::shipped(config.kind),
            path => Stored::open(path.as_ref())?.policy,
        };
        let refuse =
            |cause| Err(Error::Config { origin: format!("start_from = {}", config.start_from), cause });
        if Actor::of(&policy) != config.actor {
            return refuse(format!(
                "that policy's actor is `{}`, not `{}`",
                Actor::of(&policy),
                config.actor
            ));
        }
        if (policy.architecture(), policy.observation()) != (&config.network, &config.observation) {
            return refuse(format!(
                "[network] and [observation] must be as in that policy: {:?}, {:?}",
                policy.architecture(),
                policy.observation()
            ));
        }
        let weights = policy.tensors().flat_map(|(_, _, values)| values).copied().collect();
        Ok(Some((weights, policy.forecaster().cloned())))
    }
}
