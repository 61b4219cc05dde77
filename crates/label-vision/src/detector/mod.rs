//! The user's detector: a frame is fitted to the model, its output is read as boxes, and duplicates go.

mod detr;
mod fit;
mod layout;
mod metadata;
mod output;
mod preprocessor;
mod resample;
mod suppress;

use crate::model::Model;
use crate::tracking::Found;
use crate::{Error, Image};
use detr::Detr;
use fit::Fit;
use label_data::Filter;
use layout::Layout;
use metadata::Metadata;
use output::Output;
use std::collections::BTreeMap;
use std::path::Path;
use suppress::{Candidate, Suppression};

/// A detection with this share of the least score is weak: it starts no track, but keeps one going.
const WEAK_SHARE: f32 = 0.5;

/// A detector from an ONNX file: a YOLO, an RT-DETR, or one of Hugging Face's DETR family. Of a model for
/// segments, poses or oriented boxes, it takes the upright boxes.
///
#[doc = include_str!("layouts.md")]
pub struct Yolo {
    model: Model,
    family: Family,
    names: BTreeMap<usize, String>,
    confidence: f32,
}

enum Family {
    Yolo(Layout),
    Detr(Detr),
}

impl Yolo {
    /// Opens a model, and refuses one whose task or output is not known to hold boxes. Detections with a
    /// score under `confidence` start no track.
    pub fn open(path: &Path, confidence: f32) -> Result<Self, Error> {
        let model = Model::open(path, 640)?;
        if Detr::is_one(&model) {
            let detr = Detr::open(path)?;
            return Ok(Self { model, names: detr.names(), family: Family::Detr(detr), confidence });
        }
        let metadata = Metadata::read(&model)?;
        // Older exports do not say all that matters, so one output is looked at.
        let sample = Output::of(&model, &fit::blank(model.size))?;
        let layout = Layout::recognise(&metadata, &sample).map_err(|cause| Error::file(path, cause))?;
        let names = metadata.names.into_iter().enumerate().collect();
        Ok(Self { model, family: Family::Yolo(layout), names, confidence })
    }

    pub(crate) fn detect(&self, image: &Image) -> Result<Vec<Found>, Error> {
        let candidates = match &self.family {
            Family::Yolo(layout) => self.run_yolo(layout, image)?,
            Family::Detr(detr) => self.thinned(detr.candidates(&self.model, image)?, Suppression::None),
        };
        let found = |Candidate { rect, class, score, .. }| Found {
            rect,
            class: Some(class),
            confidence: Some(score),
            is_weak: score < self.confidence,
        };
        Ok(candidates.into_iter().map(found).collect())
    }

    /// Upright boxes in the frame's pixels.
    fn run_yolo(&self, layout: &Layout, image: &Image) -> Result<Vec<Candidate>, Error> {
        let fit = Fit::new(layout.framing, image.size(), self.model.size);
        let output = Output::of(&self.model, &fit.picture(image))?;
        let candidates =
            layout.candidates(&output, fit.input_size()).map_err(|cause| Error::file(self.path(), cause))?;
        let in_frame =
            |found: Candidate| Some(Candidate { rect: fit.in_frame(found.bounds())?, angle: 0.0, ..found });
        Ok(self.thinned(candidates, layout.suppression).into_iter().filter_map(in_frame).collect())
    }

    fn thinned(&self, mut candidates: Vec<Candidate>, suppression: Suppression) -> Vec<Candidate> {
        // A model that suppresses fills its spare rows with zeros.
        candidates.retain(|found| found.score >= self.confidence * WEAK_SHARE && found.score > 0.0);
        suppression.apply(candidates)
    }

    pub(crate) fn path(&self) -> &Path {
        &self.model.path
    }

    pub(crate) fn name(&self, class: usize) -> String {
        self.names.get(&class).cloned().unwrap_or_else(|| format!("class {class}"))
    }

    pub(crate) fn warnings(&self) -> Vec<String> {
        match &self.family {
            Family::Yolo(_) => Vec::new(),
            Family::Detr(detr) => detr.warnings.clone(),
        }
    }

    /// Refuses a `filter` with a class that it never finds.
    pub(crate) fn check_classes(&self, filter: &Filter) -> Result<(), Error> {
        let is_known = |class: &str| match class.parse::<usize>() {
            Ok(number) if self.names.is_empty() || self.names.contains_key(&number) => true,
            _ => self.names.values().any(|name| name.to_lowercase() == class.to_lowercase()),
        };
        let Some(class) = filter.classes.iter().find(|class| !is_known(class.trim())) else { return Ok(()) };
        let names: Vec<&str> = self.names.values().take(100).map(String::as_str).collect();
        let known = if names.is_empty() { "only numbers".into() } else { names.join(", ") };
        Err(Error::file(self.path(), format!("the model has no class `{class}`; it has {known}")))
    }
}
