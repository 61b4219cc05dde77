use std::path::{Path, PathBuf};

/// Why a file could not be read, fetched or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The operating system refused.
    #[error("cannot {action} {}: {cause}", path.display())]
    Io {
        /// What was tried: "read", "write" and the like.
        action: &'static str,
        /// On which file.
        path: PathBuf,
        /// What the system said.
        cause: std::io::Error,
    },
    /// A file's content is wrong.
    #[error("{}{}: {cause}", path.display(), place.as_ref().map_or(String::new(), |place| format!(", {place}")))]
    Content {
        /// Which file.
        path: PathBuf,
        /// Where in it, such as "line 3, column 2".
        place: Option<String>,
        /// What is wrong there.
        cause: String,
    },
    /// A file that was read would be replaced, which [`protect_inputs`](crate::protect_inputs) forbids.
    #[error("{} is the input, or part of it; write to another file", .0.display())]
    ReplacesInput(PathBuf),
    /// Neither a known name nor an existing file.
    #[error(
        "there is no file or dataset `{0}`; the named datasets are court, crowd, street, uav, compact, volume, nba and stu"
    )]
    UnknownDataset(String),
    /// A named dataset is not on this machine, and could not be fetched.
    #[error("cannot download `{name}` ({cause}); get {url} and save it as {}, or in the folder that LABEL_DATA_DIR names", path.display())]
    Download {
        /// The dataset.
        name: String,
        /// Where it is published.
        url: String,
        /// Where it belongs.
        path: PathBuf,
        /// What went wrong.
        cause: String,
    },
}

impl Error {
    /// Turns the system's error into ours; made for `map_err`.
    pub fn io(action: &'static str, path: &Path) -> impl Fn(std::io::Error) -> Self {
        move |cause| Self::Io { action, path: path.into(), cause }
    }

    /// Something is wrong with a file as a whole.
    pub fn content(path: &Path, cause: impl ToString) -> Self {
        Self::Content { path: path.into(), place: None, cause: cause.to_string() }
    }

    pub(crate) fn at(path: &Path, place: impl ToString, cause: impl ToString) -> Self {
        Self::Content { path: path.into(), place: Some(place.to_string()), cause: cause.to_string() }
    }

    /// Something is wrong on a line, if the format has lines.
    pub(crate) fn on_line(path: &Path, line: Option<u64>, cause: impl ToString) -> Self {
        let place = line.map(|line| format!("line {line}"));
        Self::Content { path: path.into(), place, cause: cause.to_string() }
    }
}

impl From<label_table::Error> for Error {
    fn from(label_table::Error { path, place, cause }: label_table::Error) -> Self {
        Self::Content { path, place, cause }
    }
}
