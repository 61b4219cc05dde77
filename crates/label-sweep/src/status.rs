//! How far each cell has come.

use crate::cell::Saved;
use crate::queue::Job;
use crate::{Cell, Error, Sweep, log, queue};
use serde::Serialize;
use std::path::PathBuf;

/// What a cell is doing.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "state", rename_all = "lowercase")]
#[non_exhaustive]
pub enum State {
    /// It was neither begun nor submitted.
    New,
    /// It is in Slurm's queue.
    Waiting {
        /// Why it does not run yet, in Slurm's words.
        reason: String,
    },
    /// It is training, here or on Slurm.
    Running,
    /// It was cancelled or interrupted, and can go on.
    Stopped,
    /// `train` failed, or the checkpoint cannot be read.
    Failed {
        /// The last error.
        error: String,
    },
    /// Its folder holds a run of other settings than the grid's.
    Outdated {
        /// The first key that differs, with the run's value and the grid's.
        change: String,
    },
    /// It has taken all its steps.
    Done,
}

impl State {
    /// As in JSON.
    pub fn name(&self) -> &'static str {
        match self {
            Self::New => "new",
            Self::Waiting { .. } => "waiting",
            Self::Running => "running",
            Self::Stopped => "stopped",
            Self::Failed { .. } => "failed",
            Self::Outdated { .. } => "outdated",
            Self::Done => "done",
        }
    }
}

/// A cell at one moment.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Status<'a> {
    /// Which cell.
    #[serde(flatten)]
    pub cell: &'a Cell,
    /// What it is doing.
    #[serde(flatten)]
    pub state: State,
    /// The share of its steps that its last checkpoint holds, from 0 to 1.
    pub share: f64,
    /// The Slurm job that it was last given to, such as `12_3`, or `12_3;name` on one of several clusters.
    pub job: Option<String>,
    /// Its latest log, once there is one.
    pub log: Option<PathBuf>,
}

impl Status<'_> {
    /// Whether the cell has steps left that nobody is about to take. An outdated one is an error: it can neither
    /// go on nor be replaced without losing its run.
    pub fn is_due(&self) -> Result<bool, Error> {
        match &self.state {
            State::New | State::Stopped | State::Failed { .. } => Ok(true),
            State::Waiting { .. } | State::Running | State::Done => Ok(false),
            State::Outdated { change } => {
                Err(Error::Outdated { folder: self.cell.folder.clone(), change: change.clone() })
            }
        }
    }
}

impl Sweep {
    /// One for each of `cells`. Each Slurm cluster is asked once, and only if an unfinished one was submitted.
    pub fn status<'a>(&self, cells: &'a [Cell]) -> Result<Vec<Status<'a>>, Error> {
        let mut jobs = Vec::new();
        for cell in cells {
            let is_finished = || matches!(cell.saved(), Ok(Some(saved)) if saved.share == 1.0);
            jobs.extend(cell.job()?.filter(|_| !is_finished()));
        }
        let mut queue = queue::states(&jobs)?;
        let status = |cell: &'a Cell| {
            let job = cell.job()?;
            let queued = job.as_ref().and_then(|job| queue.remove(job));
            let active = queued.or_else(|| cell.is_locked().then_some(State::Running));
            self.status_of(cell, job, active)
        };
        cells.iter().map(status).collect()
    }

    /// The files are read after `active` was found, so that a cell that ends in between is not taken for stopped.
    fn status_of<'a>(
        &self,
        cell: &'a Cell,
        job: Option<Job>,
        active: Option<State>,
    ) -> Result<Status<'a>, Error> {
        let log = self.log_of(cell, job.as_ref());
        let saved = cell.saved();
        let share = if let Ok(Some(saved)) = &saved { saved.share } else { 0.0 };
        let state = match (saved, active) {
            (Ok(Some(Saved { change: Some(change), .. })), _) => State::Outdated { change },
            _ if share == 1.0 => State::Done,
            (_, Some(active)) => active,
            (Err(error), None) => State::Failed { error: error.to_string() },
            (Ok(saved), None) => match log::failure(&log)? {
                Some(error) => State::Failed { error },
                None if saved.is_some() || job.is_some() => State::Stopped,
                None => State::New,
            },
        };
        let job = job.as_ref().map(Job::to_string);
        Ok(Status { cell, state, share, job, log: log.exists().then_some(log) })
    }
}
