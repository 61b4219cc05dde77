//! What Slurm is still doing with the jobs that it was given.

use crate::program::ask;
use crate::{Error, State};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::process::Command;

/// One task of a job array. It is written `12_3`, or `12_3;name` on one of several clusters.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Job {
    pub array: u64,
    pub index: usize,
    pub cluster: Option<String>,
}

impl Job {
    /// A whole array, as `sbatch` names it, is taken for its first task.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        let (task, cluster) =
            text.split_once(';').map_or((text, None), |(task, name)| (task, Some(name.into())));
        let (array, index) = task.split_once('_').unwrap_or((task, "0"));
        Some(Self { array: array.parse().ok()?, index: index.parse().ok()?, cluster })
    }
}

impl fmt::Display for Job {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}_{}", self.array, self.index)?;
        self.cluster.iter().try_for_each(|cluster| write!(out, ";{cluster}"))
    }
}

/// Those of `jobs` that are waiting or running, and others of their arrays.
pub(crate) fn states(jobs: &[Job]) -> Result<BTreeMap<Job, State>, Error> {
    let mut arrays = BTreeMap::<_, BTreeSet<_>>::new();
    for job in jobs {
        arrays.entry(&job.cluster).or_default().insert(job.array.to_string());
    }
    let mut states = BTreeMap::new();
    for (cluster, arrays) in arrays {
        let queue = queue(cluster.as_deref(), arrays)?;
        let found = queue.lines().filter_map(parse);
        states.extend(found.map(|(job, state)| (Job { cluster: cluster.clone(), ..job }, state)));
    }
    Ok(states)
}

/// What `squeue` says of `arrays`.
fn queue(cluster: Option<&str>, arrays: BTreeSet<String>) -> Result<String, Error> {
    let mut squeue = Command::new("squeue");
    squeue.args(["--noheader", "--array", "--format=%i %T %r"]);
    squeue.args(cluster.map(|cluster| format!("--clusters={cluster}")));
    squeue.arg(format!("--jobs={}", Vec::from_iter(arrays).join(",")));
    // A user's own defaults, such as SQUEUE_PARTITION, would hide jobs.
    for (name, _) in std::env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("SQUEUE_")) {
        squeue.env_remove(name);
    }
    match ask(&mut squeue, "") {
        Ok(answer) => Ok(answer.text),
        // Slurm has forgotten the job.
        Err(Error::Program { cause, .. }) if cause.contains("Invalid job id") => Ok(String::new()),
        // The folder was copied from the cluster, and nothing trains in the copy.
        Err(Error::Missing(_)) => Ok(String::new()),
        Err(error) => Err(error),
    }
}

fn parse(line: &str) -> Option<(Job, State)> {
    let (job, rest) = line.split_once(' ')?;
    let state = match rest.split_once(' ')? {
        ("RUNNING" | "COMPLETING", _) => State::Running,
        (state, "None") => State::Waiting { reason: state.to_lowercase() },
        (_, reason) => State::Waiting { reason: reason.into() },
    };
    Some((Job::parse(job)?, state))
}
