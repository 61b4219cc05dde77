//! Training a cell on this machine.

use crate::log::{BEGIN, END, INTERRUPTED};
use crate::program::not_run;
use crate::{Cell, Error, Sweep};
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

impl Sweep {
    /// Starts or resumes `cell`, and waits for it; [`Sweep::status`] then tells how it ended. Once `stop` is set, it
    /// is asked to save and leave. A `--threads` in the grid goes before `threads`.
    pub fn train(&self, cell: &Cell, threads: Option<u16>, stop: &AtomicBool) -> Result<(), Error> {
        cell.make_folder()?;
        let _lock = cell.lock()?;
        cell.set_job(None)?;
        let path = self.log_of(cell, None);
        let unwritten = label_data::Error::io("write", &path);
        let mut log = File::options().create(true).append(true).open(&path).map_err(&unwritten)?;
        writeln!(log, "{BEGIN}").map_err(&unwritten)?;

        let mut train = self.train_command(cell, threads);
        // The pipe closes however we end, so that no trainer is left behind.
        train.arg("--until-input-ends").stdin(Stdio::piped());
        train.stdout(log.try_clone().map_err(&unwritten)?);
        train.stderr(log.try_clone().map_err(&unwritten)?);
        let status =
            train.spawn().and_then(|child| wait(child, stop)).map_err(|error| not_run(&train, error))?;
        Ok(writeln!(log, "{END} {}", exit_code(status)).map_err(&unwritten)?)
    }

    fn train_command(&self, cell: &Cell, threads: Option<u16>) -> Command {
        let mut out = OsString::from("--out=");
        out.push(&cell.folder);
        let threads = threads.filter(|_| !self.grid.has_flag("--threads"));
        let mut train = Command::new(&self.program);
        train.arg("train").args(&cell.flags).arg(out);
        train.args(threads.map(|threads| format!("--threads={threads}")));
        train.args(cell.is_begun().then_some("--resume"));
        train
    }
}

fn wait(mut child: Child, stop: &AtomicBool) -> io::Result<ExitStatus> {
    while !stop.load(Ordering::Relaxed) {
        if let Some(status) = child.try_wait()? {
            return Ok(status);
        }
        std::thread::sleep(Duration::from_millis(50));
    }
    // This closes its input. `Child::kill` would not let it save.
    child.wait()
}

/// As a shell gives it.
fn exit_code(status: ExitStatus) -> i32 {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return 128 + signal;
    }
    status.code().unwrap_or(INTERRUPTED)
}
