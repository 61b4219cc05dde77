//! From a name or a path to what it holds.

use crate::{Dataset, Error, Input, PointSet, Reading, Store, generated, points, trajectories};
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
        let moving = |dataset| Self::Moving(Box::new(Dataset { name: source.into(), ..dataset }));
        if let Some(built_in) =
            generated::by_name(source).map(moving).or_else(|| points::by_name(source).map(Self::Still))
        {
            return Ok(built_in);
        }
        if let Some(download) = store.named(source) {
            return trajectories::read(
                &Input::open(&store.fetch(download)?, &Reading::default(), progress)?,
                store,
            )
            .map(moving);
        }
        let path = Path::new(source);
        if !path.exists() && path.extension().is_none() && path.components().count() <= 1 {
            return Err(Error::UnknownDataset(source.into()));
        }
        let sequence =
            ["gt/gt.txt", "det/det.txt"].map(|name| path.join(name)).into_iter().find(|file| file.is_file());
        if path.is_dir() && sequence.is_none() {
            let set = |file: PathBuf| {
                points::read(&Input::open(&file, reading, progress)?)?
                    .ok_or_else(|| Error::content(&file, "a folder must hold only points"))
            };
            let sets = Self::files_of_points(path).into_iter().map(set).collect::<Result<Vec<_>, _>>()?;
            return if sets.is_empty() {
                Err(Error::content(path, "it holds no gt/gt.txt, and no .csv, .json or .geojson files"))
            } else {
                Ok(Self::Still(sets))
            };
        }
        let input = Input::open(sequence.as_deref().unwrap_or(path), reading, progress)?;
        if let Some(set) = points::read(&input)? {
            return Ok(Self::Still(vec![set]));
        }
        let mut dataset = trajectories::read(&input, store)?;
        dataset.warnings.extend(dataset.doubts());
        Ok(moving(dataset))
    }

    /// The files in `folder`, and in the folders in it, that would be read as points.
    pub fn files_of_points(folder: &Path) -> Vec<PathBuf> {
        let entries = |folder: &Path| {
            std::fs::read_dir(folder)
                .into_iter()
                .flatten()
                .flatten()
                .map(|entry| entry.path())
                .collect::<Vec<_>>()
        };
        let mut files: Vec<PathBuf> = entries(folder)
            .into_iter()
            .flat_map(|path| if path.is_dir() { entries(&path) } else { vec![path] })
            .collect();
        files.retain(|file| {
            file.extension().is_some_and(|extension| {
                ["csv", "tsv", "json", "geojson"].iter().any(|known| extension.eq_ignore_ascii_case(known))
            })
        });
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
        let named = |name: &str, warnings: &[String]| {
            warnings.iter().map(|warning| format!("{name}: {warning}")).collect::<Vec<_>>()
        };
        match self {
            Self::Moving(dataset) => named(&dataset.name, &dataset.warnings),
            Self::Still(sets) => sets.iter().flat_map(|set| named(&set.name, &set.warnings)).collect(),
        }
    }
}
