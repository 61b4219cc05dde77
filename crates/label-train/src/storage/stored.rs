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
    /// Opens a run's folder, its checkpoint file or a policy file; or, where there is no such path, the policy
    /// inside that has this [name](Policy::NAMES).
    pub fn open(path: &Path) -> Result<Self, Error> {
        if let Some(policy) = inside(path).and_then(Policy::named) {
            return Ok(Self::of_policy(path, policy));
        }
        let file = file_at(path)?;
        let bytes = read_bytes(&file)?;
        Ok(Self::decode(&file, &bytes).map_err(|error| label_data::Error::content(&file, error))?)
    }

    fn of_policy(path: &Path, policy: Policy) -> Self {
        Self { path: path.into(), version: policy.version(), policy, progress: None, best: None }
    }

    fn decode(path: &Path, bytes: &[u8]) -> Result<Self, Box<dyn std::error::Error>> {
        let Checkpoint { settings, record, state } = match Checkpoint::decode(bytes) {
            Err(PolicyError::Foreign(_)) => return Ok(Self::of_policy(path, Policy::from_bytes(bytes)?)),
            checkpoint => checkpoint?,
        };
        let config = settings.config();
        if let Some(parts) = config.own.in_policy() {
            return Err(format!(
                "it needs {parts} of the program that trained it; open it there, with `Recipe::open`"
            )
            .into());
        }
        Ok(Self {
            path: path.into(),
            policy: record.policy(config, &state)?,
            progress: Some((state.steps, config.ppo.steps)),
            best: record.best().copied(),
            version: config.version,
        })
    }
}

/// The name of a policy inside, if `path` is one and no file.
pub(crate) fn inside(path: &Path) -> Option<&str> {
    path.to_str().filter(|name| Policy::NAMES.contains(name) && !path.exists())
}

/// `path`, or if that is a run's folder, its checkpoint or else its policy.
fn file_at(path: &Path) -> Result<PathBuf, label_data::Error> {
    if !path.is_dir() {
        let is_a_word = path.extension().is_none() && path.components().count() == 1;
        if is_a_word && !path.exists() {
            let names = Policy::NAMES.join(", ");
            return Err(label_data::Error::content(
                path,
                format!("there is no such run; the policies inside are {names}"),
            ));
        }
        return Ok(path.into());
    }
    let inside = [CHECKPOINT, POLICY].map(|name| path.join(name)).into_iter().find(|file| file.exists());
    inside.ok_or_else(|| {
        label_data::Error::content(path, format!("not a run's folder: it has no {CHECKPOINT}"))
    })
}
