//! Opening what commands work on.

use crate::flags::ReadingFlags;
use crate::output::{Bar, message};
use label_data::{Dataset, Labelling, Reading, Source, Store};
use label_env::Scene;
use label_train::Trained;
use label_view::Font;
use std::path::PathBuf;

/// Says so if `source` is about to be downloaded.
pub fn announce_download(source: &str, store: &Store) {
    if let Some(download) = store.named(source).filter(|download| store.find(download).is_none()) {
        message(format_args!("downloading `{source}` from {}", download.url));
    }
}

pub fn open(source: &str, reading: &Reading) -> anyhow::Result<Source> {
    open_labelled(source, reading, &Labelling::default())
}

fn open_labelled(source: &str, reading: &Reading, labelling: &Labelling) -> anyhow::Result<Source> {
    let store = Store::from_environment();
    let bar = Bar::new("reading");
    announce_download(source, &store);
    Ok(Source::open_labelled(source, &store, reading, labelling, &|share| bar.show(share))?)
}

/// Opens `source` and says its warnings. It is read as `trained` would, unless flags say otherwise.
pub fn read(source: &str, flags: &ReadingFlags, trained: &Trained) -> anyhow::Result<Source> {
    let opened = open_labelled(source, &flags.over(trained.reading(source))?, &flags.labelling())?;
    if let Some(kind) = flags.kind.filter(|&kind| kind != opened.kind()) {
        anyhow::bail!("{source} is of the kind `{}`, and cannot be read as `{kind}`", opened.kind());
    }
    warn(opened.warnings());
    Ok(opened)
}

/// Opens `source`, where only things that move will do.
pub fn open_dataset(source: &str, reading: &Reading) -> anyhow::Result<Dataset> {
    moving(open(source, reading)?, source)
}

pub fn moving(source: Source, name: &str) -> anyhow::Result<Dataset> {
    match source {
        Source::Moving(dataset) => Ok(*dataset),
        Source::Still(_) => anyhow::bail!("{name} holds still points, but things that move are needed here"),
    }
}

pub fn warn(warnings: impl IntoIterator<Item = impl std::fmt::Display>) {
    for warning in warnings.into_iter().take(20) {
        message(format_args!("warning: {warning}"));
    }
}

pub fn open_font(path: Option<&PathBuf>) -> anyhow::Result<Font> {
    let Some(path) = path else { return Ok(Font::default()) };
    let bytes = label_data::read_bytes(path)?;
    Ok(Font::from_bytes(bytes).map_err(|error| label_data::Error::content(path, error))?)
}

/// The scenes called `name`; or else all, with the most crowded first if `by_crowding`.
pub fn scenes<'a>(
    dataset: &'a Dataset,
    name: Option<&String>,
    by_crowding: bool,
) -> anyhow::Result<Vec<&'a Scene>> {
    let mut found: Vec<&Scene> =
        dataset.scenes.iter().filter(|scene| name.is_none_or(|name| scene.name == *name)).collect();
    if let (Some(name), [], Some(first), Some(last)) =
        (name, &found[..], dataset.scenes.first(), dataset.scenes.last())
    {
        anyhow::bail!(
            "{} has no scene `{name}`; its scenes run from `{}` to `{}`",
            dataset.name,
            first.name,
            last.name
        );
    }
    if by_crowding {
        found.sort_by_key(|scene| {
            std::cmp::Reverse(scene.tracks.iter().map(|track| track.positions.len()).sum::<usize>())
        });
    }
    Ok(found)
}

/// The first of `scenes` that has the input's frame `number`, and that frame's index in it.
pub fn locate<'a>(
    dataset: &Dataset,
    scenes: &[&'a Scene],
    number: i64,
) -> anyhow::Result<(&'a Scene, usize)> {
    let index = |scene: &Scene| {
        usize::try_from(number.saturating_mul(dataset.timing.stride).saturating_sub(scene.first_frame))
            .ok()
            .filter(|&index| index < scene.frames())
    };
    let found = scenes.iter().find_map(|&scene| Some((scene, index(scene)?)));
    found.ok_or_else(|| anyhow::anyhow!("{} has no frame {number} in the chosen scenes", dataset.name))
}

/// Warns of characters in `texts` that neither `font` nor an installed font can draw.
pub fn check_font<'a>(font: &Font, texts: impl IntoIterator<Item = &'a str>) {
    let missing: String = font.missing(texts).into_iter().take(40).collect();
    if !missing.is_empty() {
        message(format_args!(
            "warning: no installed font has {missing}; install one that does, or name it with --font"
        ));
    }
}
