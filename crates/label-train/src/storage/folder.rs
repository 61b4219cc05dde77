//! A run's folder, held by one process at a time.

use super::events::Events;
use super::{Checkpoint, Record, metrics};
use crate::{Config, Error};
use label_data::{write_atomically, write_bytes};
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

pub(crate) const CHECKPOINT: &str = "checkpoint.safetensors";
pub(crate) const POLICY: &str = "policy.safetensors";
const CONFIG: &str = "config.toml";
const METRICS: &str = "metrics.csv";
const ITERATIONS: &str = "iterations.csv";
const CURVES: &str = "curves.png";
const FILES: [&str; 4] = [CHECKPOINT, POLICY, CONFIG, METRICS];

pub(crate) struct Folder {
    pub path: PathBuf,
    /// The system releases it when the process ends, however that happens.
    _lock: File,
    events: Events,
}

impl Folder {
    pub fn lock(path: &Path) -> Result<Self, Error> {
        let failed = label_data::Error::io("write to", path);
        fs::create_dir_all(path).map_err(&failed)?;
        let lock = File::create(path.join(".lock")).map_err(&failed)?;
        // Some network file systems have no locks; training there is still better than not.
        let is_taken = || matches!(lock.try_lock(), Err(TryLockError::WouldBlock));
        // A sweep that looks whether the run is under way holds it for an instant.
        let is_still_taken = || {
            std::thread::sleep(std::time::Duration::from_millis(200));
            is_taken()
        };
        if is_taken() && is_still_taken() {
            return Err(Error::Busy(path.into()));
        }
        label_data::remove_partial_files(path)?;
        Ok(Self { path: path.into(), _lock: lock, events: Events::new(path) })
    }

    pub fn holds_a_run(&self) -> bool {
        FILES.iter().any(|name| self.path.join(name).exists())
    }

    /// Removes what an earlier run left, and a save might not replace.
    pub fn clear(&self) -> Result<(), Error> {
        let policy = self.path.join(POLICY);
        if policy.is_file() {
            fs::remove_file(&policy).map_err(label_data::Error::io("remove", &policy))?;
        }
        Ok(self.events.remove_all()?)
    }

    /// Only the checkpoint must be written. The other files are made from it, and made again by the next save, so
    /// their errors are returned as warnings: on Windows, a file that a spreadsheet has open cannot be replaced.
    pub fn save(
        &mut self,
        config: &Config,
        record: &Record,
        state: &ppo::State,
    ) -> Result<Vec<Error>, Error> {
        let policy = config.own.in_policy().is_none().then(|| record.policy(config, state)).transpose()?;
        write_bytes(&self.path.join(CHECKPOINT), Checkpoint::encode(config, record, state))?;
        let derived = [
            policy.map_or(Ok(()), |policy| write_bytes(&self.path.join(POLICY), policy.to_bytes())),
            write_bytes(&self.path.join(CONFIG), config.to_toml()),
            write_atomically(&self.path.join(METRICS), |out| metrics::write_csv(&record.history, out)),
            write_atomically(&self.path.join(ITERATIONS), |out| metrics::write_csv(&record.iterations, out)),
            self.draw_curves(record),
            self.events.log(config, record),
        ];
        Ok(derived.into_iter().filter_map(Result::err).map(Error::Stale).collect())
    }

    fn draw_curves(&self, record: &Record) -> Result<(), label_data::Error> {
        let path = self.path.join(CURVES);
        let picture = metrics::curves(record).to_png();
        write_bytes(&path, picture.map_err(|error| label_data::Error::content(&path, error))?)
    }
}
