use crate::storage::inside;
use crate::{Config, Error, Settings, Stored};
use label_data::{Framing, Reading, Setup, same_file};
use label_place::{Kind, Policy};
use std::path::Path;

/// A policy with the config of its run, which says how to read and frame its own data.
#[derive(Clone, Debug)]
pub struct Trained {
    name: String,
    /// None for the shipped ones. `shipped` and `guided` name one for each kind, the world's first.
    policies: Vec<Policy>,
    settings: Settings,
}

impl Trained {
    /// Opens a run's folder, a policy file or the name of a policy inside; with no path, it stands for the shipped policies.
    pub fn open(path: Option<&Path>) -> Result<Self, Error> {
        let Some(path) = path else {
            return Ok(Self { name: "shipped".into(), policies: Vec::new(), settings: Settings::default() });
        };
        let name = path.display().to_string();
        let family = match inside(path) {
            Some("shipped") => {
                vec![Kind::World, Kind::Tracks, Kind::Points].into_iter().map(Policy::shipped).collect()
            }
            Some("guided") => vec![Policy::shipped_guided(Kind::World), Policy::shipped_guided(Kind::Tracks)],
            _ => Vec::new(),
        };
        if !family.is_empty() {
            return Ok(Self { name, policies: family, settings: Settings::default() });
        }
        let policy = Stored::open(path)?.policy;
        let settings = Settings::default().with_text(&policy.provenance().config, &name)?;
        Ok(Self { name, policies: vec![policy], settings })
    }

    /// Its path, or "shipped".
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its policy, unless it stands for the shipped ones.
    pub fn policy(&self) -> Option<&Policy> {
        self.policies.first()
    }

    /// The same, which must be for `kind`.
    pub fn policy_for(&self, kind: Kind) -> Result<Option<&Policy>, Error> {
        match self.policies.iter().find(|policy| policy.kind() == kind).or(self.policy()) {
            Some(policy) if policy.kind() != kind => {
                Err(Error::Kind { name: self.name.clone(), trained: policy.kind(), wanted: kind })
            }
            policy => Ok(policy),
        }
    }

    /// Its own dataset, else `court`. What a run on tracks filmed for itself is no dataset.
    pub fn default_dataset(&self) -> &str {
        let first = self.config().datasets[0].as_str();
        let on_ground = ["court", "crowd", "nba", "stu"].contains(&first);
        if self.config().kind == Kind::Tracks && on_ground { "street" } else { first }
    }

    /// Whether it was trained on `source`.
    pub fn knows(&self, source: &str) -> bool {
        let same = |own: &String| own == source || same_file(own.as_ref(), source.as_ref());
        self.policy().is_some() && self.config().datasets.iter().any(same)
    }

    /// How to read `source`: its own data as in training.
    pub fn reading(&self, source: &str) -> Reading {
        if self.knows(source) { self.config().input.clone() } else { Reading::default() }
    }

    /// How to see `source`: always in its own world, and its own data also from its own view.
    pub fn setup(&self, source: &str) -> (Setup, Framing) {
        if self.knows(source) {
            (self.config().setup(), self.config().framing)
        } else {
            (Setup { world: self.config().world, ..Setup::default() }, Framing::Auto)
        }
    }

    fn config(&self) -> &Config {
        self.settings.config()
    }
}
