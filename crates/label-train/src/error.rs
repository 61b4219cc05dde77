use std::path::PathBuf;

/// Why a run cannot start or go on.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A config is wrong.
    #[error("{origin}: {cause}")]
    Config {
        /// The file or flag that it came from.
        origin: String,
        /// What is wrong with it.
        cause: String,
    },
    /// The folder already holds a run.
    #[error("{} already holds a run; continue it with --resume, choose another --out, or replace it with --overwrite", .0.display())]
    Exists(PathBuf),
    /// Another process is training into the folder.
    #[error("another run is using {}", .0.display())]
    Busy(PathBuf),
    /// A run was to be resumed with other settings or data.
    #[error("cannot resume {}: {cause}", folder.display())]
    Changed {
        /// The run's folder.
        folder: PathBuf,
        /// What differs.
        cause: String,
    },
    /// A file could not be read or written.
    #[error(transparent)]
    Data(#[from] label_data::Error),
    /// The backend cannot be used.
    #[cfg(feature = "train")]
    #[error(transparent)]
    Backend(#[from] label_nets::BackendError),
    /// Learning failed.
    #[error("training stopped: {0}; the last checkpoint is kept")]
    Ppo(#[from] ppo::Error),
    /// The weights are no usable policy.
    #[error("training stopped: the policy is {0}; the last checkpoint is kept")]
    Policy(#[from] label_place::PolicyError),
    /// A validation scene could not be placed.
    #[error(transparent)]
    Place(#[from] label_place::Error),
    /// The system gave no threads.
    #[error("cannot start threads: {0}")]
    Threads(#[from] rayon::ThreadPoolBuildError),
    /// A policy was to be used on another kind of input than its own.
    #[error("{name} is a policy for `{trained}`, not for input of the kind `{wanted}`")]
    Kind {
        /// Its path.
        name: String,
        /// What it was trained on.
        trained: label_env::Kind,
        /// What it was given.
        wanted: label_env::Kind,
    },
    /// A part of a program's own is missing, or does not fit.
    #[error("the {part} `{name}` {cause}")]
    Part {
        /// `network`, `observation` or `reward`.
        part: &'static str,
        /// The name that it was given.
        name: String,
        /// What is wrong.
        cause: String,
    },
    /// A file that is made from the checkpoint could not be written. A run warns of it, and goes on.
    #[error("{0}; it is out of date until the next save or --resume, and the checkpoint is whole")]
    Stale(label_data::Error),
}
