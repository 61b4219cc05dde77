use crate::Error;
use std::ffi::OsString;
use std::fs::File;
use std::io::{Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

pub(super) fn local(path: &Path) -> OsString {
    let mut name = OsString::from("file:");
    name.push(std::path::absolute(path).unwrap_or_else(|_| path.into()));
    name
}

/// A running `ffmpeg` or `ffprobe`, which is ended when this is dropped.
#[derive(Debug)]
pub(super) struct Process {
    child: Child,
    output: ChildStdout,
    /// A file, as a pipe that nobody reads would fill and stall the program.
    complaints: File,
    subject: PathBuf,
}

impl Process {
    /// `subject` is the file that errors name.
    pub fn start(
        program: &'static str,
        subject: &Path,
        arguments: impl FnOnce(&mut Command),
    ) -> Result<Self, Error> {
        let start = || {
            let complaints = tempfile::tempfile()?;
            let mut command = Command::new(program);
            command.args(["-v", "error"]);
            arguments(&mut command);
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(complaints.try_clone()?);
            let mut child = command.spawn()?;
            let output = child.stdout.take().ok_or(std::io::ErrorKind::BrokenPipe)?;
            Ok(Self { child, output, complaints, subject: subject.into() })
        };
        start().map_err(|cause| Error::Program { program, cause })
    }

    pub fn output(&mut self) -> &mut ChildStdout {
        &mut self.output
    }

    pub fn input(&mut self) -> &mut Option<ChildStdin> {
        &mut self.child.stdin
    }

    /// Waits for its end. If it failed, the error is `meaning` with its last complaint.
    pub fn finish(&mut self, meaning: &str) -> Result<(), Error> {
        if self.child.wait().is_ok_and(|status| status.success()) {
            return Ok(());
        }
        let mut said = Vec::new();
        self.complaints.rewind().and_then(|()| self.complaints.read_to_end(&mut said)).ok();
        let said = String::from_utf8_lossy(&said);
        let last = said.lines().last().unwrap_or("ffmpeg gave no reason");
        let reason = last.rsplit_once(": ").map_or(last, |(_, reason)| reason);
        Err(Error::file(&self.subject, format!("{meaning} ({reason})")))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).ok();
    }
}
