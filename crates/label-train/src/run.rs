use crate::storage::{Checkpoint, Folder, Iteration, Record};
use crate::tasks::TrainingData;
use crate::{Config, Error, Metrics, Progress, Recipe, Settings, forecasting};
use label_data::Source;
use label_nets::Backend;
use ppo::{Curriculum, Distribution, Model, Trainer};
use std::ops::ControlFlow;
use std::path::Path;
use std::time::Instant;

/// What a run is carried out with. On one backend and machine, none of it changes the result.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Where the arithmetic runs.
    pub backend: Backend,
    /// How many threads; 0 for one per core.
    pub threads: usize,
}

/// A training run that is ready to go.
pub struct Run {
    pub(crate) recipe: Recipe,
    pub(crate) options: Options,
    data: TrainingData,
    folder: Folder,
    pub(crate) record: Record,
    pub(crate) resumed: Option<ppo::State>,
}

/// Who is told how a run goes.
pub(crate) struct Watcher<'a> {
    watch: &'a mut (dyn FnMut(&Progress) -> ControlFlow<()> + Send),
    warn: &'a mut (dyn FnMut(Error) + Send),
}

impl Recipe {
    /// A new run on what [`Config::open_datasets`] gave, in `folder`, which must not hold one unless `overwrite`.
    pub fn start(
        &self,
        datasets: Vec<Source>,
        folder: &Path,
        overwrite: bool,
        options: Options,
    ) -> Result<Run, Error> {
        self.check()?;
        options.backend.device()?;
        let data = TrainingData::new(&self.config, datasets)?;
        let folder = Folder::lock(folder)?;
        if folder.holds_a_run() && !overwrite {
            return Err(Error::Exists(folder.path));
        }
        let record = Record { fingerprint: data.fingerprint(), ..Record::default() };
        Ok(Run { recipe: self.clone(), options, data, folder, record, resumed: None })
    }

    /// Goes on with the run in `folder`. This must be its recipe, but for the number of steps and the paths of the
    /// same data.
    pub fn resume(&self, datasets: Vec<Source>, folder: &Path, options: Options) -> Result<Run, Error> {
        let fresh = self.start(datasets, folder, true, options)?;
        let Checkpoint { settings, record, state } = Checkpoint::in_folder(folder)?;
        let own = Config { datasets: self.config.datasets.clone(), ..settings.config().clone() };
        let other_data = (record.fingerprint != fresh.record.fingerprint)
            .then(|| format!("it was started on other data: {}", settings.config().datasets.join(", ")));
        match Settings::difference(&own, &self.config).or(other_data) {
            Some(cause) => Err(Error::Changed { folder: folder.into(), cause }),
            // It was stopped while its forecaster learned, which starts again.
            None if own.forecaster.is_some() && record.forecaster.is_none() => Ok(fresh),
            None => Ok(Run { record, resumed: Some(state), ..fresh }),
        }
    }
}

impl Run {
    /// [`Recipe::start`] with our own parts.
    pub fn start(
        config: Config,
        datasets: Vec<Source>,
        folder: &Path,
        overwrite: bool,
        options: Options,
    ) -> Result<Self, Error> {
        Recipe::new(config).start(datasets, folder, overwrite, options)
    }

    /// The settings that the run in `folder` was started with.
    pub fn settings_in(folder: &Path) -> Result<Settings, Error> {
        Ok(Checkpoint::in_folder(folder)?.settings)
    }

    /// [`Recipe::resume`] with our own parts.
    pub fn resume(
        config: Config,
        datasets: Vec<Source>,
        folder: &Path,
        options: Options,
    ) -> Result<Self, Error> {
        Recipe::new(config).resume(datasets, folder, options)
    }

    /// What will make its figures mislead, or make it slow.
    pub fn warnings(&self) -> Vec<String> {
        let small = self.data.too_small();
        let small = small
            .map(|name| format!("{name} has too few scenes to hold any out, so its figures will flatter"));
        let software = self.options.backend.adapter().filter(|adapter| adapter.is_software);
        let slow = software.map(|adapter| {
            format!("{} is no GPU but software; the backend `cpu` is far faster", adapter.name)
        });
        small.chain(slow).collect()
    }

    /// [`Run::train_and_warn`], for a caller who need not hear of logs that could not be written.
    pub fn train(self, watch: impl FnMut(&Progress) -> ControlFlow<()> + Send) -> Result<Progress, Error> {
        self.train_and_warn(watch, drop)
    }

    /// Trains to the end, or until `watch` breaks, and saves. `watch` is called while a forecaster learns, then
    /// before and after each iteration, and `warn` with each [`Error::Stale`].
    pub fn train_and_warn(
        self,
        mut watch: impl FnMut(&Progress) -> ControlFlow<()> + Send,
        mut warn: impl FnMut(Error) + Send,
    ) -> Result<Progress, Error> {
        let threads = rayon::ThreadPoolBuilder::new().num_threads(self.options.threads).build()?;
        let watcher = &mut Watcher { watch: &mut watch, warn: &mut warn };
        threads.install(|| self.recipe.network().train(self, watcher))
    }

    pub(crate) fn train_model<P: Distribution>(
        self,
        network: impl Model<P>,
        Watcher { watch, warn }: &mut Watcher,
    ) -> Result<Progress, Error> {
        let Self { mut recipe, options, data, mut folder, mut record, resumed } = self;
        let started = Instant::now();
        let earlier = record.seconds;
        let seconds = || earlier + started.elapsed().as_secs_f64();
        let device = options.backend.device()?;
        let mut progress = Progress { total: recipe.config.ppo.steps, ..Progress::default() };
        let mut is_stopped = false;
        if let Some(settings) = recipe.config.forecaster.filter(|_| record.forecaster.is_none()) {
            let watch = |steps| watch(&Progress { forecaster: Some([steps, settings.steps]), ..progress });
            record.forecaster =
                forecasting::train(&settings, &*data.task(&recipe)?, recipe.config.seed, &device, watch)?;
            is_stopped = record.forecaster.is_none();
        }
        recipe.forecaster = record.forecaster.clone();

        let config = &recipe.config;
        let task = data.task(&recipe)?;
        let curriculum = Curriculum { lessons: task.lessons(), last_from: config.curriculum.last_from };
        let mut trainer =
            Trainer::new(config.ppo, curriculum, network, &device, config.seed, || task.environment())?;
        let judge = |weights: &[f32], iteration: &Iteration| {
            Ok::<_, Error>(Metrics::new(iteration, &task.judge(recipe.learned(weights, iteration.steps)?)?))
        };
        progress.is_judged = resumed.is_none();
        if let Some(state) = resumed {
            trainer = trainer.resume(state)?;
        } else {
            let start = judge(trainer.weights(), &Iteration { seconds: seconds(), ..Iteration::default() })?;
            // Fine-tuning keeps the policy that it started from, unless it finds a better one.
            if config.start_from.is_empty() {
                record.history.push(start)
            } else {
                record.add(start, trainer.weights())
            }
            folder.clear()?;
        }
        if options.backend == Backend::Wgpu {
            trainer = trainer.resident();
        }
        let mut save = |record: &mut Record, state: ppo::State| {
            record.seconds = seconds();
            folder.save(config, record, &state).map(|warnings| warnings.into_iter().for_each(&mut *warn))
        };
        save(&mut record, trainer.state())?;

        let validations_due =
            |steps: u64| u128::from(steps) * u128::from(config.validations) / u128::from(config.ppo.steps);
        let first_step = trainer.steps();
        let loop_started = Instant::now();
        loop {
            let done = trainer.steps() - first_step;
            let rest = progress.total.saturating_sub(trainer.steps());
            progress.left = (done > 0).then(|| loop_started.elapsed().mul_f64(rest as f64 / done as f64));
            progress.steps = trainer.steps();
            progress.latest = record.history.last().copied();
            progress.best = record.best().copied();
            if is_stopped || watch(&progress).is_break() || trainer.is_done() {
                save(&mut record, trainer.state())?;
                return Ok(progress);
            }
            let report = trainer.iterate()?;
            let pause = Instant::now();
            let iteration = Iteration::new(trainer.steps(), seconds(), &report);
            if report.steps > 0 {
                record.log(iteration);
            }
            progress.is_judged = validations_due(trainer.steps()) > validations_due(progress.steps);
            if progress.is_judged {
                record.add(judge(trainer.weights(), &iteration)?, trainer.weights());
                save(&mut record, trainer.state())?;
            }
            let spent = [report.rollout_time, report.update_time, pause.elapsed()];
            progress.time.iter_mut().zip(spent).for_each(|(time, spent)| *time += spent);
        }
    }
}
