use super::folder::{CHECKPOINT, POLICY};
use super::{Checkpoint, Metrics};
use crate::Error;
use label_data::read_bytes;
use label_place::{Policy, PolicyError};
use std::path::{Path, PathBuf};

/// What a path that was given as a checkpoint holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stored {
    /// The file that was read.
    pub path: PathBuf,
    /// Its policy; of a run, the best.
    pub policy: Policy,
    /// Of a run, the steps taken and the steps planned.
    pub progress: Option<(u64, u64)>,
    /// Of a run, the validation that its best policy earned.
    pub best: Option<Metrics>,
    /// The file's format version.
    pub version: u64,
}

impl Stored {
    /// Opens a run's folder, its checkpoint file or a policy file.
    pub fn open(path: &Path) -> Result<Self, Error> {
        let file = file_at(path)?;
        let bytes = read_bytes(&file)?;
        Ok(Self::decode(&file, &bytes).map_err(|error| label_data::Error::content(&file, error))?)
    }

    fn decode(path: &Path, bytes: &[u8]) -> Result<Self, PolicyError> {
        let path = path.to_owned();
        match Checkpoint::decode(bytes) {
            Ok(Checkpoint { settings, record, state }) => Ok(Self {
                path,
                policy: record.policy(settings.config(), &state)?,
                progress: Some((state.steps, settings.config().ppo.steps)),
                best: record.best().copied(),
                version: settings.config().version,
            }),
            Err(PolicyError::Foreign(_)) => {
                let policy = Policy::from_bytes(bytes)?;
                Ok(Self { path, version: policy.version(), policy, progress: None, best: None })
            }
            Err(error) => Err(error),
        }
    }
}

/// `path`, or if that is a run's folder, its checkpoint or else its policy.
fn file_at(path: &Path) -> Result<PathBuf, label_data::Error> {
    if !path.is_dir() {
        return Ok(path.into());
    }
    let inside = [CHECKPOINT, POLICY].map(|name| path.join(name)).into_iter().find(|file| file.exists());
    inside.ok_or_else(|| {
        label_data::Error::content(path, format!("not a run's folder: it has no {CHECKPOINT}"))
    })
}
