use super::train::Train;
use crate::failure::{Interrupted, wrong_call};
use crate::inputs::{open, warn};
use crate::interrupt::on_interrupt;
use crate::output::{message, result, shell_word, table};
use anyhow::{anyhow, bail};
use clap::{Args, FromArgMatches};
use label_data::Reading;
use label_env::Kind;
use label_sweep::{Array, Cell, Error, Grid, Request, State, Status, Sweep};
use label_train::Settings;
use std::num::NonZeroU32;
use std::path::PathBuf;
use std::slice;
use std::sync::atomic::{AtomicBool, Ordering};

/// Train every variant of a grid with every seed, here or on Slurm
#[derive(clap::Subcommand)]
pub enum Sweeps {
    Run(Run),
    Submit(Submit),
    Status(Show),
}

impl Sweeps {
    pub fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Run(command) => command.run(),
            Self::Submit(command) => command.run(),
            Self::Status(command) => command.run(),
        }
    }
}

#[derive(Args)]
struct GridFlags {
    /// A TOML file with `train`, `seeds`, `evaluate` and `[variants]`
    grid: PathBuf,
    /// Where the sweep's folder goes, which is named after the grid
    #[arg(long, value_name = "DIR", default_value = "runs")]
    out: PathBuf,
}

impl GridFlags {
    fn open(&self) -> anyhow::Result<Sweep> {
        let mut kinds = Kinds::default();
        let program = std::env::current_exe()?;
        Ok(Sweep::new(Grid::read(&self.grid)?, &self.out, &program, |flags| settings_of(flags, &mut kinds))?)
    }

    fn status_call(&self) -> String {
        let out =
            if self.out == *"runs" { String::new() } else { format!(" --out {}", shell_word(&self.out)) };
        format!("label-cli sweep status {}{out}", shell_word(&self.grid))
    }
}

/// What `train` makes of `flags`.
fn settings_of(flags: &[String], kinds: &mut Kinds) -> anyhow::Result<Settings> {
    let command =
        Train::augment_args(clap::Command::new("train")).no_binary_name(true).disable_help_flag(true);
    let matches = command.try_get_matches_from(flags).map_err(|error| {
        let text = error.to_string();
        anyhow!("{}", text.lines().next().unwrap_or_default().trim_start_matches("error: "))
    })?;
    let train = Train::from_arg_matches(&matches)?;
    let settings = train.apply(Settings::default())?;
    let config = settings.config();
    let found = config.datasets.iter().map(|source| kinds.of(source, &config.input));
    let found = found.collect::<anyhow::Result<Vec<_>>>()?;
    train.suit(settings, found)
}

/// The kinds of the datasets that were opened, so that each is read once for all cells.
#[derive(Default)]
struct Kinds(Vec<((String, Reading), Kind)>);

impl Kinds {
    fn of(&mut self, source: &str, reading: &Reading) -> anyhow::Result<Kind> {
        let key = (source.to_owned(), reading.clone());
        if let Some(&(_, kind)) = self.0.iter().find(|(known, _)| *known == key) {
            return Ok(kind);
        }
        let kind = open(source, reading)?.kind();
        self.0.push((key, kind));
        Ok(kind)
    }
}

/// Train the unfinished cells on this machine, one after another
#[derive(Args)]
#[command(after_help = "Example:\n  label-cli sweep run rates.toml")]
pub struct Run {
    #[command(flatten)]
    grid: GridFlags,
    /// Only this cell, as `sweep status` numbers them
    #[arg(long, value_name = "N")]
    cell: Option<usize>,
    /// Threads to use, unless the grid says [default: one per core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl Run {
    fn run(self) -> anyhow::Result<()> {
        let sweep = self.grid.open()?;
        let cells = self.chosen(sweep.cells())?;
        // An outdated cell is refused now, and not after hours of training.
        for status in sweep.status(cells)? {
            status.is_due()?;
        }
        static STOP: AtomicBool = AtomicBool::new(false);
        on_interrupt(|| STOP.store(true, Ordering::Relaxed))?;
        let mut failures = 0;
        for cell in cells {
            let status = || anyhow::Ok(sweep.status(slice::from_ref(cell))?.remove(0));
            if status()?.is_due()? {
                message(format_args!("{}: training in {}", title(cell), cell.folder.display()));
                sweep.train(cell, self.threads, &STOP)?;
            }
            let status = status()?;
            message(format!("{}: {}  {}", title(cell), status.state.name(), note(&status)).trim_end());
            if STOP.load(Ordering::Relaxed) || status.state == State::Stopped {
                return Err(Interrupted("stopped; the same command goes on".into()).into());
            }
            failures += usize::from(matches!(status.state, State::Failed { .. }));
        }
        if failures > 0 {
            bail!("{failures} of {} cells failed; see: {}", cells.len(), self.grid.status_call());
        }
        message(format_args!("see the table with: {}", self.grid.status_call()));
        Ok(())
    }

    fn chosen<'a>(&self, cells: &'a [Cell]) -> anyhow::Result<&'a [Cell]> {
        let Some(number) = self.cell else { return Ok(cells) };
        let wrong = || wrong_call(format!("--cell {number}: the cells run from 0 to {}", cells.len() - 1));
        cells.get(number).map(slice::from_ref).ok_or_else(wrong)
    }
}

/// Submit the cells that are neither finished nor queued, as Slurm job arrays
#[derive(Args)]
#[command(
    after_help = "Example:\n  label-cli sweep submit rates.toml --partition short --time 2:00:00 -- --qos=low"
)]
pub struct Submit {
    #[command(flatten)]
    grid: GridFlags,
    /// The partition [default: the cluster's]
    #[arg(long, value_name = "NAME")]
    partition: Option<String>,
    /// The account to charge
    #[arg(long, value_name = "NAME")]
    account: Option<String>,
    /// A cell's time limit, such as 90 (minutes) or 2:00:00; one that needs more saves and requeues itself
    #[arg(long, value_name = "TIME")]
    time: Option<String>,
    /// A cell's memory, such as 2G
    #[arg(long, value_name = "SIZE")]
    mem: Option<String>,
    /// A cell's cores; it trains with as many threads
    #[arg(long, value_name = "N")]
    cpus_per_task: Option<NonZeroU32>,
    /// How many of these cells may run at once
    #[arg(long, value_name = "N")]
    max_parallel: Option<NonZeroU32>,
    /// How long before its time limit a cell begins to save
    #[arg(long, value_name = "SECONDS", default_value_t = Request::default().margin, value_parser = clap::value_parser!(u16).range(1..))]
    margin: u16,
    /// Print the call of sbatch and its script, and submit nothing
    #[arg(long)]
    dry_run: bool,
    /// Any other flags for sbatch
    #[arg(last = true, value_name = "SBATCH FLAGS")]
    others: Vec<String>,
}

impl Submit {
    fn run(self) -> anyhow::Result<()> {
        let sweep = self.grid.open()?;
        let array = sweep.array(&self.request()).map_err(|error| match error {
            Error::ReservedFlag(_) => wrong_call(error),
            _ => error.into(),
        })?;
        let Some(array) = array else {
            message("nothing to submit: every cell is done, waiting or running");
            return Ok(());
        };
        if self.dry_run {
            let print =
                |part: &Array| result(format_args!("{}\n\n{}", part.command()?, part.script().trim_end()));
            return array.parts()?.iter().try_for_each(print);
        }
        let submitted = array.submit().map_err(|error| match error {
            Error::Missing(_) => anyhow!("{error}; without Slurm, use `label-cli sweep run`"),
            _ => error.into(),
        })?;
        warn(&submitted.remarks);
        let ids = Vec::from_iter([submitted.id].iter().chain(&submitted.further).map(u64::to_string));
        let jobs = if ids.len() > 1 { "jobs" } else { "job" };
        let [count, all] = [submitted.cells, sweep.cells().len()];
        result(format_args!("submitted {count} of {all} cells as {jobs} {}", ids.join(", ")))?;
        message(format_args!("follow them with: {}", self.grid.status_call()));
        Ok(())
    }

    fn request(&self) -> Request {
        let named = [
            ("partition", &self.partition),
            ("account", &self.account),
            ("time", &self.time),
            ("mem", &self.mem),
            ("cpus-per-task", &self.cpus_per_task.map(|count| count.to_string())),
        ];
        let named =
            named.into_iter().filter_map(|(name, value)| Some(format!("--{name}={}", value.as_ref()?)));
        let mut request = Request::default();
        request.flags = named.chain(self.others.clone()).collect();
        request.max_parallel = self.max_parallel;
        request.margin = self.margin;
        request
    }
}

/// Show how far each cell has come, and the table of the finished ones
#[derive(Args)]
#[command(after_help = "Example:\n  label-cli sweep status rates.toml")]
pub struct Show {
    #[command(flatten)]
    grid: GridFlags,
    /// Only the cells, without evaluating the finished ones
    #[arg(long)]
    no_table: bool,
    /// Print an object with `cells`, `table` and `baselines`
    #[arg(long)]
    json: bool,
}

impl Show {
    fn run(self) -> anyhow::Result<()> {
        let sweep = self.grid.open()?;
        let statuses = sweep.status(sweep.cells())?;
        if !self.json {
            result(cell_table(&statuses))?;
        }
        let table = (!self.no_table).then(|| sweep.table(&statuses)).transpose()?;
        table.iter().flat_map(|table| &table.remarks).for_each(message);
        // The figures matter more than their chart, as in a folder that cannot be written.
        match table.as_ref().map_or(Ok(None), |_| sweep.draw_curves()) {
            Ok(Some(path)) => {
                message(format_args!("drew the curves in {}, and as SVG beside it", path.display()))
            }
            drawn => warn(drawn.err().map(|error| error.to_string())),
        }
        if self.json {
            let (rows, baselines) = table.map(|table| (table.rows, table.baselines)).unzip();
            return result(format_args!(
                "{:#}",
                serde_json::json!({ "cells": statuses, "table": rows, "baselines": baselines })
            ));
        }
        let Some(table) = table else { return Ok(()) };
        if table.rows.is_empty() {
            message("there is no table, as the grid's `evaluate` names no dataset");
            return Ok(());
        }
        result(format_args!("\n{}", table.to_markdown()))?;
        if let Some(intervals) = table.intervals_to_markdown() {
            result(format_args!("\n95% intervals, over seeds and scenes:\n\n{intervals}"))?;
        }
        let left_out = statuses.iter().filter(|status| status.state != State::Done);
        let left_out: Vec<_> = left_out.map(|status| status.cell.number.to_string()).collect();
        if !left_out.is_empty() {
            result(format_args!("\ncells left out, as they are not done: {}", left_out.join(", ")))?;
        }
        Ok(())
    }
}

fn cell_table(statuses: &[Status]) -> String {
    let heading = ["cell", "variant", "seed", "state", "saved", "job", ""].map(String::from).to_vec();
    let row = |status: &Status| {
        vec![
            status.cell.number.to_string(),
            status.cell.variant.clone(),
            status.cell.seed.to_string(),
            status.state.name().into(),
            format!("{:>4}%", (status.share * 100.0).floor()),
            status.job.clone().unwrap_or_default(),
            note(status),
        ]
    };
    let columns = heading.len();
    table(&[heading].into_iter().chain(statuses.iter().map(row)).collect::<Vec<_>>(), columns)
}

fn title(cell: &Cell) -> String {
    format!("cell {} ({}, seed {})", cell.number, cell.variant, cell.seed)
}

/// What explains a cell's state.
fn note(status: &Status) -> String {
    match (&status.state, &status.log) {
        (State::Waiting { reason }, _) => reason.clone(),
        (State::Outdated { change }, _) => change.clone(),
        (State::Failed { error }, Some(log)) => format!("{}: {error}", log.display()),
        (State::Failed { error }, None) => error.clone(),
        _ => String::new(),
    }
}
