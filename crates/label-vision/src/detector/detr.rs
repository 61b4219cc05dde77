//! Hugging Face's DETR family, whose outputs are `logits` and `pred_boxes`.

use super::preprocessor::Preprocessor;
use super::suppress::Candidate;
use crate::model::Model;
use crate::{Error, Image};
use glam::Vec2;
use label_env::Rect;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use std::collections::BTreeMap;
use std::path::Path;

const OUTPUTS: [&str; 2] = ["logits", "pred_boxes"];
/// The kinds whose last class is "no object", and whose scores add up to 1. The others score each class alone.
const WITH_SOFTMAX: [&str; 3] = ["detr", "yolos", "table-transformer"];

pub(super) struct Detr {
    preprocessor: Preprocessor,
    config: Config,
    /// What was assumed.
    pub warnings: Vec<String>,
}

/// What is needed of `config.json`.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Config {
    model_type: Option<String>,
    id2label: BTreeMap<usize, String>,
}

impl Detr {
    pub fn is_one(model: &Model) -> bool {
        OUTPUTS.iter().all(|name| model.has_output(name))
    }

    pub fn open(model: &Path) -> Result<Self, Error> {
        let mut warnings = Vec::new();
        let config = beside(model, "config.json", &mut warnings)?;
        let preprocessor = beside(model, "preprocessor_config.json", &mut warnings)?;
        Ok(Self { preprocessor, config, warnings })
    }

    pub fn names(&self) -> BTreeMap<usize, String> {
        self.config.id2label.clone()
    }

    /// A box for each query, cut to the frame and in its pixels, with its likeliest class.
    pub fn candidates(&self, model: &Model, image: &Image) -> Result<Vec<Candidate>, Error> {
        let picture = self.preprocessor.picture(image, (!model.takes_any_size).then_some(model.size));
        let outputs = model.run_for(&picture, &OUTPUTS)?;
        let (logits_shape, logits) = &outputs[0];
        let (boxes_shape, boxes) = &outputs[1];
        let classes = match logits_shape[..] {
            [1, queries, classes @ (1..)] if boxes_shape[..] == [1, queries, 4] => classes,
            _ => {
                let shapes = format!("{logits_shape:?} and {boxes_shape:?}");
                let cause = format!(
                    "`logits` and `pred_boxes` have the shapes {shapes}, not [1, boxes, classes] and [1, boxes, 4]"
                );
                return Err(Error::file(&model.path, cause));
            }
        };
        let frame = Rect::from_corner(Vec2::ZERO, image.size());
        let candidate = |(logits, shares): (&[f32], &[f32])| {
            let (class, score) = self.likeliest(logits)?;
            let half = Vec2::from_slice(&shares[2..]).abs() * image.size() / 2.0;
            let whole = Rect { centre: Vec2::from_slice(shares) * image.size(), half };
            let [min, max] = [whole.min(), whole.max()].map(|corner| frame.nearest(corner));
            let is_seen = whole.max().is_finite() && min.cmplt(max).all();
            is_seen.then(|| Candidate { rect: Rect::between(min, max), angle: 0.0, class, score })
        };
        Ok(logits.chunks(classes).zip(boxes.chunks(4)).filter_map(candidate).collect())
    }

    /// A class and its score.
    fn likeliest(&self, logits: &[f32]) -> Option<(usize, f32)> {
        let has_softmax = match &self.config.model_type {
            Some(kind) => WITH_SOFTMAX.contains(&kind.as_str()),
            None => self.config.id2label.len() != logits.len(),
        };
        let of_objects = &logits[..logits.len() - usize::from(has_softmax)];
        let (class, &best) = of_objects.iter().enumerate().max_by(|a, b| a.1.total_cmp(b.1))?;
        let odds_against = if has_softmax {
            logits.iter().map(|logit| (logit - best).exp()).sum()
        } else {
            1.0 + (-best).exp()
        };
        Some((class, 1.0 / odds_against))
    }
}

/// The file called `name` in the folder of `model`, or above it if that is a repository's `onnx`.
fn beside<T: DeserializeOwned + Default>(
    model: &Path,
    name: &str,
    warnings: &mut Vec<String>,
) -> Result<T, Error> {
    let above = model.parent().filter(|folder| folder.ends_with("onnx"));
    let mut paths = [Some(model), above].into_iter().flatten().map(|path| path.with_file_name(name));
    let Some(path) = paths.find(|path| path.is_file()) else {
        warnings
            .push(format!("{} has no {name} beside it, so it is taken for a plain DETR", model.display()));
        return Ok(T::default());
    };
    serde_json::from_str(&label_data::read_text(&path)?).map_err(|error| Error::file(&path, error))
}
