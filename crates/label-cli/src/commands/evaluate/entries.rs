//! The rows of a table: each method, and a learned one once for each policy.

use super::Evaluate;
use crate::flags::{self, runner};
use crate::output::extension;
use label_eval::Report;
use label_place::{Method, Tuning};
use label_train::Trained;
use std::path::Path;

/// A method to measure, and the name of its policy if it is a learned one.
pub(super) struct Entry<M> {
    pub method: M,
    policy: Option<String>,
    /// Fails if the method could not always steer.
    check: Option<Box<dyn Fn() -> anyhow::Result<()>>>,
}

impl<M> Entry<M> {
    pub fn signed(&self, mut report: Report) -> anyhow::Result<Report> {
        self.check.iter().try_for_each(|check| check())?;
        report.policy = self.policy.clone();
        Ok(report)
    }
}

pub(super) fn is_onnx(path: &Path) -> bool {
    extension(path) == "onnx"
}

#[cfg(feature = "models")]
fn onnx_entry(path: &Path, tuning: &Tuning) -> anyhow::Result<Entry<Method>> {
    use label_data::Error;
    let policy = label_eval::OnnxPolicy::from_bytes(label_data::read_bytes(path)?);
    let policy = policy.map_err(|error| Error::content(path, error))?;
    let method = Method::custom(policy.clone());
    method.validate(tuning.kind()).map_err(|error| Error::content(path, error))?;
    let name = path.display().to_string();
    let path = path.to_owned();
    let check = move || policy.failure().map_or(Ok(()), |error| Err(Error::content(&path, error).into()));
    Ok(Entry { method, policy: Some(name), check: Some(Box::new(check)) })
}

#[cfg(not(feature = "models"))]
fn onnx_entry(path: &Path, _: &Tuning) -> anyhow::Result<Entry<Method>> {
    anyhow::bail!("{}: this program was built without the feature `models`, which runs ONNX", path.display())
}

impl Evaluate {
    /// Ours among the checkpoints; at least one.
    pub(super) fn policies(&self) -> Result<Vec<Trained>, label_train::Error> {
        let mut ours = self.checkpoint.iter().filter(|path| !is_onnx(path)).peekable();
        if ours.peek().is_none() {
            return Ok(vec![Trained::open(None)?]);
        }
        ours.map(|path| Trained::open(Some(path))).collect()
    }

    /// The methods that were asked for, with the baseline; or all.
    pub(super) fn names<'a>(&'a self, tuning: &Tuning) -> Vec<&'a str> {
        let mut names = if self.method.is_empty() {
            tuning.names()
        } else {
            self.method.iter().map(String::as_str).collect()
        };
        if let Some(baseline) = self.baseline.as_deref().filter(|baseline| !names.contains(baseline)) {
            names.insert(0, baseline);
        }
        names
    }

    /// Each of those, as `make` builds it; a learned one once for each policy that it runs.
    pub(super) fn entries<M>(
        &self,
        tuning: &Tuning,
        policies: &[Trained],
        make: impl Fn(&str, &Trained) -> anyhow::Result<M>,
        is_learned: fn(&M) -> bool,
    ) -> anyhow::Result<Vec<Entry<M>>> {
        let names = self.names(tuning);
        let shipped = Trained::open(None)?;
        let has_onnx = self.checkpoint.iter().any(|path| is_onnx(path));
        let mut entries = Vec::new();
        for &name in &names {
            let is_run =
                |trained: &&Trained| trained.policy().is_some_and(|policy| runner(policy, &names) == name);
            let mut own: Vec<&Trained> = policies.iter().filter(is_run).collect();
            if own.is_empty() && !(has_onnx && name == "rl") {
                own.push(&shipped);
            }
            for trained in own {
                let method = make(name, trained)?;
                let policy = is_learned(&method).then(|| trained.name().into());
                entries.push(Entry { method, policy, check: None });
            }
        }
        Ok(entries)
    }

    /// Those for labels that move. ONNX policies come last.
    pub(super) fn methods(
        &self,
        tuning: &Tuning,
        policies: &[Trained],
    ) -> anyhow::Result<Vec<Entry<Method>>> {
        let names = self.names(tuning);
        let make = |name: &str, trained: &Trained| flags::method(name, &names, tuning, trained);
        let mut entries = self.entries(tuning, policies, make, |method| method.policy().is_some())?;
        for path in self.checkpoint.iter().filter(|path| is_onnx(path) && names.contains(&"rl")) {
            entries.push(onnx_entry(path, tuning)?);
        }
        Ok(entries)
    }
}
