use super::{effects, need, size};
use crate::failure::wrong_call;
use crate::inputs::warn;
use crate::output::message;
use label_data::{Dataset, Framing, Setup};
use label_place::{Kind, Method, TracksConfig, Vec2, Viewer};
use label_train::Trained;
use std::path::Path;

#[derive(clap::Args, Default)]
pub struct ViewFlag {
    /// The camera: standard, fit, busiest (a fit of the most crowded part), or a TOML file [default: standard for the benchmarks, else fit]
    #[arg(long, value_name = "standard|fit|busiest|FILE")]
    view: Option<String>,
}

effects!(ViewFlag: |_, call| {
    view => if call.input.is_tagged { Always } else { When(call.world()) },
});

impl ViewFlag {
    /// What was asked for, if anything. `world` and the view's angles come from `base` unless a file has its own.
    pub fn over(&self, base: Setup) -> anyhow::Result<Option<(Setup, Framing)>> {
        Ok(match self.view.as_deref() {
            None => None,
            Some("fit") => Some((base, Framing::Fit)),
            Some("busiest") if self.is_busiest() => {
                return Err(wrong_call(
                    "--view busiest is for `place`, `evaluate` and `value-map`; train with --view fit",
                ));
            }
            Some("standard") => Some((Setup { world: base.world, ..Setup::default() }, Framing::Fixed)),
            Some(file) => Some((Setup::read(Path::new(file), &base.world)?, Framing::Fixed)),
        })
    }

    /// How to see `dataset`: as `trained` would, unless the flag says otherwise.
    pub fn setup(&self, dataset: &Dataset, trained: &Trained) -> anyhow::Result<Setup> {
        self.setup_of_shape(dataset, trained, None)
    }

    fn setup_of_shape(
        &self,
        dataset: &Dataset,
        trained: &Trained,
        aspect: Option<f32>,
    ) -> anyhow::Result<Setup> {
        let own = trained.setup(&dataset.name);
        let asked = if self.is_busiest() { None } else { self.over(own.0)? };
        let (mut given, framing) = asked.unwrap_or(own);
        given.view.aspect = aspect.unwrap_or(given.view.aspect);
        if self.is_busiest() {
            return Ok(dataset.busiest_setup(&given));
        }
        let setup = dataset.setup(&given, framing);
        if setup == dataset.setup(&given, Framing::Fit) && dataset.is_too_crowded_to_fit() {
            warn(["in a view of all the ground, labels are too large for the crowd; give --view busiest"]);
        }
        Ok(setup)
    }

    /// A file of that name goes first, as it always did.
    fn is_busiest(&self) -> bool {
        self.view.as_deref() == Some("busiest") && !Path::new("busiest").is_file()
    }
}

/// `--view` and `--tags`, which together say how a dataset is seen.
#[derive(clap::Args)]
pub struct ViewerFlags {
    #[command(flatten)]
    view: ViewFlag,
    /// Give a world tags of a fixed size in pixels, on a screen of this size [a tag's default: 110x26]
    #[arg(long, value_name = "WxH", value_parser = screen)]
    tags: Option<Vec2>,
}

effects!(ViewerFlags with view: |_, call| {
    tags => When(need(call.input.is_tagged, "it is for a world, and these labels are in pixels already")),
});

impl ViewerFlags {
    /// The screen's size, if input of `kind` gets tags.
    pub fn tags(&self, kind: Kind) -> Option<Vec2> {
        self.tags.filter(|_| kind == Kind::World)
    }

    /// The kind of the methods for input of `kind`.
    pub fn method_kind(&self, kind: Kind) -> Kind {
        if self.tags(kind).is_some() { Kind::Tracks } else { kind }
    }

    /// As [`ViewFlag::setup`], with the shape of the tags' screen.
    pub fn setup(&self, dataset: &Dataset, trained: &Trained) -> anyhow::Result<Setup> {
        let aspect = self.tags(dataset.kind()).map(|screen| screen.x / screen.y);
        self.view.setup_of_shape(dataset, trained, aspect)
    }

    /// How `dataset` is seen. For tags it loses its labels' sizes, which are metres.
    pub fn viewer(&self, dataset: &mut Dataset, setup: &Setup, config: TracksConfig) -> Viewer {
        let Some(screen) = self.tags(dataset.kind()) else { return dataset.viewer(setup, config) };
        let tracks = dataset.scenes.iter_mut().flat_map(|scene| &mut scene.tracks);
        if tracks.filter_map(|track| track.label_size.take()).count() > 0 {
            message(format_args!("warning: the input's label sizes are metres, which tags do not take"));
        }
        setup.tag_viewer(screen, config.into())
    }
}

/// Refuses a method that cannot serve `viewer`.
pub fn check_method(viewer: &Viewer, method: &Method) -> anyhow::Result<()> {
    if is_late_for(viewer, method) {
        return Err(wrong_call(format!(
            "`{}` waits for later frames, and tags are placed live",
            method.name()
        )));
    }
    Ok(())
}

/// Whether `viewer` cannot wait for `method`.
pub fn is_late_for(viewer: &Viewer, method: &Method) -> bool {
    matches!(viewer, Viewer::Tags { .. }) && method.delay() > 0.0
}

fn screen(text: &str) -> Result<Vec2, &'static str> {
    let is_screen = |size: &Vec2| size.min_element() >= 1.0 && size.max_element() <= 16384.0;
    size(text)
        .ok()
        .filter(is_screen)
        .ok_or("expected a width and a height from 1 to 16384, such as 1920x1080")
}
