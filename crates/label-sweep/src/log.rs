//! A cell's log: what `train` and Slurm said, with a line before and after each sitting.
//!
//! Slurm forgets a job minutes after its end, and many clusters keep no accounts, so the log tells how it ended.

use crate::queue::Job;
use crate::{Cell, Sweep};
use std::path::{Path, PathBuf};

pub(crate) const BEGIN: &str = "sweep: train begins";
/// The exit code follows, as a shell gives it.
pub(crate) const END: &str = "sweep: train ended with code";
/// `train` saved, and left before its last step.
pub(crate) const INTERRUPTED: i32 = 130;
/// SIGTERM came before `train` had anything to save.
pub(crate) const TERMINATED: i32 = 143;

impl Sweep {
    pub(crate) fn slurm_logs(&self) -> PathBuf {
        self.folder.join("logs")
    }

    /// Slurm can name a log after its job, but not after a cell's folder.
    pub(crate) fn log_of(&self, cell: &Cell, job: Option<&Job>) -> PathBuf {
        match job {
            Some(job) => self.slurm_logs().join(format!("{}_{}.log", job.array, job.index)),
            None => cell.folder.join("train.log"),
        }
    }
}

/// Why the last sitting in the log at `path` failed, if it did.
pub(crate) fn failure(path: &Path) -> Result<Option<String>, label_data::Error> {
    if !path.exists() {
        return Ok(None);
    }
    Ok(failure_in(&String::from_utf8_lossy(&label_data::read_bytes(path)?)))
}

fn failure_in(log: &str) -> Option<String> {
    let sitting = log.rsplit(BEGIN).next()?;
    let (said, after) = sitting.rsplit_once(END)?;
    let code: i32 = after.split_whitespace().next()?.parse().ok()?;
    if [0, INTERRUPTED, TERMINATED].contains(&code) {
        return None;
    }
    // Slurm tells of a lack of memory only after the end.
    let error = sitting.lines().rfind(|line| line.contains("error: "));
    Some(match (error, said.lines().rfind(|line| !line.trim().is_empty())) {
        (Some(error), _) => error.into(),
        (None, Some(last)) => format!("exit code {code}, after: {}", last.trim()),
        (None, None) => format!("exit code {code}"),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_last_sitting_counts() {
        let failed = format!("{BEGIN}\nerror: no disk\n\nFor more, see --help\n{END} 1\n");
        assert_eq!(failure_in(&failed).as_deref(), Some("error: no disk"));
        for (sitting, failure) in [
            (String::new(), None),
            (format!("slurmstepd: error: *** JOB 3 CANCELLED ***\n{END} 130\n"), None),
            (format!("{END} 143\n"), None),
            (format!("{END} 137\nslurmstepd: error: oom-kill\n"), Some("slurmstepd: error: oom-kill")),
            (format!("Illegal instruction\n{END} 132\n"), Some("exit code 132, after: Illegal instruction")),
            (format!("{END} 137\n"), Some("exit code 137")),
        ] {
            assert_eq!(failure_in(&format!("{failed}{BEGIN}\n{sitting}")).as_deref(), failure);
        }
    }
}
