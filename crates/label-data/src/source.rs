//! From a name or a path to what it holds.

use crate::input::Request;
use crate::moving::tracks::yolo::{self, FrameFile};
use crate::readers::{self, Read};
use crate::{
    Dataset, Error, Identity, Input, Labelling, PointSet, Reading, Store, generated, moving, points,
};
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
    /// Opens a named dataset, a file, a MOTChallenge sequence, or a folder of points or of YOLO's labels. A
    /// named dataset goes before a file of its name, and may be
    /// downloaded into `store`. While a large file is read, `progress` is told the share that is done.
    pub fn open(
        source: &str,
        store: &Store,
        reading: &Reading,
        progress: &dyn Fn(f32),
    ) -> Result<Self, Error> {
        Self::open_labelled(source, store, reading, &Labelling::default(), progress)
    }

    /// The same as [`Self::open`], with the texts, the teams and the boxes that `labelling` asks for.
    pub fn open_labelled(
        source: &str,
        store: &Store,
        reading: &Reading,
        labelling: &Labelling,
        progress: &dyn Fn(f32),
    ) -> Result<Self, Error> {
        let mut opened = match Self::built_in(source, store, progress)? {
            Some(mut built_in) => {
                built_in.warn(namesake(source));
                labelling.apply_alone(built_in.identities_mut(), source.as_ref())?;
                built_in
            }
            None => Self::of_path(source, store, Request { reading, labelling, progress })?,
        };
        if let Self::Moving(dataset) = &mut opened {
            dataset.name = source.into();
        }
        Ok(opened)
    }

    fn built_in(name: &str, store: &Store, progress: &dyn Fn(f32)) -> Result<Option<Self>, Error> {
        if let Some(dataset) = generated::by_name(name) {
            return Ok(Some(Self::Moving(Box::new(dataset))));
        }
        if let Some(sets) = points::by_name(name) {
            return Ok(Some(Self::Still(sets)));
        }
        let Some(download) = store.named(name) else { return Ok(None) };
        Ok(Some(Self::Moving(Box::new(read_download(&store.fetch(download)?, store, progress)?))))
    }

    fn identities_mut(&mut self) -> Vec<&mut Identity> {
        match self {
            Self::Moving(dataset) => dataset.identities.iter_mut().collect(),
            Self::Still(sets) => sets.iter_mut().flat_map(|set| &mut set.identities).collect(),
        }
    }

    fn of_path(source: &str, store: &Store, request: Request) -> Result<Self, Error> {
        let path = Path::new(source);
        if !path.exists() && path.extension().is_none() && path.components().count() <= 1 {
            return Err(Error::UnknownDataset(source.into()));
        }
        let sequence = file_of_sequence(path);
        if path.is_dir() && sequence.is_none() {
            return Self::of_folder(path, store, request);
        }
        let input = Input::open(sequence.as_deref().unwrap_or(path), request)?;
        Self::of_file(&input, store).map_err(|error| input.explain(error))
    }

    fn of_file(input: &Input, store: &Store) -> Result<Self, Error> {
        let reader = readers::choose(input)?;
        let source = match reader.read {
            Read::Points(read) => {
                read(input).and_then(|points| point_set(points, input)).map(|set| Self::Still(vec![set]))
            }
            Read::Moving(read) => read(input).and_then(|samples| Self::of_samples(samples, input, store)),
        };
        source.map_err(|error| reader.explain(error))
    }

    fn of_folder(folder: &Path, store: &Store, request: Request) -> Result<Self, Error> {
        let frames = files_of_frames(folder);
        let wants_tracks =
            request.reading.kind == Some(Kind::Tracks) || Self::files_of_points(folder).is_empty();
        if frames.is_empty() || !wants_tracks {
            return read_folder(folder, request).map(Self::Still);
        }
        let input = Input::of_folder(folder, request)?;
        Self::of_samples(yolo::read_folder(&input, &frames)?, &input, store)
    }

    fn of_samples(samples: moving::Samples, input: &Input, store: &Store) -> Result<Self, Error> {
        let mut dataset = dataset(samples, input, store)?;
        dataset.warnings.extend(input.remarks());
        dataset.warnings.extend(dataset.doubts());
        Ok(Self::Moving(Box::new(dataset)))
    }

    fn warn(&mut self, warning: Option<String>) {
        match self {
            Self::Moving(dataset) => dataset.warnings.extend(warning),
            Self::Still(sets) => sets[0].warnings.extend(warning),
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

    /// Whether `folder` holds YOLO's labels, as it may beside the images that they are of.
    pub fn holds_yolo_labels(folder: &Path) -> bool {
        yolo::are_labels(&files_of_frames(folder))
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

/// The warning that a file or folder has the `name` of a built-in dataset.
fn namesake(name: &str) -> Option<String> {
    let what = if std::fs::metadata(name).ok()?.is_dir() { "folder" } else { "file" };
    Some(format!(
        "the built-in dataset `{name}` is used, not the {what} of that name; for that, give ./{name}"
    ))
}

fn point_set(points: points::Unfitted, input: &Input) -> Result<PointSet, Error> {
    let mut set = points::fit(points, input)?;
    set.warnings.extend(input.remarks());
    Ok(set)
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
    let input = Input::open(path, Request::plain(&reading, progress))?;
    for reader in readers::candidates(&input) {
        if let Read::Moving(read) = reader.read {
            return dataset(read(&input)?, &input, store);
        }
    }
    Err(readers::refusal(&input))
}

fn read_folder(folder: &Path, request: Request) -> Result<Vec<PointSet>, Error> {
    let mut sets = Vec::new();
    for file in Source::files_of_points(folder) {
        let input = Input::open(&file, request)?;
        let Read::Points(read) = readers::choose(&input)?.read else {
            return Err(Error::content(&file, "a folder must hold only points"));
        };
        sets.push(point_set(read(&input)?, &input)?);
    }
    if sets.is_empty() {
        let cause =
            "it holds no gt/gt.txt, no numbered .txt files of YOLO's, and no .csv, .json or .geojson files";
        return Err(Error::content(folder, cause));
    }
    Ok(sets)
}

/// The boxes of a MOTChallenge sequence, if `folder` is one.
fn file_of_sequence(folder: &Path) -> Option<PathBuf> {
    let files = ["gt/gt.txt", "det/det.txt"].map(|name| folder.join(name));
    files.into_iter().find(|file| file.is_file())
}

/// YOLO's labels in `folder`, or in the `labels` of a run's folder.
fn files_of_frames(folder: &Path) -> Vec<FrameFile> {
    let labels = folder.join("labels");
    let mut files = entries(if labels.is_dir() { &labels } else { folder });
    files.sort();
    files.into_iter().filter_map(FrameFile::at).collect()
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let Ok(entries) = std::fs::read_dir(folder) else { return Vec::new() };
    entries.flatten().map(|entry| entry.path()).collect()
}

fn has_extension_of_points(file: &Path) -> bool {
    let Some(extension) = file.extension() else { return false };
    ["csv", "tsv", "json", "geojson"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}
