//! `label-cli`: each command parses and checks its flags, calls the libraries, and prints.

// Some helpers serve only the commands that train.
#![cfg_attr(not(feature = "train"), allow(dead_code))]

mod commands;
mod failure;
mod flags;
mod inputs;
mod interrupt;
mod output;

use clap::{CommandFactory, FromArgMatches, Parser};
#[cfg(feature = "train")]
use commands::{checkpoint, sweep, train};
use commands::{dataset, demo, evaluate, place, value_map};
use flags::Given;
use std::process::ExitCode;

// Burn allocates every tensor afresh, and the system's allocator hands large ones back to the kernel.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Keeps labels readable and calm on things that move, and on maps and plots.
#[derive(Parser)]
#[command(version, max_term_width = 100)]
enum Command {
    Demo(demo::Demo),
    Place(place::Place),
    #[cfg(feature = "train")]
    Train(train::Train),
    #[cfg(feature = "train")]
    #[command(subcommand)]
    Sweep(sweep::Sweeps),
    Evaluate(evaluate::Evaluate),
    ValueMap(value_map::ValueMap),
    #[cfg(feature = "train")]
    #[command(subcommand)]
    Checkpoint(checkpoint::Checkpoint),
    #[command(subcommand)]
    Dataset(dataset::Datasets),
    /// Print a script that completes commands and flags in your shell
    #[command(
        after_help = "Example:\n  label-cli completions bash > ~/.local/share/bash-completion/completions/label-cli"
    )]
    Completions {
        shell: clap_complete::Shell,
    },
    #[cfg(not(feature = "train"))]
    #[command(name = "train", aliases = ["checkpoint", "sweep"], hide = true, disable_help_flag = true)]
    NotBuilt {
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        _words: Vec<String>,
    },
}

impl Command {
    /// Whether it reads files of runs that it may then replace, and so guards them itself.
    fn keeps_runs(&self) -> bool {
        match self {
            #[cfg(feature = "train")]
            Self::Train(_) | Self::Sweep(_) | Self::Checkpoint(_) => true,
            _ => false,
        }
    }
}

fn main() -> ExitCode {
    let matches = Command::command().get_matches();
    let command = Command::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let given = Given::new(&Command::command(), &matches);
    if !command.keeps_runs() {
        label_data::protect_inputs();
    }
    failure::exit_code(match command {
        Command::Demo(command) => command.run(),
        Command::Place(command) => command.run(&given),
        Command::ValueMap(command) => command.run(&given),
        #[cfg(feature = "train")]
        Command::Train(command) => command.run(&given),
        #[cfg(feature = "train")]
        Command::Sweep(command) => command.run(),
        Command::Evaluate(command) => command.run(&given),
        #[cfg(feature = "train")]
        Command::Checkpoint(command) => command.run(),
        Command::Dataset(command) => command.run(&given),
        #[cfg(not(feature = "train"))]
        Command::NotBuilt { .. } => Err(anyhow::anyhow!(
            "this build only places labels; for `train`, `sweep` and `checkpoint`, install it without --no-default-features"
        )),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "label-cli", &mut script);
            output::result(String::from_utf8_lossy(&script))
        }
    })
}
