//! A trained policy: all that inference needs.

mod architecture;
mod file;
mod forecaster;
mod forward;
mod network;
mod tensor_file;

pub use architecture::Architecture;
pub use forecaster::{Forecaster, ForecasterShape};
pub use forward::Scratch;
pub use network::{Layer, Layers, Runtime, Weight};
pub use tensor_file::TensorFile;

use label_env::{Brake, Control, InvalidSetting, Kind, Observation, RowShape, Search, WorldConfig};
use serde::{Deserialize, Serialize};
use std::sync::{Arc, LazyLock};

/// Why bytes or weights are not a usable policy.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum PolicyError {
    /// The bytes are not safetensors at all, or not all of them.
    #[error("not a whole safetensors file; it may be cut off or of another kind ({0})")]
    Unreadable(String),
    /// They are safetensors, but not ours.
    #[error("a safetensors file, but not one of ours: it has no `{0}` entry")]
    Foreign(&'static str),
    /// A later release wrote them.
    #[error("format version {found} is newer than this program reads ({supported}); upgrade it")]
    Newer {
        /// The file's version.
        found: u64,
        /// The newest that can be read.
        supported: u64,
    },
    /// A part is missing or wrong.
    #[error("damaged: {0}")]
    Damaged(String),
    /// A setting is out of range.
    #[error(transparent)]
    Setting(#[from] InvalidSetting),
}

/// How a policy came to be.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Provenance {
    /// The names or paths of the datasets that it was trained on.
    pub datasets: Vec<String>,
    /// The run's seed.
    pub seed: u64,
    /// Steps trained.
    pub steps: u64,
    /// The run's resolved config, as TOML.
    pub config: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Header {
    kind: Kind,
    observation: Observation,
    control: Control,
    network: Architecture,
    provenance: Provenance,
    /// That of a guided policy, which version 2 added.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    search: Option<Search>,
    /// Whether its actor ends in a brake, which version 2 added too.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    brake: bool,
}

impl Header {
    fn validate(&self) -> Result<(), InvalidSetting> {
        self.observation.validate(self.kind)?;
        self.control.validate()?;
        self.network.validate()?;
        if self.brake {
            self.observation.validate_for_brake()?;
        }
        self.search.iter().try_for_each(|search| search.validate("search"))
    }

    fn row_shape(&self) -> RowShape {
        if self.search.is_some() { self.observation.guided_shape() } else { self.observation.shape() }
    }

    fn weights(&self) -> Vec<Weight> {
        self.network.weights(self.row_shape(), self.search.is_some())
    }
}

/// A network's weights, with what it observes and how its actions move labels. Clones share them.
#[derive(Clone, PartialEq)]
pub struct Policy {
    header: Arc<Header>,
    weights: Arc<[f32]>,
    forecaster: Option<Forecaster>,
}

impl std::fmt::Debug for Policy {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("Policy").field("header", &self.header).finish_non_exhaustive()
    }
}

impl Policy {
    /// The policies inside this crate. Each has the name of the config that trains it.
    pub const NAMES: &[&str] =
        &["shipped", "guided", "tracks", "guided-tracks", "points", "paper-nba", "paper-stu"];

    /// A policy from its parts. `weights` holds the tensors of [`Architecture::tensors`], in that order.
    #[doc(hidden)]
    pub fn new(
        kind: Kind,
        observation: Observation,
        control: Control,
        network: Architecture,
        weights: &[f32],
        provenance: Provenance,
    ) -> Result<Self, PolicyError> {
        Self::with_header(
            Header { kind, observation, control, network, provenance, search: None, brake: false },
            weights,
        )
    }

    /// The same for a policy that is guided by `search`, with the tensors of [`Architecture::guided_tensors`].
    #[doc(hidden)]
    pub fn guided(
        kind: Kind,
        observation: Observation,
        control: Control,
        network: Architecture,
        search: Search,
        weights: &[f32],
        provenance: Provenance,
    ) -> Result<Self, PolicyError> {
        Self::with_header(
            Header { kind, observation, control, network, provenance, search: Some(search), brake: false },
            weights,
        )
    }

    /// The same policy, with a brake after its actor.
    #[doc(hidden)]
    pub fn with_brake(self) -> Result<Self, PolicyError> {
        Self::with_header(Header { brake: true, ..Header::clone(&self.header) }, &self.weights)
    }

    /// The same guided policy, whose search takes its forecast from `forecaster`, or else the hand-written one.
    #[doc(hidden)]
    pub fn with_forecaster(self, forecaster: Option<Forecaster>) -> Self {
        Self { forecaster: forecaster.filter(|_| self.is_guided()), ..self }
    }

    /// That forecaster, if it has one.
    #[doc(hidden)]
    pub fn forecaster(&self) -> Option<&Forecaster> {
        self.forecaster.as_ref()
    }

    /// That brake, if it has one.
    #[doc(hidden)]
    pub fn brake(&self) -> Option<Brake> {
        self.header.brake.then_some(Brake { dead_zone: self.header.control.dead_zone })
    }

    fn with_header(header: Header, weights: &[f32]) -> Result<Self, PolicyError> {
        header.validate()?;
        check(&header.weights(), weights)?;
        Ok(Self { header: Arc::new(header), weights: weights.into(), forecaster: None })
    }

    /// The policy for `kind` that comes with this crate.
    // Inlined, so that a linker can drop the policies of kinds that a program never asks for.
    #[inline(always)]
    pub fn shipped(kind: Kind) -> Self {
        static WORLD: LazyLock<Policy> = LazyLock::new(|| open_shipped(label_checkpoints::WORLD));
        static TRACKS: LazyLock<Policy> = LazyLock::new(|| open_shipped(label_checkpoints::TRACKS));
        static POINTS: LazyLock<Policy> = LazyLock::new(|| open_shipped(label_checkpoints::POINTS));
        match kind {
            Kind::Points => POINTS.clone(),
            Kind::World => WORLD.clone(),
            Kind::Tracks => TRACKS.clone(),
        }
    }

    /// The guided policy for `kind`, a world or tracks, that comes with this crate.
    pub fn shipped_guided(kind: Kind) -> Self {
        static WORLD: LazyLock<Policy> = LazyLock::new(|| open_shipped(label_checkpoints::GUIDED));
        static TRACKS: LazyLock<Policy> = LazyLock::new(|| open_shipped(label_checkpoints::GUIDED_TRACKS));
        if kind == Kind::Tracks { TRACKS.clone() } else { WORLD.clone() }
    }

    /// The policy inside this crate that is called `name`, one of [`Policy::NAMES`].
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "shipped" => Self::shipped(Kind::World),
            "tracks" => Self::shipped(Kind::Tracks),
            "points" => Self::shipped(Kind::Points),
            "guided" => Self::shipped_guided(Kind::World),
            "guided-tracks" => Self::shipped_guided(Kind::Tracks),
            "paper-nba" => open_shipped(label_checkpoints::PAPER_NBA),
            "paper-stu" => open_shipped(label_checkpoints::PAPER_STU),
            _ => return None,
        })
    }

    /// What it places labels on.
    pub fn kind(&self) -> Kind {
        self.header.kind
    }

    /// Whether it chooses among the moves of a search, rather than steering by acceleration.
    pub fn is_guided(&self) -> bool {
        self.header.search.is_some()
    }

    /// The search that guides it.
    pub fn search(&self) -> Option<&Search> {
        self.header.search.as_ref()
    }

    pub(crate) fn search_mut(&mut self) -> Option<&mut Search> {
        Arc::make_mut(&mut self.header).search.as_mut()
    }

    /// The parts of the rows that it takes.
    #[doc(hidden)]
    pub fn row_shape(&self) -> RowShape {
        self.header.row_shape()
    }

    /// What it observes.
    #[doc(hidden)]
    pub fn observation(&self) -> &Observation {
        &self.header.observation
    }

    /// How its actions move labels.
    #[doc(hidden)]
    pub fn control(&self) -> &Control {
        &self.header.control
    }

    /// Its network's widths.
    #[doc(hidden)]
    pub fn architecture(&self) -> &Architecture {
        &self.header.network
    }

    /// How it came to be.
    pub fn provenance(&self) -> &Provenance {
        &self.header.provenance
    }

    /// The sizes and limits of motion that it was trained with.
    pub fn world(&self) -> Result<WorldConfig, PolicyError> {
        #[derive(Deserialize)]
        struct Config {
            #[serde(default)]
            world: WorldConfig,
        }
        let damaged =
            |error: toml::de::Error| PolicyError::Damaged(format!("its config: {}", error.message()));
        let config: Config = toml::from_str(&self.provenance().config).map_err(damaged)?;
        Ok(config.world)
    }

    /// The name, shape and values of each tensor of its actor and critic.
    #[doc(hidden)]
    pub fn tensors(&self) -> impl Iterator<Item = (&'static str, [usize; 2], &[f32])> {
        split(self.header.weights(), &self.weights)
    }
}

/// Each tensor's name, shape and part of the `flat` weights.
fn split(tensors: Vec<Weight>, flat: &[f32]) -> impl Iterator<Item = (&'static str, [usize; 2], &[f32])> {
    tensors.into_iter().scan(flat, |rest, Weight { name, shape, .. }| {
        Some((name, shape, rest.split_off(..shape[0] * shape[1])?))
    })
}

/// Checks that `flat` holds these tensors, and is finite.
fn check(tensors: &[Weight], flat: &[f32]) -> Result<(), PolicyError> {
    let wanted: usize = tensors.iter().map(|weight| weight.shape[0] * weight.shape[1]).sum();
    if flat.len() != wanted {
        return Err(PolicyError::Damaged(format!("it has {} weights, not {wanted}", flat.len())));
    }
    match split(tensors.to_vec(), flat).find(|(_, _, values)| values.iter().any(|value| !value.is_finite())) {
        Some((name, ..)) => Err(PolicyError::Damaged(format!("tensor `{name}` is not finite"))),
        None => Ok(()),
    }
}

fn open_shipped(bytes: &[u8]) -> Policy {
    Policy::from_bytes(bytes).expect("the tests open the shipped policies")
}
