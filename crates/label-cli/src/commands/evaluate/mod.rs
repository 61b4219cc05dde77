mod entries;
mod table;

use super::place::write_points;
use crate::failure::wrong_call;
use crate::flags::{
    self, Call, Given, Input, MethodFlags, PixelFlags, PointFlags, Product, ReadingFlags, RoughFlags,
    VideoFlags, ViewerFlags, check_method, effects, is_late_for, method_names, need, size,
};
use crate::inputs::{check_font, read, warn};
use crate::output::{Bar, message, result};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use entries::is_onnx;
use label_data::{BoxTrace, Dataset, PointSet, RecordsFormat, Source, Split};
use label_env::{Kind, Vec2};
use label_eval::{FEWEST_SCENES, Report, Subject, measure_points, measure_scenes};
use label_place::{DelayedTrackPlacer, PointMethod, TrackPlacer, Tuning};
use label_train::Trained;
use label_view::{Font, label_size_for_text};
use label_vision::{Footage, LabelStyle};
use std::path::{Path, PathBuf};

/// Fewer scenes than this seldom tell good methods apart.
const FEW_SCENES: usize = 20;

/// Compare methods on a dataset
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  label-cli evaluate --dataset nba --method none,plan,guided --baseline search --noise 0.03"
)]
pub struct Evaluate {
    /// The methods, with commas between [default: all]
    #[arg(long, value_name = "M[,M...]", value_delimiter = ',', value_parser = method_names())]
    method: Vec<String>,
    /// Compare each row with this method, scene by scene
    #[arg(long, value_name = "METHOD", value_parser = method_names())]
    baseline: Option<String>,
    /// A name from `dataset list`, a file or a video [default: the checkpoint's own, else court]
    #[arg(long, value_name = "NAME|PATH")]
    dataset: Option<String>,
    /// Which scenes [default: test; all for a file that the policy was not trained on]
    #[arg(long, value_parser = splits())]
    split: Option<Split>,
    #[command(flatten)]
    view: ViewerFlags,
    /// A run's folder, a .safetensors or .onnx file, or a policy inside such as guided; repeat it to compare
    /// several in the first one's world [default: the shipped policy]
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
    #[command(flatten)]
    rough: RoughFlags,
}

effects!(Evaluate with view, tuning, reading, video, pixels, points, rough: |_, call| {
    method | baseline | dataset | label_size | trace | json => Always,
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

impl Evaluate {
    pub fn run(self, given: &Given) -> anyhow::Result<()> {
        let has_other_baseline =
            self.baseline.as_ref().is_some_and(|baseline| !self.method.contains(baseline));
        if self.trace.is_some() && (self.method.len() != 1 || self.checkpoint.len() > 1 || has_other_baseline)
        {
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
        let (split, mut reports) = if let Some(footage) = self.video.open(source, &self.reading, None)? {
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
        self.compare(&mut reports);
        if self.json {
            return result(serde_json::to_string_pretty(&reports)?);
        }
        let names = Vec::from_iter(self.checkpoint.iter().map(|path| path.display().to_string()));
        let is_several = names.len() > 1;
        let names = if names.is_empty() { policies[0].name().into() } else { names.join(", ") };
        let table = table::figures(&reports, is_several);
        result(format_args!("dataset {source}, split {split}, policy {names}\n\n{table}"))?;
        self.baseline
            .iter()
            .try_for_each(|baseline| result(table::comparisons(&reports, baseline, is_several)))
    }

    /// Compares each report with the baseline's, and says what too few scenes cannot show.
    fn compare(&self, reports: &mut [Report]) {
        if let Some(baseline) =
            reports.iter().find(|report| Some(&report.name) == self.baseline.as_ref()).cloned()
        {
            reports.iter_mut().for_each(|report| report.compare(&baseline));
        }
        let scenes = reports.first().map_or(0, Report::scenes).max(1);
        if self.json || self.baseline.is_some() {
            let few = format!("intervals need at least {FEWEST_SCENES} scenes, not {scenes}");
            warn((scenes < FEWEST_SCENES).then_some(few));
        } else if (FEWEST_SCENES..FEW_SCENES).contains(&scenes) && reports.len() > 1 {
            message(format_args!(
                "note: {scenes} scenes seldom tell close methods apart; --baseline METHOD shows whether they do"
            ));
        }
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
        Ok(source)
    }

    fn on_points(&self, sets: Vec<PointSet>, policies: &[Trained]) -> anyhow::Result<Vec<Report>> {
        if let Some(path) = self.checkpoint.iter().find(|path| is_onnx(path)) {
            return Err(wrong_call(format!("{}: an ONNX policy is for labels that move", path.display())));
        }
        let tuning = self.tuning.tuning_of_points(&self.points)?;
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
            reports.push(entry.signed(measure_points(&charts, &entry.method, self.by_scene)?)?);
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
        self.rough.apply(&mut dataset)?;
        let scenes = dataset.split(split);
        let mut reports = Vec::new();
        for entry in self.methods(&tuning, policies)? {
            if self.method.is_empty()
                && self.baseline.as_deref() != Some(entry.method.name())
                && is_late_for(&viewer, &entry.method)
            {
                continue;
            }
            check_method(&viewer, &entry.method)?;
            if let Some(path) = &self.trace {
                dataset.trace(&scenes, &viewer, &entry.method, path, RecordsFormat::Csv)?;
            }
            reports.push(entry.signed(measure_scenes(&scenes, &viewer, &entry.method, self.by_scene)?)?);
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
            reports.push(entry.signed(report.timed(measured.placing, measured.frames))?);
        }
        Ok(reports)
    }
}
