//! One variant with one seed, and what its folder says.

use crate::queue::Job;
use label_data::Error;
use label_train::{Config, Settings, Stored};
use serde::Serialize;
use std::collections::BTreeSet;
use std::fs::{self, File, TryLockError};
use std::path::PathBuf;
use toml::{Table, Value};

pub(crate) const CHECKPOINT: &str = "checkpoint.safetensors";
/// Holds the Slurm job that the cell was last given to, such as `12_3`.
const JOB: &str = "slurm-job";
/// Held by the sweep, from before `train` has read its data.
const LOCK: &str = ".sweep-lock";
/// Held by `train`, which may outlive the sweep while it saves.
const TRAINERS_LOCK: &str = ".lock";

/// One run of a sweep.
#[derive(Clone, Debug, Serialize)]
pub struct Cell {
    /// Its place in the grid, from 0.
    #[serde(rename = "cell")]
    pub number: usize,
    /// Its variant's name.
    pub variant: String,
    /// Its seed.
    pub seed: u64,
    /// The run's folder.
    pub folder: PathBuf,
    /// For `train`, without `--out`, `--resume` and the sweep's `--threads`.
    pub(crate) flags: Vec<String>,
    #[serde(skip)]
    pub(crate) config: Config,
}

/// A cell's last checkpoint.
pub(crate) struct Saved {
    /// Of its steps, from 0 to 1.
    pub share: f64,
    /// How its settings differ from the grid's.
    pub change: Option<String>,
}

impl Cell {
    pub(crate) fn is_begun(&self) -> bool {
        self.folder.join(CHECKPOINT).exists()
    }

    pub(crate) fn saved(&self) -> Result<Option<Saved>, label_train::Error> {
        if !self.is_begun() {
            return Ok(None);
        }
        let stored = Stored::open(&self.folder)?;
        let origin = stored.path.display().to_string();
        let settings = Settings::default().with_text(&stored.policy.provenance().config, &origin)?;
        let share = stored.progress.map_or(0.0, |(taken, planned)| taken as f64 / planned as f64);
        Ok(Some(Saved { share: share.min(1.0), change: change(settings.config(), &self.config) }))
    }

    /// Whether its folder holds a run of other settings.
    pub(crate) fn is_changed(&self) -> bool {
        matches!(self.saved(), Ok(Some(Saved { change: Some(_), .. })))
    }

    pub(crate) fn make_folder(&self) -> Result<(), Error> {
        fs::create_dir_all(&self.folder).map_err(Error::io("create", &self.folder))
    }

    pub(crate) fn job(&self) -> Result<Option<Job>, Error> {
        let path = self.folder.join(JOB);
        let read = || {
            Job::parse(&label_data::read_text(&path)?).ok_or_else(|| Error::content(&path, "it names no job"))
        };
        path.exists().then(read).transpose()
    }

    pub(crate) fn set_job(&self, job: Option<&Job>) -> Result<(), Error> {
        let path = self.folder.join(JOB);
        match job {
            Some(job) => label_data::write_bytes(&path, format!("{job}\n")),
            None if path.exists() => fs::remove_file(&path).map_err(Error::io("remove", &path)),
            None => Ok(()),
        }
    }

    /// Marks it as running outside Slurm, until the file is closed.
    pub(crate) fn lock(&self) -> Result<File, Error> {
        let path = self.folder.join(LOCK);
        let file = File::create(&path).map_err(Error::io("write", &path))?;
        // Some network file systems have no locks; training there is still better than not.
        file.lock().ok();
        Ok(file)
    }

    pub(crate) fn is_locked(&self) -> bool {
        let mut files = [LOCK, TRAINERS_LOCK].into_iter().flat_map(|name| File::open(self.folder.join(name)));
        files.any(|file| matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock)))
    }
}

/// The first key in which `found` is not what was `wanted`, with both values.
pub(crate) fn change(found: &Config, wanted: &Config) -> Option<String> {
    let [found, wanted] = [found, wanted].map(|config| {
        let mut table: Table = config.to_toml().parse().unwrap_or_default();
        // It follows from the other keys, which say more.
        table.remove("version");
        table
    });
    change_in(&found, &wanted, "")
}

fn change_in(found: &Table, wanted: &Table, prefix: &str) -> Option<String> {
    let show = |value: Option<&Value>| match value {
        // Settings are single precision, and 0.1 should not read 0.10000000149.
        Some(&Value::Float(number)) => (number as f32).to_string(),
        Some(value) => value.to_string(),
        None => "its default".into(),
    };
    let keys = BTreeSet::from_iter(found.keys().chain(wanted.keys()));
    let key = keys.into_iter().find(|&key| found.get(key) != wanted.get(key))?;
    match (found.get(key), wanted.get(key)) {
        (Some(Value::Table(found)), Some(Value::Table(wanted))) => {
            change_in(found, wanted, &format!("{prefix}{key}."))
        }
        (found, wanted) => Some(format!("`{prefix}{key}` is {}, not {}", show(found), show(wanted))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_is_named_by_its_key() {
        let config =
            |settings: &[&str]| Settings::default().with_assignments(settings).unwrap().config().clone();
        let base = config(&["ppo.gamma=0.9", "ppo.steps=10"]);
        assert_eq!(change(&base, &base), None);
        for (settings, words) in [
            (&["ppo.gamma=0.8", "ppo.steps=10"][..], "`ppo.gamma` is 0.9, not 0.8"),
            (&["ppo.gamma=0.9", "ppo.steps=20"], "`ppo.steps` is 10, not 20"),
            (&["actor=guided"], "`actor` is its default, not \"guided\""),
        ] {
            assert_eq!(change(&base, &config(settings)).as_deref(), Some(words));
        }
    }
}
