use crate::{Error, Objects, Video};
use label_data::{Dataset, Reading, Source, Store};
use label_env::Kind;
use std::path::Path;

/// The boxes of a video, in any form that [`Source::open`] reads.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TrackFile {
    /// A file, or the folder of a MOTChallenge sequence.
    pub path: String,
    /// What the file cannot say of itself. A size or rate that is left open is the video's.
    pub reading: Reading,
    /// The scene that belongs to the video; by default the first.
    pub scene: Option<String>,
}

impl TrackFile {
    /// A file that needs no explaining.
    pub fn new(path: impl Into<String>) -> Self {
        Self { path: path.into(), reading: Reading::default(), scene: None }
    }

    /// Opens both together, as each may know what the other lacks. The dataset has one scene, which fits.
    pub(super) fn open_with_video(&self, path: &Path, rate: Option<f32>) -> Result<(Video, Dataset), Error> {
        let alone = self.read(self.reading.clone())?;
        // Without warnings, the file's size and rate are stated rather than guessed.
        let stated = alone.warnings.is_empty().then_some(alone);
        // A folder of images has no rate, but its sequence may.
        let stated_rate = stated.as_ref().and_then(|dataset| Some(dataset.scenes.first()?.rate));
        let video = Video::open(path, rate.or(stated_rate.filter(|_| path.is_dir())))?;
        let mut dataset = match stated {
            // It is refused below, with the size that it states.
            Some(dataset) if dataset.frame != Some(video.size()) => dataset,
            _ => self.read(self.reading_for(&video))?,
        };
        self.keep_one_scene(&mut dataset)?;
        Objects::from_file(&dataset, &video)?;
        Ok((video, dataset))
    }

    fn reading_for(&self, video: &Video) -> Reading {
        let mut reading = self.reading.clone();
        if reading.size == [0, 0] {
            reading.size = video.size().as_uvec2().into();
        }
        if reading.fps == 0.0 {
            reading.fps = video.rate();
        }
        reading
    }

    fn read(&self, mut reading: Reading) -> Result<Dataset, Error> {
        reading.kind.get_or_insert(Kind::Tracks);
        reading.validate()?;
        match Source::open(&self.path, &Store::from_environment(), &reading, &|_| ())? {
            Source::Moving(dataset) => Ok(*dataset),
            Source::Still(_) => Err(Error::StillPoints(self.path.clone())),
        }
    }

    fn keep_one_scene(&self, dataset: &mut Dataset) -> Result<(), Error> {
        if let (Some(name), Some(first), Some(last)) =
            (&self.scene, dataset.scenes.first(), dataset.scenes.last())
        {
            if dataset.scenes.iter().all(|scene| scene.name != *name) {
                return Err(Error::UnknownScene {
                    file: dataset.name.clone(),
                    scene: name.clone(),
                    first: first.name.clone(),
                    last: last.name.clone(),
                });
            }
            dataset.scenes.retain(|scene| scene.name == *name);
        }
        if let [first, _, ..] = &dataset.scenes[..] {
            let warning = format!("only scene `{}` is taken; `place --scene` chooses another", first.name);
            dataset.warnings.push(warning);
        }
        dataset.scenes.truncate(1);
        Ok(())
    }
}
