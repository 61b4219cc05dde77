use crate::failure::{Interrupted, wrong_call};
use crate::flags::{Call, Given, Input, Product, ReadingFlags, ViewFlag, effects};
use crate::inputs::{announce_download, warn};
use crate::interrupt::{on_end_of_input, on_interrupt};
use crate::output::{Bar, message, result, shell_word};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use indicatif::{HumanCount, ProgressBar, ProgressState, ProgressStyle};
use label_data::{Source, Store};
use label_env::Kind;
use label_nets::Backend;
use label_train::{Actor, Options, Progress, Run, Settings};
use std::fmt::Write;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

/// Train a policy
#[derive(clap::Args)]
#[command(after_help = "Example:\n  label-cli train --dataset nba --set ppo.rate=1e-3 --out runs/slower")]
pub struct Train {
    /// A name from `dataset list`, or a file; repeat it to train on several [default: the config's]
    #[arg(long, value_name = "NAME|PATH")]
    dataset: Vec<String>,
    /// default, guided, large, shipped, tracks, guided-tracks, points, paper-nba, paper-stu, paper-points or a TOML file
    #[arg(long, value_name = "NAME|FILE")]
    config: Option<String>,
    /// Set one key of the config
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// How many decisions of single labels to learn from, such as 1500000 or 1.5M
    #[arg(long, value_name = "N", value_parser = count)]
    steps: Option<i64>,
    /// Where all random numbers come from
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(i64).range(0..))]
    seed: Option<i64>,
    /// Threads to use; the result is the same [default: one per core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Where the arithmetic runs
    #[arg(long, default_value = "cpu", value_parser = PossibleValuesParser::new(["cpu", "ndarray", "wgpu"]).map(backend))]
    backend: Backend,
    /// The run's folder [default: runs/DATASET]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Go on with the run in that folder
    #[arg(long)]
    resume: bool,
    /// Replace the run in that folder
    #[arg(long, conflicts_with = "resume")]
    overwrite: bool,
    /// Save and stop when standard input ends, which is how a sweep stops its trainer
    #[arg(long, hide = true)]
    until_input_ends: bool,
    #[command(flatten)]
    view: ViewFlag,
    #[command(flatten)]
    reading: ReadingFlags,
}

effects!(Train with view, reading: |_, call| {
    dataset | config | steps | seed | threads | backend | out | resume | overwrite | until_input_ends => Always,
    set => WhenValue(|call, assignment| call.setting(assignment)),
});

fn backend(name: String) -> Backend {
    match name.as_str() {
        "ndarray" => Backend::Ndarray,
        "wgpu" => Backend::Wgpu,
        _ => Backend::Cpu,
    }
}

fn count(text: &str) -> Result<i64, String> {
    let number = text.replace('_', "").replace('k', "e3").replace('M', "e6").parse::<f64>().ok();
    let whole = number.filter(|number| number.fract() == 0.0 && *number >= 1.0);
    whole.map(|number| number as i64).ok_or("expected a whole number of at least 1".into())
}

impl Train {
    pub fn run(self, given: &Given) -> anyhow::Result<()> {
        let folder = self.folder()?;
        let base = if self.resume { Run::settings_in(&folder)? } else { Settings::default() };
        let settings = self.apply(base)?;
        let store = Store::from_environment();
        settings.config().datasets.iter().for_each(|source| announce_download(source, &store));
        let bar = Bar::new("reading");
        let datasets = settings.config().open_datasets(&store, &|share| bar.show(share))?;
        drop(bar);
        warn(datasets.iter().flat_map(Source::warnings));
        let settings = self.suit(settings, datasets.iter().map(Source::kind))?;
        warn(settings.warnings());
        let config = settings.config().clone();
        let input = Input::of_several(config.kind, &datasets);
        let method = if config.actor == Actor::Guided { "guided" } else { "rl" };
        Call { given, input, product: Product::Policy, methods: &[method] }.warn_of_idle(&self);
        let steps = config.ppo.steps;
        let options = Options { backend: self.backend, threads: self.threads.unwrap_or(0).into() };
        static STOP: AtomicBool = AtomicBool::new(false);
        let stop = || STOP.store(true, Ordering::Relaxed);
        on_interrupt(stop)?;
        if self.until_input_ends {
            on_end_of_input(stop);
        }
        let run = if self.resume {
            Run::resume(config, datasets, &folder, options)?
        } else {
            Run::start(config, datasets, &folder, self.overwrite, options)?
        };

        if let Some(adapter) = self.backend.adapter() {
            message(format_args!("training on {}", adapter.name));
        }
        warn(run.warnings());

        let mut display = Display::new(steps)?;
        let bar = display.bar.clone();
        let watch = |progress: &Progress| {
            display.show(progress);
            if STOP.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let end = run.train_and_warn(watch, |warning| bar.suspend(|| warn([warning.to_string()])));
        bar.finish_and_clear();
        let end = end?;
        let folder = shell_word(&folder);
        if end.steps < steps {
            let text = format!(
                "saved at {} steps; go on with: label-cli train --resume --out {folder}",
                HumanCount(end.steps)
            );
            return Err(Interrupted(text).into());
        }
        let [rollouts, updates, rest] = end.time.map(|time| time.as_secs_f64());
        message(format_args!(
            "{:.1} s: {rollouts:.1} in rollouts, {updates:.1} in updates, {rest:.1} validating and saving",
            rollouts + updates + rest
        ));
        if let Some(best) = end.best {
            result(format_args!(
                "best policy, at {} steps, on validation scenes: {best}",
                HumanCount(best.steps),
            ))?;
        }
        message(format_args!("judge it with: label-cli evaluate --checkpoint {folder}"));
        Ok(())
    }

    fn folder(&self) -> anyhow::Result<PathBuf> {
        if let Some(out) = &self.out {
            return Ok(out.clone());
        }
        let stem = |source: &String| {
            Path::new(source).file_stem().unwrap_or_default().to_string_lossy().into_owned()
        };
        let names: Vec<String> =
            self.apply(Settings::default())?.config().datasets.iter().map(stem).collect();
        Ok(Path::new("runs").join(names.join("+")))
    }

    /// `settings`, or else these flags over the built-in config of the kind that the datasets have.
    pub fn suit(
        &self,
        settings: Settings,
        kinds: impl IntoIterator<Item = Kind>,
    ) -> anyhow::Result<Settings> {
        let found = kinds.into_iter().find(|&kind| kind != Kind::World);
        let kind = self.reading.kind.or(found).unwrap_or_default();
        if kind == Kind::World || self.resume || settings.config().kind != Kind::World {
            return Ok(settings);
        }
        let sources = settings.config().datasets.clone();
        self.apply(Settings::default().with_source(&kind.to_string())?.with_part("datasets", sources)?)
    }

    pub fn apply(&self, mut settings: Settings) -> anyhow::Result<Settings> {
        if let Some(source) = &self.config {
            settings = settings.with_source(source)?;
        }
        settings = settings.with_assignments(&self.set).map_err(wrong_call)?;
        for (key, flag, value) in [("ppo.steps", "--steps", self.steps), ("seed", "--seed", self.seed)] {
            if let Some(value) = value {
                settings = settings.with_value(key, value, flag).map_err(wrong_call)?;
            }
        }
        if !self.dataset.is_empty() {
            settings =
                settings.with_value("datasets", self.dataset.clone(), "--dataset").map_err(wrong_call)?;
        }
        let input = self.reading.over(settings.config().input.clone())?;
        if let Some((setup, framing)) = self.view.over(settings.config().setup())? {
            settings = settings
                .with_part("view", setup.view)?
                .with_part("world", setup.world)?
                .with_part("framing", framing)?;
        }
        Ok(settings.with_part("input", input)?)
    }
}

/// A bar on a terminal; elsewhere a line for each validation.
struct Display {
    bar: ProgressBar,
    has_begun: bool,
}

impl Display {
    fn new(steps: u64) -> anyhow::Result<Self> {
        let speed = |state: &ProgressState, out: &mut dyn Write| {
            write!(out, "{}", HumanCount(state.per_sec() as u64)).unwrap_or(())
        };
        let style = ProgressStyle::with_template(
            "{wide_bar} {human_pos} of {human_len}  {speed} steps/s  {eta} left\n{msg}",
        )?
        .with_key("speed", speed);
        Ok(Self { bar: ProgressBar::new(steps).with_style(style), has_begun: false })
    }

    fn show(&mut self, progress: &Progress) {
        if let Some([taken, _]) = progress.forecaster {
            self.bar.set_message(progress.to_string());
            if self.bar.is_hidden() && taken.is_multiple_of(4000) {
                message(format_args!("{progress}"));
            }
            return;
        }
        self.bar.set_position(progress.steps);
        if !std::mem::replace(&mut self.has_begun, true) {
            // Steps taken before a resume are not this sitting's speed.
            self.bar.reset_eta();
        } else if !progress.is_judged {
            return;
        }
        if self.bar.is_hidden() {
            message(format_args!("{progress}"));
        } else if let Some(latest) = progress.latest {
            self.bar.set_message(format!("validation: {latest}"));
        }
    }
}
