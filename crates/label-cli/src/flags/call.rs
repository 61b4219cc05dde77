//! What a command was asked to do, as far as that decides which flags have an effect.

use super::{Effects, ViewerFlags};
use crate::output::{extension, message};
use clap::ArgMatches;
use clap::parser::ValueSource;
use label_data::{Dataset, Form, PointSet, Source};
use label_env::{Kind, Space, Vec2};
use label_vision::Footage;
use std::path::Path;

/// The flags on the command line, without those that took their default.
pub struct Given(Vec<Flag>);

struct Flag {
    /// Its field's name.
    id: String,
    name: String,
    values: Vec<String>,
}

impl Given {
    pub fn new(command: &clap::Command, matches: &ArgMatches) -> Self {
        if let Some((name, matches)) = matches.subcommand()
            && let Some(command) = command.find_subcommand(name)
        {
            return Self::new(command, matches);
        }
        let flag = |argument: &clap::Arg| {
            let id = argument.get_id().as_str();
            let name = argument.get_long()?.into();
            let values = matches.get_raw(id)?.map(|value| value.to_string_lossy().into()).collect();
            (matches.value_source(id) == Some(ValueSource::CommandLine)).then_some(Flag {
                id: id.into(),
                name,
                values,
            })
        };
        Self(command.get_arguments().filter_map(flag).collect())
    }

    /// What was given for `--name`; nothing if it is absent.
    pub fn values(&self, name: &str) -> &[String] {
        self.0.iter().find(|flag| flag.name == name).map_or(&[], |flag| &flag.values)
    }
}

/// What a command makes.
#[derive(Clone, Copy, PartialEq)]
pub enum Product {
    Trace,
    Still,
    Page,
    Gif,
    Video,
    Figures,
    Policy,
    ValueMap,
    Description,
}

/// A file or a named dataset that was read.
pub(super) struct Data {
    pub kind: Kind,
    /// Named datasets are always read in the same way.
    pub is_file: bool,
    /// Whether it is JSON that makes no table.
    pub is_json: bool,
    pub has_time_column: bool,
    /// Whether it gives every label a size.
    pub is_sized: bool,
    pub is_scatter: bool,
}

impl Data {
    fn of(source: &Source) -> Self {
        let sets = match source {
            Source::Moving(dataset) => return Self::of_dataset(dataset),
            Source::Still(sets) => sets,
        };
        let is_json =
            |set: &PointSet| extension(Path::new(&set.name)).ends_with("json") && set.columns().is_empty();
        let mut paths = sets.iter().map(|set| Path::new(&set.name));
        Self {
            kind: Kind::Points,
            is_file: paths.any(Path::exists),
            is_json: sets.iter().all(is_json),
            has_time_column: false,
            is_sized: sets.iter().all(|set| set.sized),
            is_scatter: sets.iter().any(|set| matches!(set.chart.basemap.space, Space::Plot(_))),
        }
    }

    fn of_dataset(dataset: &Dataset) -> Self {
        let mut tracks = dataset.scenes.iter().flat_map(|scene| &scene.tracks);
        Self {
            kind: dataset.kind(),
            is_file: dataset.form != Form::Generated && Path::new(&dataset.name).exists(),
            is_json: dataset.form == Form::SportVu,
            has_time_column: dataset.has_time_column(),
            is_sized: tracks.all(|track| track.label_size.is_some()),
            is_scatter: false,
        }
    }
}

/// What a command works on.
pub struct Input {
    /// Of the labels that are placed.
    pub kind: Kind,
    pub is_video: bool,
    /// Whether it is boxes that come line by line.
    pub(super) is_stream: bool,
    /// Whether it is a world that gets tags.
    pub(super) is_tagged: bool,
    /// Whether --label-size is given.
    pub(super) has_label_size: bool,
    /// Of a video, its track file if it has one.
    pub(super) data: Vec<Data>,
}

impl Input {
    pub fn of(source: &Source) -> Self {
        Self::of_several(source.kind(), std::slice::from_ref(source))
    }

    pub fn of_several(kind: Kind, sources: &[Source]) -> Self {
        Self {
            kind,
            is_video: false,
            is_stream: false,
            is_tagged: false,
            has_label_size: false,
            data: sources.iter().map(Data::of).collect(),
        }
    }

    pub fn of_video(footage: &Footage) -> Self {
        let data = footage.dataset().map(Data::of_dataset).into_iter().collect();
        Self {
            kind: Kind::Tracks,
            is_video: true,
            is_stream: false,
            is_tagged: false,
            has_label_size: false,
            data,
        }
    }

    pub fn of_stream() -> Self {
        let data = Data {
            kind: Kind::Tracks,
            is_file: true,
            is_json: true,
            has_time_column: true,
            is_sized: false,
            is_scatter: false,
        };
        Self { is_stream: true, data: vec![data], ..Self::of_several(Kind::Tracks, &[]) }
    }

    /// The same as `flags` see it.
    pub fn seen_by(self, flags: &ViewerFlags) -> Self {
        Self { kind: flags.method_kind(self.kind), is_tagged: flags.tags(self.kind).is_some(), ..self }
    }

    pub fn sized_by(self, label_size: Option<Vec2>) -> Self {
        Self { has_label_size: label_size.is_some(), ..self }
    }
}

/// One call of a command.
pub struct Call<'a> {
    pub given: &'a Given,
    pub input: Input,
    pub product: Product,
    /// The names of those that are run.
    pub methods: &'a [&'a str],
}

impl Call<'_> {
    /// Warns of each of `flags` that was given but has no effect.
    pub fn warn_of_idle(&self, flags: &impl Effects) {
        for Flag { id, name, values } in &self.given.0 {
            let Some(effect) = flags.effect(id, self) else { continue };
            let mut complaints: Vec<_> =
                values.iter().filter_map(|value| effect.complaint(self, name, value)).collect();
            complaints.dedup();
            for complaint in complaints {
                message(format_args!("warning: {complaint}"));
            }
        }
    }

    pub(super) fn runs(&self, method: &str) -> bool {
        self.methods.contains(&method)
    }

    /// Whether it reads a file that passes `test`.
    pub(super) fn reads(&self, test: impl Fn(&Data) -> bool) -> bool {
        self.input.data.iter().any(|data| data.is_file && test(data))
    }

    /// Whether `place` draws its labels.
    pub fn draws(&self) -> bool {
        matches!(self.product, Product::Still | Product::Page | Product::Gif | Product::Video)
    }
}
