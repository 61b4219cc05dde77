use label_data::{Dataset, Framing, Setup};
use label_train::Trained;
use std::path::Path;

#[derive(clap::Args, Default)]
pub struct ViewFlag {
    /// The camera: standard, fit, or a TOML file [default: standard for the benchmarks, else fit]
    #[arg(long, value_name = "standard|fit|FILE")]
    view: Option<String>,
}

impl ViewFlag {
    /// What was asked for, if anything. `world` and the view's angles come from `base` unless a file has its own.
    pub fn over(&self, base: Setup) -> anyhow::Result<Option<(Setup, Framing)>> {
        Ok(match self.view.as_deref() {
            None => None,
            Some("fit") => Some((base, Framing::Fit)),
            Some("standard") => Some((Setup { world: base.world, ..Setup::default() }, Framing::Fixed)),
            Some(file) => Some((Setup::read(Path::new(file), &base.world)?, Framing::Fixed)),
        })
    }

    /// How to see `dataset`: as `trained` would, unless the flag says otherwise.
    pub fn setup(&self, dataset: &Dataset, trained: &Trained) -> anyhow::Result<Setup> {
        let (own, framing) = trained.setup(&dataset.name);
        let (given, framing) = self.over(own)?.unwrap_or((own, framing));
        Ok(dataset.setup(&given, framing))
    }
}
