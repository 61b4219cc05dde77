use crate::Error;
use std::ffi::OsString;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

/// Filters that have ffmpeg log each frame's time before it gives the frame, for [`Process::frame_time`].
pub(super) const LOG_TIMES: &str = "settb=AVTB,showinfo=checksum=0";
/// The options without which they log nothing.
pub(super) const LOG_INFO: [&str; 4] = ["-v", "level+info", "-nostats", "-hide_banner"];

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
    log: BufReader<File>,
    last_complaint: Option<String>,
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
            let file = tempfile::NamedTempFile::new()?;
            let log = BufReader::new(file.reopen()?);
            let mut command = Command::new(program);
            command.args(["-v", "level+error"]);
            arguments(&mut command);
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(file.into_file());
            let mut child = command.spawn()?;
            let output = child.stdout.take().ok_or(std::io::ErrorKind::BrokenPipe)?;
            Ok(Self { child, output, log, last_complaint: None, subject: subject.into() })
        };
        start().map_err(|cause| Error::Program { program, cause })
    }

    pub fn output(&mut self) -> &mut ChildStdout {
        &mut self.output
    }

    pub fn input(&mut self) -> &mut Option<ChildStdin> {
        &mut self.child.stdin
    }

    /// The seconds at which the frame that was just read is shown, if it has a time.
    pub fn frame_time(&mut self) -> Option<f64> {
        let line = self.next_time_line()?;
        let (_, rest) = line.split_once(" pts:")?;
        let microseconds: i64 = rest.split_whitespace().next()?.parse().ok()?;
        Some(microseconds as f64 / 1e6)
    }

    /// Reads the log up to there, and notes the complaints on the way.
    fn next_time_line(&mut self) -> Option<String> {
        for line in (&mut self.log).split(b'\n') {
            let line = String::from_utf8_lossy(&line.ok()?).trim().to_owned();
            if line.contains(" pts_time:") {
                return Some(line);
            }
            if let Some((_, complaint)) = line.split_once("[error] ").or(line.split_once("[fatal] ")) {
                self.last_complaint = Some(complaint.into());
            }
        }
        None
    }

    /// Waits for its end. If it failed, the error is `meaning` with its last complaint.
    pub fn finish(&mut self, meaning: &str) -> Result<(), Error> {
        if self.child.wait().is_ok_and(|status| status.success()) {
            return Ok(());
        }
        while self.next_time_line().is_some() {}
        let last = self.last_complaint.as_deref().unwrap_or("ffmpeg gave no reason");
        let reason = last.rsplit_once(": ").map_or(last, |(_, reason)| reason);
        Err(Error::file(&self.subject, format!("{meaning} ({reason})")))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).ok();
    }
}
