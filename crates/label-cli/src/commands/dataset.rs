use crate::failure::wrong_call;
use crate::flags::{Call, Given, Input, Product, ReadingFlags};
use crate::inputs::{announce_download, open, warn};
use crate::output::{facts, result, table};
use label_data::{Dataset, Framing, PointSet, Reading, Setup, Source, Split, Store};
use label_vision::Video;
use std::path::Path;

/// List, fetch or describe datasets
#[derive(clap::Subcommand)]
pub enum Datasets {
    /// Show the named datasets, and where they are
    #[command(after_help = "Example:\n  label-cli dataset list")]
    List,
    /// Download a named dataset, unless it is here already, and print its path
    #[command(after_help = "Example:\n  label-cli dataset fetch nba")]
    Fetch {
        /// nba or stu
        name: String,
    },
    /// Say what was understood of a dataset, and warn of likely mistakes
    #[command(after_help = "Example:\n  label-cli dataset info match.csv --units ft")]
    Info {
        /// A name from `dataset list`, or a file
        #[arg(value_name = "NAME|PATH")]
        source: String,
        #[command(flatten)]
        reading: Box<ReadingFlags>,
    },
}

impl Datasets {
    pub fn run(self, given: &Given) -> anyhow::Result<()> {
        let store = Store::from_environment();
        match self {
            Self::List => {
                let named = [
                    ("court", "generated basketball players"),
                    ("crowd", "generated walkers"),
                    ("street", "generated boxes of walkers in a video"),
                    ("uav", "thirty generated aircraft on a map"),
                    ("compact", "generated points, 5 to 50 in a small frame"),
                    ("volume", "generated points, 100 to 600 in a large frame"),
                    ("nba", "NBA SportVU players, prepared by Chen et al."),
                    ("stu", "students of Lerner et al., prepared by Chen et al."),
                ];
                let place = |name| match store.named(name).map(|download| store.find(download)) {
                    None => "built in".into(),
                    Some(None) => "downloaded on first use".into(),
                    Some(Some(path)) => path.display().to_string(),
                };
                result(table(&named.map(|(name, content)| vec![name.into(), content.into(), place(name)]), 3))
            }
            Self::Info { source, reading } => {
                anyhow::ensure!(
                    !Path::new(&source).is_file() || !Video::is_one(source.as_ref()),
                    "{source} is footage, which `place` and `evaluate` take; name its track file here"
                );
                let opened = open(&source, &reading.over(Reading::default())?)?;
                warn(opened.warnings());
                Call { given, input: Input::of(&opened), product: Product::Description, methods: &[] }
                    .warn_of_idle(&*reading);
                result(match opened {
                    Source::Moving(dataset) => describe(&dataset.cut()),
                    Source::Still(sets) => describe_points(&sets),
                })
            }
            Self::Fetch { name } => {
                let download = store
                    .named(&name)
                    .ok_or_else(|| wrong_call(format!("`{name}` is no download; those are nba and stu")))?;
                announce_download(&name, &store);
                result(store.fetch(download)?.display())
            }
        }
    }
}

fn describe(dataset: &Dataset) -> String {
    let summary = dataset.summary();
    let [min, max] = dataset.extent().map(|corner| corner.as_dvec2() + dataset.origin);
    let [train, test] = [Split::Train, Split::Test].map(|split| dataset.split(split).len());
    let Setup { view, world } = dataset.setup(&Setup::default(), Framing::Auto);
    let eye = view.position.as_dvec3() + glam::dvec3(dataset.origin.x, 0.0, dataset.origin.y);
    let outlook = match dataset.frame {
        Some(frame) => ("frame", format!("{}x{}", frame.x, frame.y)),
        None => ("view", format!("from {eye:.1}, yaw {}; labels {:.2} m high", view.yaw, world.label_size.y)),
    };
    let unit = if dataset.frame.is_some() { "px" } else { "m" };
    let second = if dataset.frame.is_some() { 'y' } else { 'z' };
    let size = max - min;
    let usual = [
        ("kind", dataset.kind().to_string()),
        ("form", dataset.form.to_string()),
        (
            "scenes",
            format!(
                "{} ({train} to train on, {test} to test), {:.1} s in all",
                dataset.scenes.len(),
                summary.seconds
            ),
        ),
        (
            "objects",
            format!("{}; at most {:.1} at once in the average scene", summary.objects, summary.most_at_once),
        ),
        ("rate", format!("{} frames a second", dataset.scenes.first().map_or(0.0, |scene| scene.rate))),
        (
            "extent",
            format!(
                "{:.1} by {:.1} {unit}: x from {:.1} to {:.1}, {second} from {:.1} to {:.1}",
                size.x, size.y, min.x, max.x, min.y, max.y
            ),
        ),
        ("speed", format!("{:.2} {unit}/s on average, {:.1} at most", summary.mean_speed, summary.top_speed)),
        ("path", format!("{:.2} {unit} per object and scene", summary.mean_path)),
        outlook,
    ];
    facts(usual.into_iter().chain(columns(dataset.columns())))
}

/// The line about a table's columns, if it is one.
fn columns(account: &str) -> Option<(&'static str, String)> {
    (!account.is_empty()).then(|| ("columns", account.to_owned()))
}

fn describe_points(sets: &[PointSet]) -> String {
    let points = || {
        sets.iter()
            .flat_map(|set| set.chart.points.iter().zip(&set.identities))
            .filter(|(point, _)| point.anchor.is_finite())
    };
    let first = &sets[0];
    let labels = points().filter(|(_, identity)| !identity.text.is_empty()).count();
    let usual = [
        ("kind", "points".into()),
        ("instances", sets.len().to_string()),
        ("points", format!("{}, of which {labels} have a label", points().count())),
        ("frame", format!("{}x{}", first.chart.size.x, first.chart.size.y)),
        ("labels", if first.sized { "of the input's sizes" } else { "measured from their text" }.into()),
        (
            "priorities",
            if points().any(|(point, _)| point.priority != 0.0) { "given" } else { "none" }.into(),
        ),
    ];
    facts(usual.into_iter().chain(columns(first.columns())))
}
