//! The one way out: what is printed, and which exit code.

use std::io::{self, Write};
use std::process::ExitCode;

/// A mistake in the flags, rather than in a file or the run.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct WrongCall(pub String);

/// Ctrl-C ended the command before its work was done.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Interrupted(pub String);

pub fn wrong_call(cause: impl ToString) -> anyhow::Error {
    WrongCall(cause.to_string()).into()
}

pub fn exit_code(result: anyhow::Result<()>) -> ExitCode {
    let Err(error) = result else { return ExitCode::SUCCESS };
    let of_video = error.downcast_ref::<label_vision::Error>();
    // A reader such as `head` that has seen enough is no failure.
    if error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
        || matches!(of_video, Some(label_vision::Error::ReaderGone))
    {
        return ExitCode::SUCCESS;
    }
    let of_data = match of_video {
        Some(label_vision::Error::Data(error)) => Some(error),
        _ => error.downcast_ref(),
    };
    let is_wrong_call =
        error.is::<WrongCall>() || matches!(of_data, Some(label_data::Error::ReplacesInput(_)));
    let (prefix, code) =
        if error.is::<Interrupted>() || matches!(of_video, Some(label_vision::Error::Stopped)) {
            ("", 130)
        } else {
            ("error: ", 1 + u8::from(is_wrong_call))
        };
    writeln!(io::stderr(), "{prefix}{error:#}").ok();
    ExitCode::from(code)
}
