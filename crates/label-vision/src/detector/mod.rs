//! The user's detector: a frame is fitted to the model, its output is read as boxes, and duplicates go.

mod fit;
mod layout;
mod metadata;
mod output;
mod suppress;

use crate::model::Model;
use crate::{Detection, Error, Image};
use fit::Fit;
use layout::Layout;
use metadata::Metadata;
use output::Output;
use std::path::Path;

/// A YOLO or RT-DETR detector from an ONNX file. Of a model for segments, poses or oriented boxes, it takes
/// the upright boxes.
pub struct Yolo {
    model: Model,
    layout: Layout,
    names: Vec<String>,
    confidence: f32,
}

impl Yolo {
    /// Opens a model, and refuses one whose task or output is not known to hold boxes. Detections with a
    /// score under `confidence` are dropped.
    pub fn open(path: &Path, confidence: f32) -> Result<Self, Error> {
        let model = Model::open(path, 640)?;
        let metadata = Metadata::read(&model)?;
        // Older exports do not say all that matters, so one output is looked at.
        let sample = Output::of(&model, &fit::blank(model.size))?;
        let layout = Layout::recognise(&metadata, &sample).map_err(|cause| Error::file(path, cause))?;
        Ok(Self { model, layout, names: metadata.names, confidence })
    }

    pub(crate) fn detect(&self, image: &Image) -> Result<Vec<Detection>, Error> {
        let fit = Fit::new(self.layout.framing, image.size(), self.model.size);
        let output = Output::of(&self.model, &fit.picture(image))?;
        let mut candidates = self
            .layout
            .candidates(&output, fit.input_size())
            .map_err(|cause| Error::file(&self.model.path, cause))?;
        // A model that suppresses fills its spare rows with zeros.
        candidates.retain(|found| found.score >= self.confidence && found.score > 0.0);
        let detections = self.layout.suppression.apply(candidates).into_iter().filter_map(|found| {
            let rect = fit.in_frame(found.bounds())?;
            Some(Detection { rect, class: self.name(found.class) })
        });
        Ok(detections.collect())
    }

    fn name(&self, class: usize) -> String {
        self.names.get(class).cloned().unwrap_or_else(|| format!("class {class}"))
    }
}
