use super::guard::{Guard, shield};
use super::log::Log;
use crate::Error;
use std::ffi::OsString;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, Command, Stdio};

pub(super) fn local(path: &Path) -> OsString {
    let mut name = OsString::from("file:");
    name.push(std::path::absolute(path).unwrap_or_else(|_| path.into()));
    name
}

/// A running `ffmpeg` or `ffprobe`, which is ended when this is dropped, or when we are killed.
#[derive(Debug)]
pub(super) struct Process {
    child: Child,
    guard: Option<Guard>,
    pub log: Log,
    subject: PathBuf,
}

impl Process {
    /// `subject` is the file that errors name. Input and output are pipes, unless `arguments` sets them.
    pub fn start(
        program: &'static str,
        subject: &Path,
        arguments: impl FnOnce(&mut Command),
    ) -> Result<Self, Error> {
        let mut command = Command::new(program);
        command.args(["-v", "level+error"]).env("AV_LOG_FORCE_NOCOLOR", "1");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        shield(&mut command);
        arguments(&mut command);
        let mut start = || {
            let mut child = command.spawn()?;
            let guard = Guard::over(&child);
            let log = Log::follow(child.stderr.take().ok_or(io::ErrorKind::BrokenPipe)?);
            Ok(Self { child, guard, log, subject: subject.into() })
        };
        start().map_err(|cause| Error::Program { program, cause })
    }

    pub fn input(&mut self) -> &mut Option<ChildStdin> {
        &mut self.child.stdin
    }

    /// All that it prints. If it fails, the error is as from [`Self::finish`].
    pub fn answer(mut self, meaning: &str) -> Result<String, Error> {
        let mut answer = Vec::new();
        self.read_to_end(&mut answer).map_err(label_data::Error::io("read", &self.subject))?;
        self.finish(meaning)?;
        Ok(String::from_utf8_lossy(&answer).into())
    }

    /// Waits for its end. If it failed, the error is `meaning` with its last complaint.
    pub fn finish(&mut self, meaning: &str) -> Result<(), Error> {
        let succeeded = self.child.wait().is_ok_and(|status| status.success());
        // Its id may now go to another process.
        self.guard = None;
        self.log.drain();
        if succeeded && !self.log.lost_reader() { Ok(()) } else { Err(self.failure(meaning)) }
    }

    pub fn failure(&self, meaning: &str) -> Error {
        if self.log.lost_reader() {
            return Error::ReaderGone;
        }
        let reason = self.log.last_complaint().unwrap_or("ffmpeg gave no reason");
        Error::file(&self.subject, format!("{meaning} ({reason})"))
    }

    pub fn kill(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).ok();
        self.guard = None;
    }
}

impl Read for Process {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.child.stdout.as_mut().map_or(Ok(0), |output| output.read(buffer))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
    }
}
