//! Submitting cells as Slurm job arrays.

use crate::program::{ask, failed};
use crate::queue::Job;
use crate::script::{shell_words, text_of};
use crate::{Cell, Error, Sweep};
use std::num::NonZeroU32;
use std::path::Path;
use std::process::Command;

/// Slurm's default `MaxArraySize`, which every index must stay below.
const USUAL_ARRAY_SIZE: usize = 1001;

/// What `sbatch` says of an array that is too large for the site, or for what is left of the user's queue.
const OVER_LIMIT: [&str; 4] =
    ["Invalid job array specification", "MaxSubmit", "job submit limit", "Resource temporarily unavailable"];

/// The flags of `sbatch` that a sweep sets itself, or with which it would lose track of its jobs.
const RESERVED: [&str; 13] = [
    "--array",
    "-a",
    "--output",
    "-o",
    "--error",
    "-e",
    "--open-mode",
    "--signal",
    "--chdir",
    "-D",
    "--wait",
    "-W",
    "--wrap",
];

/// What is asked of Slurm.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request {
    /// Flags for `sbatch`, such as `--partition=short`.
    pub flags: Vec<String>,
    /// How many cells may run at once.
    pub max_parallel: Option<NonZeroU32>,
    /// How many seconds before its time limit a cell is told to save.
    pub margin: u16,
}

impl Default for Request {
    fn default() -> Self {
        Self { flags: Vec::new(), max_parallel: None, margin: 60 }
    }
}

/// A job array that is ready to be submitted. Its script holds every cell's flags, so that a later edit of the grid
/// does not reach it.
#[derive(Clone, Debug)]
pub struct Array<'a> {
    sweep: &'a Sweep,
    request: Request,
    cells: Vec<&'a Cell>,
    /// Each cell's index in the array.
    indices: Vec<usize>,
    flags: Vec<String>,
    script: String,
}

/// What Slurm has accepted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Submitted {
    /// The first array's id.
    pub id: u64,
    /// The ids of further arrays, where one could not hold all cells.
    pub further: Vec<u64>,
    /// How many cells were queued. Where that is not all, a remark says why.
    pub cells: usize,
    /// What else `sbatch` said.
    pub remarks: Vec<String>,
}

impl Sweep {
    /// The array of the cells that are neither done, waiting nor running, if there are any.
    pub fn array(&self, request: &Request) -> Result<Option<Array<'_>>, Error> {
        if let Some(flag) = request.flags.iter().find(|flag| is_one_of(&RESERVED, flag)) {
            return Err(Error::ReservedFlag(flag.clone()));
        }
        let mut cells = Vec::new();
        for status in self.status(&self.cells)? {
            cells.extend(status.is_due()?.then_some(status.cell));
        }
        (!cells.is_empty()).then(|| self.array_of(&cells, USUAL_ARRAY_SIZE, request)).transpose()
    }

    /// A cell's index is its number if all are below `size`. Otherwise the indices count from 0.
    fn array_of<'a>(
        &'a self,
        cells: &[&'a Cell],
        size: usize,
        request: &Request,
    ) -> Result<Array<'a>, Error> {
        let numbers = Vec::from_iter(cells.iter().map(|cell| cell.number));
        let indices =
            if numbers.iter().all(|&number| number < size) { numbers } else { (0..cells.len()).collect() };
        let throttle = request.max_parallel.map(|most| format!("%{most}")).unwrap_or_default();
        let mut flags = vec![
            "--parsable".into(),
            format!("--job-name={}", self.folder.file_name().unwrap_or_default().display()),
            format!("--array={}{throttle}", ranges(&indices)),
            format!("--output={}/%A_%a.log", as_pattern(&self.slurm_logs())?),
            "--open-mode=append".into(),
            "--requeue".into(),
            // Not SIGTERM, which `scancel` sends too: only this one may lead to a requeue.
            format!("--signal=B:USR1@{}", request.margin),
        ];
        flags.extend(request.flags.iter().filter(|flag| !is_quiet(flag)).cloned());
        let tasks = Vec::from_iter(indices.iter().copied().zip(cells.iter().copied()));
        let script = self.script(&tasks)?;
        Ok(Array { sweep: self, request: request.clone(), cells: cells.into(), indices, flags, script })
    }
}

impl Array<'_> {
    /// The cells that it trains.
    pub fn cells(&self) -> &[&Cell] {
        &self.cells
    }

    /// The arrays that [`Array::submit`] makes of it under Slurm's default limits.
    pub fn parts(&self) -> Result<Vec<Self>, Error> {
        let part = |cells| self.sweep.array_of(cells, USUAL_ARRAY_SIZE, &self.request);
        self.cells.chunks(USUAL_ARRAY_SIZE).map(part).collect()
    }

    /// The call of `sbatch`, for a shell.
    pub fn command(&self) -> Result<String, Error> {
        Ok(format!("sbatch {}", shell_words(self.flags.iter().map(String::as_str))?))
    }

    /// The batch script, which `sbatch` reads from its standard input.
    pub fn script(&self) -> &str {
        &self.script
    }

    /// Calls `sbatch`, and notes each cell's job in its folder. The jobs run in the current directory. What Slurm
    /// refuses as too large is submitted in smaller arrays, until Slurm takes no more.
    pub fn submit(&self) -> Result<Submitted, Error> {
        let mut submitted = Submitted { id: 0, further: Vec::new(), cells: 0, remarks: Vec::new() };
        let mut size = USUAL_ARRAY_SIZE;
        let mut previous = None;
        while let Some(cells) = self.cells[submitted.cells..].chunks(size).next() {
            let part = self.sweep.array_of(cells, size, &self.request)?;
            let span = part.indices[cells.len() - 1] + 1;
            match part.call_sbatch(previous.as_ref()) {
                Ok((job, remarks)) => {
                    part.note_jobs(&job)?;
                    match previous {
                        None => submitted.id = job.array,
                        Some(_) => submitted.further.push(job.array),
                    }
                    submitted.cells += cells.len();
                    submitted.remarks.extend(remarks);
                    previous = Some(job);
                }
                Err(error) if is_over_limit(&error) && span > 1 => size = span / 2,
                Err(error) if is_over_limit(&error) && previous.is_some() => {
                    let left = self.cells.len() - submitted.cells;
                    submitted
                        .remarks
                        .push(format!("{left} cells found no room; submit again later ({error})"));
                    break;
                }
                Err(error) => return Err(error),
            }
        }
        Ok(submitted)
    }

    /// Returns the array's first job, and the remarks of `sbatch`.
    fn call_sbatch(&self, previous: Option<&Job>) -> Result<(Job, Vec<String>), Error> {
        // Slurm fails a job whose log has no folder, and says so nowhere.
        let logs = self.sweep.slurm_logs();
        std::fs::create_dir_all(&logs).map_err(label_data::Error::io("create", &logs))?;
        self.cells.iter().try_for_each(|cell| cell.make_folder())?;
        let mut sbatch = Command::new("sbatch");
        sbatch.args(&self.flags);
        // Slurm throttles each array alone.
        if let Some(previous) = previous.filter(|_| self.request.max_parallel.is_some()) {
            sbatch.arg(format!("--dependency=afterany:{}", previous.array));
            sbatch.args(previous.cluster.iter().map(|cluster| format!("--clusters={cluster}")));
        }
        let answer = ask(&mut sbatch, &self.script)?;
        // A site's wrapper may print before it.
        let Some(job) = answer.text.lines().rev().find_map(Job::parse) else {
            let said = answer.text + &answer.remarks.join("\n");
            return Err(failed(&sbatch, format!("it gave no job id: {said}")));
        };
        let is_quiet = self.request.flags.iter().any(|flag| is_quiet(flag));
        Ok((job, if is_quiet { Vec::new() } else { answer.remarks }))
    }

    fn note_jobs(&self, first: &Job) -> Result<(), Error> {
        for (cell, &index) in self.cells.iter().zip(&self.indices) {
            cell.set_job(Some(&Job { index, ..first.clone() }))?;
        }
        Ok(())
    }
}

fn is_over_limit(error: &Error) -> bool {
    matches!(error, Error::Program { cause, .. } if OVER_LIMIT.iter().any(|words| cause.contains(words)))
}

/// With it, `sbatch` would not say the job's id. So it is not passed on, and we keep the remarks back ourselves.
fn is_quiet(word: &str) -> bool {
    is_one_of(&["--quiet", "-Q"], word)
}

/// `sbatch` takes the start of a long flag for the whole, and a short flag's value without a space.
fn is_one_of(flags: &[&str], word: &str) -> bool {
    let name = word.split('=').next().unwrap_or(word);
    if name.starts_with("--") {
        name.len() > 2 && flags.iter().any(|flag| flag.starts_with(name))
    } else {
        flags.iter().any(|flag| name.starts_with(flag))
    }
}

/// Rising numbers as `0-2,5`.
fn ranges(numbers: &[usize]) -> String {
    let range = |run: &[usize]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    numbers.chunk_by(|a, b| a + 1 == *b).map(range).collect::<Vec<_>>().join(",")
}

/// `path` as `--output` must have it. It is made absolute, or Slurm would replace a `%` in the current directory.
fn as_pattern(path: &Path) -> Result<String, Error> {
    let path = std::path::absolute(path).map_err(label_data::Error::io("find", path))?;
    let text = text_of(&path)?;
    if text.contains('\\') {
        return Err(Error::Text { text: text.into(), cause: "a log's path cannot have a backslash" });
    }
    Ok(text.replace('%', "%%"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbours_become_ranges() {
        assert_eq!(ranges(&[4]), "4");
        assert_eq!(ranges(&[0, 1, 2, 5, 7, 8]), "0-2,5,7-8");
    }

    #[test]
    fn a_reserved_flag_is_known_in_each_spelling() {
        for word in ["--output", "--output=x", "--out=x", "-o", "-ox.log", "--wait"] {
            assert!(is_one_of(&RESERVED, word), "{word}");
        }
        for word in ["--qos=low", "--wait-all-nodes=1", "--exclusive", "-A", "-p", "gpu", "--"] {
            assert!(!is_one_of(&RESERVED, word), "{word}");
        }
    }
}
