use crate::video::Origin;
use crate::{Error, Objects, Video};
use label_data::{Dataset, Labelling, Reading, Source, Store};
use label_env::{Kind, Scene};

/// The boxes of a video, in any form that [`Source::open`] reads.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TrackFile {
    /// A file, or the folder of a MOTChallenge sequence.
    pub path: String,
    /// What the file cannot say of itself. A size or rate that is left open is the video's.
    pub reading: Reading,
    /// The labels' texts, and which boxes are kept.
    pub labelling: Labelling,
    /// The scene that belongs to the video; by default the first.
    pub scene: Option<String>,
    /// The number that it gives to the video's first frame; by default 1 for MOTChallenge and YOLO, else 0.
    pub first_frame: Option<i32>,
}

/// A track file that has been read, and fits its video.
#[derive(Clone, Debug)]
pub(super) struct Tracks {
    /// With exactly one scene.
    pub dataset: Dataset,
    pub first_frame: Option<i64>,
    /// Whether it has times rather than numbers of frames.
    goes_by_time: bool,
}

impl Tracks {
    pub fn scene(&self) -> &Scene {
        &self.dataset.scenes[0]
    }

    pub fn last_frame(&self) -> i64 {
        self.scene().first_frame + self.scene().frames() as i64 - 1
    }

    /// Its frame at so many seconds into the video, if it goes by time. The video's own may come unevenly.
    pub fn frame_by_time(&self, seconds: f64) -> Option<i64> {
        self.goes_by_time.then(|| (seconds * f64::from(self.scene().rate)).round() as i64)
    }

    /// Whether it is taken to count from 0, though it begins with frame 1 or ends just after the video.
    fn seems_to_count_from_one(&self, video: &Video) -> bool {
        let is_assumed =
            self.first_frame.is_none() && !self.goes_by_time && !self.dataset.form.counts_from_one();
        let first = self.scene().first_frame;
        let ends_one_late = video.length() == u64::try_from(self.last_frame()).ok();
        is_assumed && (first == 1 || first > 1 && ends_one_late)
    }
}

impl TrackFile {
    /// A file that needs no explaining.
    pub fn new(path: impl Into<String>) -> Self {
        Self {
            path: path.into(),
            reading: Reading::default(),
            labelling: Labelling::default(),
            scene: None,
            first_frame: None,
        }
    }

    /// Opens both together, as each may know what the other lacks.
    pub(super) fn open_with_video(
        &self,
        origin: Origin,
        rate: Option<f32>,
    ) -> Result<(Video, Tracks), Error> {
        if std::fs::metadata(&self.path).is_ok_and(|found| !found.is_file() && !found.is_dir()) {
            let cause = "a video's tracks are read more than once, so they must be a file and not a pipe";
            return Err(Error::file(self.path.as_ref(), cause));
        }
        let alone = self.read(self.reading.clone())?;
        // A size or rate that is guessed comes with a warning that names its flag.
        let is_guessed = alone.warnings.iter().any(|text| text.contains("--size") || text.contains("--fps"));
        let stated = (!is_guessed && !alone.identities.is_empty()).then_some(alone);
        // A folder of images has no rate, but its sequence may.
        let stated_rate = stated.as_ref().and_then(|dataset| Some(dataset.scenes.first()?.rate));
        let video = origin.open(rate.or(stated_rate.filter(|_| origin.is_folder())))?;
        let mut dataset = match stated {
            // It is refused below, with the size that it states.
            Some(dataset) if dataset.frame != Some(video.size()) => dataset,
            _ => self.read(self.reading_for(&video))?,
        };
        let goes_by_time = self.goes_by_time(&dataset, &video)?;
        if goes_by_time && self.first_frame.is_some() {
            let cause = "it has times, and no frame numbers for --first-frame to settle";
            return Err(Error::file(self.path.as_ref(), cause));
        }
        self.keep_one_scene(&mut dataset)?;
        Objects::from_file(&dataset, &video)?;
        let mut tracks = Tracks { dataset, first_frame: self.first_frame.map(i64::from), goes_by_time };
        if tracks.seems_to_count_from_one(&video) {
            let warning = "the tracks seem to count frames from 1, but the video's first is taken as 0, so \
                           labels may come a frame late; settle it with --first-frame 1 or --first-frame 0";
            tracks.dataset.warnings.push(warning.into());
        }
        Ok((video, tracks))
    }

    /// Times fall on other frames at another rate, and frame numbers do not.
    fn goes_by_time(&self, dataset: &Dataset, video: &Video) -> Result<bool, Error> {
        if !dataset.has_time_column() {
            return Ok(false);
        }
        let mut reading = self.reading_for(video);
        reading.fps /= 2.0;
        let span = |scene: &Scene| [scene.first_frame, scene.frames() as i64];
        Ok(self.read(reading)?.scenes.iter().map(span).ne(dataset.scenes.iter().map(span)))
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
        match Source::open_labelled(
            &self.path,
            &Store::from_environment(),
            &reading,
            &self.labelling,
            &|_| (),
        )? {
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
