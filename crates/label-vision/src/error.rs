use std::path::Path;

/// Why pixels could not be read, understood or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// `ffmpeg` or `ffprobe` could not be started.
    #[error(
        "cannot run `{program}` ({cause}); video needs ffmpeg on the PATH, as from `apt install ffmpeg`, `brew install ffmpeg` or `winget install ffmpeg`"
    )]
    Program {
        /// Which one.
        program: &'static str,
        /// What the system said.
        cause: std::io::Error,
    },
    /// A video, model or track file is wrong, or could not be read or written.
    #[error(transparent)]
    Data(#[from] label_data::Error),
    /// A setting for reading the track file is out of range.
    #[error(transparent)]
    Setting(#[from] label_env::InvalidSetting),
    /// The track file of this name is a map or a plot.
    #[error("{0} holds still points, but things that move are needed here")]
    StillPoints(String),
    /// The track file lacks the scene that was asked for.
    #[error("{file} has no scene `{scene}`; its scenes run from `{first}` to `{last}`")]
    UnknownScene {
        /// Which file.
        file: String,
        /// What was asked for.
        scene: String,
        /// The first scene that it has.
        first: String,
        /// The last scene that it has.
        last: String,
    },
    /// The video lacks the frame that a still was to show.
    #[error("the video ends after {frames} frames, before the one to show")]
    TooShort {
        /// How many it has.
        frames: u64,
    },
    /// Labels could not be placed.
    #[error(transparent)]
    Place(#[from] label_place::Error),
    /// Labels could not be drawn.
    #[error(transparent)]
    Draw(#[from] label_view::Error),
    /// [`Video::stop`](crate::Video::stop) was called before the end of a file.
    #[error("stopped before the end of the video")]
    Stopped,
    /// The video went to a pipe, whose reader has closed it.
    #[error("nothing reads the video any more")]
    ReaderGone,
}

impl Error {
    pub(crate) fn file(path: &Path, cause: impl ToString) -> Self {
        label_data::Error::content(path, cause).into()
    }
}
