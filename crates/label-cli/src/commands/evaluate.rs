use super::place::write_points;
use crate::failure::wrong_call;
use crate::flags::{
    self, Call, Given, Input, MethodFlags, PixelFlags, PointFlags, Product, ReadingFlags, VideoFlags,
    ViewerFlags, check_method, effects, is_late_for, method_names, need, runner, size,
};
use crate::inputs::{check_font, read, warn};
use crate::output::{Bar, keep_input, result};
use crate::report::as_table;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use label_data::{BoxTrace, Dataset, PointSet, RecordsFormat, Source, Split};
use label_env::{Kind, Vec2};
use label_eval::{Report, Subject, measure_points, measure_scenes};
use label_place::{DelayedTrackPlacer, Method, PointMethod, TrackPlacer, Tuning};
use label_train::Trained;
use label_view::{Font, label_size_for_text};
use label_vision::{Footage, LabelStyle};
use std::path::{Path, PathBuf};

/// Compare methods on a dataset
#[derive(clap::Args)]
#[command(after_help = "Example:\n  label-cli evaluate --dataset nba --method none,plan,guided")]
pub struct Evaluate {
    /// The methods, with commas between [default: all]
    #[arg(long, value_name = "M[,M...]", value_delimiter = ',', value_parser = method_names())]
    method: Vec<String>,
    /// A name from `dataset list`, a file or a video [default: the checkpoint's own, else court]
    #[arg(long, value_name = "NAME|PATH")]
    dataset: Option<String>,
    /// Which scenes [default: test; all for a file that the policy was not trained on]
    #[arg(long, value_parser = splits())]
    split: Option<Split>,
    #[command(flatten)]
    view: ViewerFlags,
    /// A run's folder, a .safetensors file, or a policy inside such as guided; repeat it to compare several in the
    /// first one's world [default: the shipped policy]
    #[arg(long, value_name = "NAME|PATH")]
    checkpoint: Vec<PathBuf>,
    /// One size for all labels, in metres or pixels [default: the input's, else 0.9x0.5 or 102x34]
    #[arg(long, value_name = "WxH", value_parser = size)]
    label_size: Option<Vec2>,
    #[command(flatten)]
    tuning: MethodFlags,
    /// Also give each scene's figures; for points, each size's
    #[arg(long)]
    by_scene: bool,
    /// Write one method's placements
    #[arg(long, value_name = "FILE.csv")]
    trace: Option<PathBuf>,
    /// Print an array with one object per method
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: ReadingFlags,
    #[command(flatten)]
    video: VideoFlags,
    #[command(flatten)]
    pixels: PixelFlags,
    #[command(flatten)]
    points: PointFlags,
}

effects!(Evaluate with view, tuning, reading, video, pixels, points: |_, call| {
    method | dataset | label_size | trace | json => Always,
    checkpoint => OfCheckpoint,
    split => WhenValue(|call, part| {
        let is_whole = call.input.is_video || call.input.kind == Kind::Points;
        need(part == "all" || !is_whole, "videos and still points are measured whole")
    }),
    by_scene => When(need(!call.input.is_video, "a video is one scene")),
});

fn splits() -> impl TypedValueParser<Value = Split> {
    PossibleValuesParser::new(Split::ALL.map(Split::name))
        .try_map(|name| Split::named(&name).ok_or("unknown"))
}

/// A method to measure, and the name of its policy if it is a learned one.
struct Entry<M> {
    method: M,
    policy: Option<String>,
}

impl<M> Entry<M> {
    fn signed(&self, mut report: Report) -> Report {
        report.policy = self.policy.clone();
        report
    }
}

impl Evaluate {
    pub fn run(self, given: &Given) -> anyhow::Result<()> {
        if self.trace.is_some() && (self.method.len() != 1 || self.checkpoint.len() > 1) {
            return Err(wrong_call(
                "--trace holds one method's placements; choose it with --method, and name at most one checkpoint",
            ));
        }
        let policies = self.policies()?;
        let source = self.source(&policies[0])?;
        let check_flags = |input: Input| {
            let methods = &self.names(&Tuning::new(input.kind));
            let input = input.sized_by(self.label_size);
            Call { given, input, product: Product::Figures, methods }.warn_of_idle(&self);
        };
        let (split, reports) = if let Some(footage) = self.video.open(source, &self.reading, None)? {
            check_flags(Input::of_video(&footage));
            ("all".into(), self.on_video(&footage, &policies)?)
        } else {
            let opened = read(source, &self.reading, &policies[0])?;
            check_flags(Input::of(&opened).seen_by(&self.view));
            match opened {
                Source::Moving(dataset) => self.on_dataset(*dataset, &policies)?,
                Source::Still(sets) => {
                    (format!("all ({} instances)", sets.len()), self.on_points(sets, &policies)?)
                }
            }
        };
        if self.json {
            return result(serde_json::to_string_pretty(&reports)?);
        }
        let names = policies.iter().map(Trained::name).collect::<Vec<_>>().join(", ");
        let table = as_table(&reports, policies.len() > 1);
        result(format_args!("dataset {source}, split {split}, policy {names}\n\n{table}"))
    }

    /// At least one.
    fn policies(&self) -> Result<Vec<Trained>, label_train::Error> {
        if self.checkpoint.is_empty() {
            return Ok(vec![Trained::open(None)?]);
        }
        self.checkpoint.iter().map(|path| Trained::open(Some(path))).collect()
    }

    fn source<'a>(&'a self, trained: &'a Trained) -> anyhow::Result<&'a str> {
        let source = self.dataset.as_deref().unwrap_or(trained.default_dataset());
        let path = Path::new(source);
        if self.dataset.is_none() && path.extension().is_some() && !path.exists() {
            anyhow::bail!(
                "{} was trained on {source}, which is not here; name it with --dataset",
                trained.name()
            );
        }
        if let Some(trace) = &self.trace {
            for input in [source].into_iter().chain(self.video.tracks.as_deref()) {
                keep_input(input, trace)?;
            }
        }
        Ok(source)
    }

    /// The methods that were asked for, or all.
    fn names<'a>(&'a self, tuning: &Tuning) -> Vec<&'a str> {
        if self.method.is_empty() { tuning.names() } else { self.method.iter().map(String::as_str).collect() }
    }

    /// Each of those, as `make` builds it; a learned one once for each policy that it runs.
    fn entries<M>(
        &self,
        tuning: &Tuning,
        policies: &[Trained],
        make: impl Fn(&str, &Trained) -> anyhow::Result<M>,
        is_learned: fn(&M) -> bool,
    ) -> anyhow::Result<Vec<Entry<M>>> {
        let names = self.names(tuning);
        let shipped = Trained::open(None)?;
        let mut entries = Vec::new();
        for &name in &names {
            let is_run =
                |trained: &&Trained| trained.policy().is_some_and(|policy| runner(policy, &names) == name);
            let mut own: Vec<&Trained> = policies.iter().filter(is_run).collect();
            if own.is_empty() {
                own.push(&shipped);
            }
            for trained in own {
                let method = make(name, trained)?;
                let policy = is_learned(&method).then(|| trained.name().into());
                entries.push(Entry { method, policy });
            }
        }
        Ok(entries)
    }

    fn methods(&self, tuning: &Tuning, policies: &[Trained]) -> anyhow::Result<Vec<Entry<Method>>> {
        let names = self.names(tuning);
        let make = |name: &str, trained: &Trained| flags::method(name, &names, tuning, trained);
        self.entries(tuning, policies, make, |method| method.policy().is_some())
    }

    fn on_points(&self, sets: Vec<PointSet>, policies: &[Trained]) -> anyhow::Result<Vec<Report>> {
        let tuning = self.tuning.tuning(Kind::Points)?;
        let font = Font::default();
        let jobs = self.points.prepare(sets, tuning.points, self.label_size, &self.pixels, &font)?;
        let charts: Vec<_> = jobs.iter().map(|job| (&job.set.chart, job.config)).collect();
        let is_learned = |method: &PointMethod| matches!(method, PointMethod::Rl(_));
        let mut reports = Vec::new();
        let make = |name: &str, trained: &Trained| flags::point_method(name, &tuning, trained);
        for entry in self.entries(&tuning, policies, make, is_learned)? {
            if let Some(path) = &self.trace {
                let [job] = &jobs[..] else {
                    return Err(wrong_call("--trace holds one instance's labels; name one file"));
                };
                write_points(job, &entry.method, path, &font)?;
            }
            reports.push(entry.signed(measure_points(&charts, &entry.method, self.by_scene)?));
        }
        Ok(reports)
    }

    /// Returns the split in words too.
    fn on_dataset(
        &self,
        mut dataset: Dataset,
        policies: &[Trained],
    ) -> anyhow::Result<(String, Vec<Report>)> {
        let setup = self.view.setup(&dataset, &policies[0])?;
        let tuning = self.tuning.tuning_seen_by(dataset.kind(), &self.view)?;
        let viewer =
            self.view.viewer(&mut dataset, &setup, tuning.tracks).with_obstacles(self.pixels.obstacles());
        let held_out =
            dataset.has_published_split() || policies.iter().any(|trained| trained.knows(&dataset.name));
        let split = self.split.unwrap_or(if held_out { Split::Test } else { Split::All });
        // A world's figures are per scene. Those of tracks are not, so a sequence can stay whole.
        let stays_whole = dataset.kind() == Kind::Tracks && split == Split::All && !self.by_scene;
        let mut dataset = if stays_whole { dataset } else { dataset.cut() };
        match (self.label_size, self.pixels.font_size.filter(|_| viewer.screen().is_some())) {
            (Some(size), _) => dataset.set_label_size(size),
            (None, Some(size)) => Font::default().size_labels(&mut dataset, label_size_for_text(size)),
            (None, None) => dataset.size_labels(|_| None),
        }
        let scenes = dataset.split(split);
        let mut reports = Vec::new();
        for entry in self.methods(&tuning, policies)? {
            if self.method.is_empty() && is_late_for(&viewer, &entry.method) {
                continue;
            }
            check_method(&viewer, &entry.method)?;
            if let Some(path) = &self.trace {
                dataset.trace(&scenes, &viewer, &entry.method, path, RecordsFormat::Csv)?;
            }
            reports.push(entry.signed(measure_scenes(&scenes, &viewer, &entry.method, self.by_scene)?));
        }
        Ok((format!("{} ({} scenes)", split.name(), scenes.len()), reports))
    }

    fn on_video(&self, footage: &Footage, policies: &[Trained]) -> anyhow::Result<Vec<Report>> {
        let tuning = self.tuning.tuning(Kind::Tracks)?;
        let entries = self.methods(&tuning, policies)?;
        let placers =
            entries.iter().map(|entry| DelayedTrackPlacer::new(entry.method.clone(), tuning.tracks));
        let mut placers = placers.collect::<Result<Vec<_>, _>>()?;
        for placer in &mut placers {
            placer.set_obstacles(&self.pixels.obstacles());
        }
        let trace = self.trace.as_ref().map(|path| BoxTrace::create(path, RecordsFormat::Csv)).transpose()?;
        let usual_size = self.pixels.font_size.is_none().then_some(TrackPlacer::USUAL_LABEL);
        let mut style = LabelStyle::new(Font::default(), self.label_size.or(usual_size));
        style.font_size = self.pixels.font_size;
        check_font(&style.font, footage.texts());
        let bar = Bar::new("placing");
        let evaluation = footage.measure(&mut placers, &style, trace, move |share| bar.show(share))?;
        warn(&evaluation.warnings);
        let mut reports = Vec::new();
        for (entry, measured) in entries.iter().zip(evaluation.measurements) {
            let mut figures = measured.figures.named();
            figures.push(("los", measured.los, 3));
            let report = Report::new(Subject::Method, entry.method.name(), figures);
            reports.push(entry.signed(report.timed(measured.placing, measured.frames)));
        }
        Ok(reports)
    }
}
