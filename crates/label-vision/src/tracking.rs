//! From a detector's boxes to objects with ids and texts.

use crate::{Detector, Error, Image};
use glam::Vec2;
use label_data::{Identity, Labelling, SavedTracks, Tracker, Values, Votes};
use label_env::{Rect, TrackedBox};
use std::collections::BTreeMap;
use std::path::Path;

/// A box as a detector gives it.
pub(crate) struct Found {
    /// In the frame's pixels.
    pub rect: Rect,
    pub class: Option<usize>,
    pub confidence: Option<f32>,
    /// Whether it may only continue a track.
    pub is_weak: bool,
}

/// Follows a detector's objects from frame to frame.
pub(crate) struct Tracking {
    detector: Detector,
    labelling: Labelling,
    tracker: Tracker,
    /// By the tracker's id.
    known: BTreeMap<u64, KnownObject>,
    /// How many objects have been shown.
    shown: u64,
    /// Those of the last frame, by number.
    identities: BTreeMap<u64, Identity>,
    saved: Option<SavedTracks>,
}

#[derive(Default)]
struct KnownObject {
    classes: Votes<Option<usize>>,
    /// Given when it is first shown, so that the numbers have no gaps.
    number: Option<u64>,
}

/// What is known of an object in one frame.
struct Verdict {
    /// Its number and name.
    class: Option<(usize, String)>,
    confidence: Option<f32>,
}

impl Values for Verdict {
    fn text(&self, name: &str) -> Option<String> {
        match name {
            "class" => self.class.as_ref().map(|(_, name)| name.clone()),
            "class_id" => self.class.as_ref().map(|(number, _)| number.to_string()),
            "confidence" => self.confidence.map(|confidence| format!("{confidence:.4}")),
            _ => None,
        }
    }
}

impl Tracking {
    pub fn new(detector: Detector) -> Self {
        Self {
            detector,
            labelling: Labelling::default(),
            tracker: Tracker::default(),
            known: BTreeMap::new(),
            shown: 0,
            identities: BTreeMap::new(),
            saved: None,
        }
    }

    /// Refuses a `labelling` that asks for what the detector does not say.
    pub fn set_labelling(&mut self, labelling: &Labelling) -> Result<(), Error> {
        self.labelling = labelling.clone();
        if let Detector::Yolo(yolo) = &self.detector {
            yolo.check_classes(&labelling.filter)?;
            labelling.check(&["class", "class_id", "confidence"], yolo.path())?;
        } else {
            labelling.check(&[], self.detector.name())?;
            // What moves has no class to choose by.
            self.labelling.filter.classes.clear();
        }
        Ok(())
    }

    pub fn save_to(&mut self, path: &Path) -> Result<(), Error> {
        self.saved = Some(SavedTracks::create(path)?);
        Ok(())
    }

    /// Puts the saved tracks in their place. Later frames are not saved.
    pub fn finish(&mut self) -> Result<(), Error> {
        Ok(self.saved.take().map_or(Ok(()), SavedTracks::finish)?)
    }

    pub fn identity(&self, id: u64) -> &Identity {
        &self.identities[&id]
    }

    pub fn warnings(&self) -> Vec<String> {
        match &self.detector {
            Detector::Yolo(yolo) => yolo.warnings(),
            Detector::Motion(motion) => motion.warning().into_iter().collect(),
        }
    }

    /// The boxes that have earned a label in the frame `index`, which is `image`, by id.
    pub fn boxes(
        &mut self,
        index: u64,
        rate: f64,
        image: &Image,
        label_size: impl Fn(&Identity) -> Vec2,
    ) -> Result<Vec<TrackedBox>, Error> {
        let found = self.detector.detect(image, (1.0 / rate) as f32)?;
        self.identities.clear();
        let mut boxes = Vec::new();
        for (id, (rect, verdict)) in self.follow(&found, index as f64 / rate) {
            let identity = self.identify(id, &verdict)?;
            if let Some(saved) = &mut self.saved {
                saved.record(index as i64 + 1, &identity.name, rect, &verdict)?;
            }
            boxes.push(TrackedBox { id, rect, label_size: label_size(&identity), priority: 0.0 });
            self.identities.insert(id, identity);
        }
        Ok(boxes)
    }

    /// Those of `found` that are confirmed and wanted, by number.
    fn follow(&mut self, found: &[Found], seconds: f64) -> BTreeMap<u64, (Rect, Verdict)> {
        let rects: Vec<Rect> = found.iter().map(|found| found.rect).collect();
        let tracks = self.tracker.follow(seconds, &rects, |index| found[index].is_weak);
        self.known.retain(|&id, _| self.tracker.has(id));
        let mut followed = BTreeMap::new();
        for (found, track) in found.iter().zip(tracks) {
            let Some(track) = track else { continue };
            let object = self.known.entry(track.id).or_default();
            let class = object.classes.add(found.class).map(|class| (class, self.detector.class_name(class)));
            let verdict = Verdict { class, confidence: found.confidence };
            if track.is_confirmed && self.labelling.filter.keeps_class(&verdict) {
                let number = *object.number.get_or_insert(self.shown + 1);
                self.shown = self.shown.max(number);
                followed.insert(number, (found.rect, verdict));
            }
        }
        followed
    }

    fn identify(&self, id: u64, verdict: &Verdict) -> Result<Identity, Error> {
        let text = format!("{} {id}", verdict.text("class").unwrap_or_default()).trim().into();
        let own = Identity { name: id.to_string(), text, team: String::new() };
        self.labelling.apply(own, verdict).map_err(|error| Error::file(self.detector.name(), error))
    }
}

impl Detector {
    /// `image` comes `dt` seconds after the last.
    fn detect(&mut self, image: &Image, dt: f32) -> Result<Vec<Found>, Error> {
        let moving = |rect| Found { rect, class: None, confidence: None, is_weak: false };
        match self {
            Self::Yolo(yolo) => yolo.detect(image),
            Self::Motion(motion) => Ok(motion.detect(image, dt).into_iter().map(moving).collect()),
        }
    }

    /// What messages call it.
    fn name(&self) -> &Path {
        match self {
            Self::Yolo(yolo) => yolo.path(),
            Self::Motion(_) => Path::new("the motion detector"),
        }
    }

    fn class_name(&self, class: usize) -> String {
        match self {
            Self::Yolo(yolo) => yolo.name(class),
            Self::Motion(_) => String::new(),
        }
    }
}
