//! A run's folder, held by one process at a time.

use super::{Checkpoint, Record, metrics, tensorboard};
use crate::{Config, Error};
use label_data::{write_atomically, write_bytes};
use std::fs::{self, File, TryLockError};
use std::io::Write;
use std::path::{Path, PathBuf};

pub(crate) const CHECKPOINT: &str = "checkpoint.safetensors";
pub(crate) const POLICY: &str = "policy.safetensors";
const CONFIG: &str = "config.toml";
const METRICS: &str = "metrics.csv";
const CURVES: &str = "curves.png";
const FILES: [&str; 4] = [CHECKPOINT, POLICY, CONFIG, METRICS];

/// This sitting's TensorBoard file. It is appended to, as TensorBoard follows an open file.
struct Events {
    path: PathBuf,
    began: f64,
    rows: usize,
}

pub(crate) struct Folder {
    pub path: PathBuf,
    /// The system releases it when the process ends, however that happens.
    _lock: File,
    events: Option<Events>,
}

impl Folder {
    pub fn lock(path: &Path) -> Result<Self, Error> {
        let failed = label_data::Error::io("write to", path);
        fs::create_dir_all(path).map_err(&failed)?;
        let lock = File::create(path.join(".lock")).map_err(&failed)?;
        // Some network file systems have no locks; training there is still better than not.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Err(Error::Busy(path.into()));
        }
        label_data::remove_partial_files(path)?;
        Ok(Self { path: path.into(), _lock: lock, events: None })
    }

    pub fn holds_a_run(&self) -> bool {
        FILES.iter().any(|name| self.path.join(name).exists())
    }

    /// The checkpoint goes first: the other files are made from it, and made again on resuming.
    pub fn save(&mut self, config: &Config, record: &Record, state: &ppo::State) -> Result<(), Error> {
        let policy = record.policy(config, state)?;
        write_bytes(&self.path.join(CHECKPOINT), Checkpoint::encode(config, record, state))?;
        write_bytes(&self.path.join(POLICY), policy.to_bytes())?;
        write_bytes(&self.path.join(CONFIG), config.to_toml())?;
        write_atomically(&self.path.join(METRICS), |out| metrics::write_csv(&record.history, out))?;
        let curves = self.path.join(CURVES);
        let picture = metrics::curves(&record.history).to_png();
        write_bytes(&curves, picture.map_err(|error| label_data::Error::content(&curves, error))?)?;
        Ok(self.log(config, record)?)
    }

    fn log(&mut self, config: &Config, record: &Record) -> Result<(), label_data::Error> {
        let events = match self.events.take() {
            Some(events) => events,
            None => self.start_events(record.seconds)?,
        };
        let rows: Vec<u8> = record.history[events.rows..]
            .iter()
            .flat_map(|row| tensorboard::scalars(row, config, events.began))
            .collect();
        File::options()
            .append(true)
            .open(&events.path)
            .and_then(|mut file| file.write_all(&rows))
            .map_err(label_data::Error::io("write", &events.path))?;
        self.events = Some(Events { rows: record.history.len(), ..events });
        Ok(())
    }

    /// Replaces earlier sittings' files, since the new one starts with the whole history.
    fn start_events(&self, seconds_so_far: f64) -> Result<Events, label_data::Error> {
        for entry in fs::read_dir(&self.path).map_err(label_data::Error::io("read", &self.path))?.flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            if name.starts_with(tensorboard::PREFIX) && name.ends_with(".label") {
                fs::remove_file(entry.path()).map_err(label_data::Error::io("remove", &entry.path()))?;
            }
        }
        let now = std::time::UNIX_EPOCH.elapsed().unwrap_or_default();
        let path = self.path.join(format!("{}{}.label", tensorboard::PREFIX, now.as_secs()));
        let began = now.as_secs_f64() - seconds_so_far;
        write_bytes(&path, tensorboard::header(began))?;
        Ok(Events { path, began, rows: 0 })
    }
}
