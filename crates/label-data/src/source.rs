//! From a name or a path to what it holds.

use crate::readers::{self, Read};
use crate::{Dataset, Error, Input, PointSet, Reading, Store, generated, moving, points};
use label_env::Kind;
use std::path::{Path, PathBuf};

/// What a name or a path holds.
#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    /// Things that move, on the ground or on a screen. Each recording is whole.
    Moving(Box<Dataset>),
    /// Maps or plots; at least one.
    Still(Vec<PointSet>),
}

impl Source {
    /// Opens a named dataset, a file, a MOTChallenge sequence or a folder of points. A named dataset may be
    /// downloaded into `store`. While a large file is read, `progress` is told the share that is done.
    pub fn open(
        source: &str,
        store: &Store,
        reading: &Reading,
        progress: &dyn Fn(f32),
    ) -> Result<Self, Error> {
        let named = |dataset| Self::Moving(Box::new(Dataset { name: source.into(), ..dataset }));
        if let Some(dataset) = generated::by_name(source) {
            return Ok(named(dataset));
        }
        if let Some(sets) = points::by_name(source) {
            return Ok(Self::Still(sets));
        }
        if let Some(download) = store.named(source) {
            return read_download(&store.fetch(download)?, store, progress).map(named);
        }
        let path = Path::new(source);
        if !path.exists() && path.extension().is_none() && path.components().count() <= 1 {
            return Err(Error::UnknownDataset(source.into()));
        }
        let sequence = file_of_sequence(path);
        if path.is_dir() && sequence.is_none() {
            return read_folder(path, reading, progress).map(Self::Still);
        }
        let input = Input::open(sequence.as_deref().unwrap_or(path), reading, progress)?;
        let read = readers::candidates(&input).next().ok_or_else(|| readers::refusal(&input))?;
        match read {
            Read::Points(read) => Ok(Self::Still(vec![points::fit(read(&input)?, &input)?])),
            Read::Moving(read) => {
                let mut dataset = dataset(read(&input)?, &input, store)?;
                dataset.warnings.extend(dataset.doubts());
                Ok(named(dataset))
            }
        }
    }

    /// The files in `folder`, and in the folders in it, that would be read as points.
    pub fn files_of_points(folder: &Path) -> Vec<PathBuf> {
        let mut files = Vec::new();
        for path in entries(folder) {
            if path.is_dir() {
                files.extend(entries(&path));
            } else {
                files.push(path);
            }
        }
        files.retain(|file| has_extension_of_points(file));
        files.sort();
        files
    }

    /// What kind of input it is.
    pub fn kind(&self) -> Kind {
        match self {
            Self::Moving(dataset) => dataset.kind(),
            Self::Still(_) => Kind::Points,
        }
    }

    /// What was assumed or left out, each with the name of the file.
    pub fn warnings(&self) -> Vec<String> {
        let named = |name: &str, warnings: &[String]| -> Vec<String> {
            warnings.iter().map(|warning| format!("{name}: {warning}")).collect()
        };
        match self {
            Self::Moving(dataset) => named(&dataset.name, &dataset.warnings),
            Self::Still(sets) => sets.iter().flat_map(|set| named(&set.name, &set.warnings)).collect(),
        }
    }
}

/// A published file keeps its published split under any name.
fn dataset(samples: moving::Samples, input: &Input, store: &Store) -> Result<Dataset, Error> {
    let mut dataset = moving::assemble(samples, input)?;
    if dataset.form.is_published() {
        dataset.test = store.recognise(input.path)?.map(|download| download.test.clone());
    }
    Ok(dataset)
}

fn read_download(path: &Path, store: &Store, progress: &dyn Fn(f32)) -> Result<Dataset, Error> {
    let reading = Reading::default();
    let input = Input::open(path, &reading, progress)?;
    for read in readers::candidates(&input) {
        if let Read::Moving(read) = read {
            return dataset(read(&input)?, &input, store);
        }
    }
    Err(readers::refusal(&input))
}

fn read_folder(folder: &Path, reading: &Reading, progress: &dyn Fn(f32)) -> Result<Vec<PointSet>, Error> {
    let mut sets = Vec::new();
    for file in Source::files_of_points(folder) {
        let input = Input::open(&file, reading, progress)?;
        let Some(Read::Points(read)) = readers::candidates(&input).next() else {
            return Err(Error::content(&file, "a folder must hold only points"));
        };
        sets.push(points::fit(read(&input)?, &input)?);
    }
    if sets.is_empty() {
        return Err(Error::content(folder, "it holds no gt/gt.txt, and no .csv, .json or .geojson files"));
    }
    Ok(sets)
}

/// The boxes of a MOTChallenge sequence, if `folder` is one.
fn file_of_sequence(folder: &Path) -> Option<PathBuf> {
    let files = ["gt/gt.txt", "det/det.txt"].map(|name| folder.join(name));
    files.into_iter().find(|file| file.is_file())
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let Ok(entries) = std::fs::read_dir(folder) else { return Vec::new() };
    entries.flatten().map(|entry| entry.path()).collect()
}

fn has_extension_of_points(file: &Path) -> bool {
    let Some(extension) = file.extension() else { return false };
    ["csv", "tsv", "json", "geojson"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}
