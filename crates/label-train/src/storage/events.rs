//! A run's files for TensorBoard. It follows a file as that grows, and then goes on to the next by name. So each
//! sitting appends to a file of its own, and leaves the earlier ones as they are.

use super::{Record, tensorboard};
use crate::Config;
use label_data::{Error, read_bytes, write_bytes};
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

const PREFIX: &str = "events.out.tfevents.";
const SUFFIX: &str = ".label";

pub(super) struct Events {
    folder: PathBuf,
    /// None at first, and after a write that may have left half a record.
    current: Option<EventFile>,
}

struct EventFile {
    path: PathBuf,
    /// When the run would have begun, had it never paused.
    began: f64,
    /// The last step that this or an earlier file holds.
    logged: Option<u64>,
}

impl Events {
    pub fn new(folder: &Path) -> Self {
        Self { folder: folder.into(), current: None }
    }

    pub fn remove_all(&self) -> Result<(), Error> {
        for path in self.stamps()?.into_iter().map(|stamp| self.path(stamp)) {
            fs::remove_file(&path).map_err(Error::io("remove", &path))?;
        }
        Ok(())
    }

    /// Appends the rows that no file holds yet.
    pub fn log(&mut self, config: &Config, record: &Record) -> Result<(), Error> {
        let file = match self.current.take() {
            Some(file) => file,
            None => self.start(record.seconds)?,
        };
        let bytes = tensorboard::scalars(record, config, file.logged, file.began);
        File::options()
            .append(true)
            .open(&file.path)
            .and_then(|mut out| out.write_all(&bytes))
            .map_err(Error::io("write", &file.path))?;
        let logged =
            record.iterations.last().map(|row| row.steps).max(record.history.last().map(|row| row.steps));
        self.current = Some(EventFile { logged, ..file });
        Ok(())
    }

    fn start(&self, seconds_so_far: f64) -> Result<EventFile, Error> {
        let now = UNIX_EPOCH.elapsed().unwrap_or_default();
        let mut stamp = now.as_secs();
        let mut logged = None;
        for earlier in self.stamps()? {
            logged = logged.max(tensorboard::last_step(&read_bytes(&self.path(earlier))?));
            // A quick restart, or another node's clock, must not give a name that sorts before it.
            stamp = stamp.max(earlier.saturating_add(1));
        }
        let path = self.path(stamp);
        let began = now.as_secs_f64() - seconds_so_far;
        write_bytes(&path, tensorboard::header(began))?;
        Ok(EventFile { path, began, logged })
    }

    /// The times in the names of the files that are there.
    fn stamps(&self) -> Result<Vec<u64>, Error> {
        let entries = fs::read_dir(&self.folder).map_err(Error::io("read", &self.folder))?;
        let stamp = |name: &str| name.strip_prefix(PREFIX)?.strip_suffix(SUFFIX)?.parse().ok();
        Ok(entries.flatten().filter_map(|entry| stamp(entry.file_name().to_str()?)).collect())
    }

    fn path(&self, stamp: u64) -> PathBuf {
        self.folder.join(format!("{PREFIX}{stamp}{SUFFIX}"))
    }
}
