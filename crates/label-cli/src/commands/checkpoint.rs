use crate::failure::wrong_call;
use crate::flags::kinds;
use crate::output::{extension, facts, message, result};
use indicatif::HumanCount;
use label_env::Search;
use label_place::{Kind, Policy};
use label_train::{Actor, Settings, Stored};
use std::path::{Path, PathBuf};

/// Export or describe a policy
#[derive(clap::Subcommand)]
pub enum Checkpoint {
    /// Write a policy as ONNX, or as safetensors that --checkpoint loads again
    #[command(after_help = "Example:\n  label-cli checkpoint export runs/nba -o policy.onnx")]
    Export {
        /// A run's folder, a .safetensors file, or a policy inside such as guided [default: the shipped policy]
        path: Option<PathBuf>,
        /// FILE.onnx or FILE.safetensors
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
        /// Which shipped policy, if no path is given
        #[arg(long, default_value = "world", value_parser = kinds())]
        kind: Kind,
    },
    /// Say what a file is and how it was trained
    #[command(after_help = "Example:\n  label-cli checkpoint info runs/nba")]
    Info {
        /// A run's folder, a .safetensors file, or a policy inside such as guided [default: the shipped policy]
        path: Option<PathBuf>,
        /// Print only its whole config, as TOML
        #[arg(long)]
        config: bool,
        /// Which shipped policy, if no path is given
        #[arg(long, default_value = "world", value_parser = kinds())]
        kind: Kind,
    },
}

impl Checkpoint {
    pub fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Export { path, output, kind } => {
                let encode = match extension(&output).as_str() {
                    "onnx" => label_nets::to_onnx,
                    "safetensors" => Policy::to_bytes,
                    _ => {
                        return Err(wrong_call(format!(
                            "{}: the output must end in .onnx or .safetensors",
                            output.display()
                        )));
                    }
                };
                if Stored::open(&output).is_ok_and(|stored| stored.progress.is_some()) {
                    anyhow::bail!(
                        "{} is a run's checkpoint, which an export would destroy; choose another name",
                        output.display()
                    );
                }
                // Only now, as an earlier export may be replaced.
                label_data::protect_inputs();
                let policy = policy(path.as_deref(), kind)?;
                label_data::write_bytes(&output, encode(&policy))?;
                let source = path.map_or("the shipped policy".into(), |path| path.display().to_string());
                message(format_args!("wrote {} from {source}", output.display()));
                Ok(())
            }
            Self::Info { path, config: true, kind } => {
                result(policy(path.as_deref(), kind)?.provenance().config.trim_end())
            }
            Self::Info { path, config: false, kind } => {
                result(describe(path.as_deref().map(Stored::open).transpose()?, kind))
            }
        }
    }
}

/// The policy at `path`, or else the shipped one for `kind`.
fn policy(path: Option<&Path>, kind: Kind) -> anyhow::Result<Policy> {
    Ok(match path {
        Some(path) => Stored::open(path)?.policy,
        None => Policy::shipped(kind),
    })
}

fn describe(stored: Option<Stored>, shipped: Kind) -> String {
    let policy = stored.as_ref().map_or_else(|| Policy::shipped(shipped), |stored| stored.policy.clone());
    let trained = policy.provenance();
    let network = policy.architecture();
    let row = policy.row_shape();
    let kind = match stored.as_ref().map(|stored| stored.progress) {
        None => "the shipped policy".into(),
        Some(None) => "a policy".into(),
        Some(Some((done, all))) => {
            format!("a run's checkpoint, at {} of {} steps", HumanCount(done), HumanCount(all))
        }
    };
    let weights: usize = policy.tensors().map(|(_, _, values)| values.len()).sum();
    let features = format!("{:?}", policy.observation().features).to_lowercase();
    let mut lines = Vec::from_iter(stored.as_ref().map(|stored| ("file", stored.path.display().to_string())));
    lines.extend([
        ("kind", kind),
        ("places", policy.kind().to_string()),
        ("actor", Actor::of(&policy).to_string()),
        ("format", format!("version {}", stored.as_ref().map_or(policy.version(), |stored| stored.version))),
        ("datasets", trained.datasets.join(", ")),
        ("trained", format!("{} steps, seed {}", HumanCount(trained.steps), trained.seed)),
        (
            "observation",
            format!("{features}: {} numbers of its own, {} tokens of {}", row.own, row.tokens, row.token),
        ),
        (
            "network",
            format!(
                "{} weights; widths {}, {} and {}",
                HumanCount(weights as u64),
                network.own_width,
                network.token_width,
                network.head_width
            ),
        ),
        ("decides", format!("every {} s", policy.control().interval)),
    ]);
    if let Some(forecaster) = policy.forecaster() {
        let (weights, shape) = (HumanCount(forecaster.weights().len() as u64), forecaster.shape());
        lines.push((
            "forecaster",
            format!("{weights} weights; width {}, caution {}", shape.width, shape.caution),
        ));
    }
    lines.extend(policy.search().into_iter().flat_map(search_facts));
    let config = Settings::default().with_text(&trained.config, "its config");
    let start = config.map(|settings| settings.config().start_from.clone()).unwrap_or_default();
    if !start.is_empty() {
        lines.push(("started from", format!("{start}, whose steps are not counted above")));
    }
    lines.extend(stored.and_then(|stored| stored.best).map(|best| ("validation", best.to_string())));
    facts(lines)
}

/// Its settings, a few to a line.
fn search_facts(search: &Search) -> Vec<(&'static str, String)> {
    let json = serde_json::to_string(search).unwrap_or_default();
    let text = json.replace(['{', '}', '"'], "").replace(':', "=");
    let settings: Vec<&str> = text.split(',').collect();
    let names = std::iter::once("search").chain(std::iter::repeat(""));
    names.zip(settings.chunks(5).map(|line| line.join(" "))).collect()
}
