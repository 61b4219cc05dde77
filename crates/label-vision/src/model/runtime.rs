//! Runs a model with `rten`.

use super::Numbers;
use crate::Error;
use crate::image::Raster;
use glam::Vec3;
use rten::{Dimension, NodeId, ValueOrView};
use rten_tensor::Tensor;
use rten_tensor::prelude::*;
use std::path::{Path, PathBuf};

const MAX_SIDE: usize = 4096;
/// The second input of some DETRs, which marks the pixels that are no padding.
const MASK: &str = "pixel_mask";

pub(crate) struct Model {
    pub path: PathBuf,
    inner: rten::Model,
    /// The width and height that it takes.
    pub size: [usize; 2],
    pub takes_any_size: bool,
}

impl Model {
    /// A model that takes any size is given the one that it was exported at, or else `usual_side`.
    pub fn open(path: &Path, usual_side: usize) -> Result<Self, Error> {
        let bytes = label_data::read_bytes(path)?;
        let inner = rten::Model::load(bytes)
            .map_err(|error| Error::file(path, format!("not an ONNX model that can be run here: {error}")))?;
        let dimensions = inner.input_shape(0).unwrap_or_default();
        let [height, width] = exported_size(&inner).unwrap_or([usual_side; 2]);
        // The fifth lets a model with too many dimensions be refused.
        let usual_shape = [1, 3, height, width, 0];
        let shape: Vec<usize> = dimensions.iter().zip(usual_shape).map(side).collect();
        let takes_any_size = dimensions.iter().skip(2).all(|side| !matches!(side, Dimension::Fixed(_)));
        let inputs = 1 + usize::from(mask_input(&inner).is_some());
        match shape[..] {
            [1, 3, height @ 1..=MAX_SIDE, width @ 1..=MAX_SIDE] if inner.input_ids().len() == inputs => {
                Ok(Self { path: path.into(), inner, size: [width, height], takes_any_size })
            }
            _ => Err(Error::file(
                path,
                format!("the model must take one picture of the shape [1, 3, height, width], not {shape:?}"),
            )),
        }
    }

    pub fn metadata(&self, key: &str) -> Option<&str> {
        self.inner.metadata().get(key)
    }

    pub fn has_output(&self, name: &str) -> bool {
        self.inner.find_node(name).is_some_and(|node| self.inner.output_ids().contains(&node))
    }

    /// The first output, for a picture of a size that it takes.
    pub fn run(&self, picture: &Raster<Vec3>) -> Result<Numbers, Error> {
        let first = self.inner.output_ids().first().ok_or_else(|| self.failure("it has no output"))?;
        Ok(self.outputs(picture, &[*first])?.remove(0))
    }

    /// The same for the outputs of these `names`.
    pub fn run_for(&self, picture: &Raster<Vec3>, names: &[&str]) -> Result<Vec<Numbers>, Error> {
        let nodes: Result<Vec<_>, _> = names.iter().map(|name| self.inner.node_id(name)).collect();
        self.outputs(picture, &nodes.map_err(|error| self.failure(error))?)
    }

    fn outputs(&self, picture: &Raster<Vec3>, nodes: &[NodeId]) -> Result<Vec<Numbers>, Error> {
        let outputs =
            self.inner.run(self.inputs(picture), nodes, None).map_err(|error| self.failure(error))?;
        let numbers = |output| {
            let tensor = Tensor::<f32>::try_from(output).map_err(|error| self.failure(error))?;
            Ok((tensor.shape().to_vec(), tensor.to_vec()))
        };
        outputs.into_iter().map(numbers).collect()
    }

    fn inputs(&self, picture: &Raster<Vec3>) -> Vec<(NodeId, ValueOrView<'static>)> {
        let [height, width] = [picture.height(), picture.width];
        let plane = |channel: usize| picture.cells.iter().map(move |colour| colour[channel]);
        let planes: Vec<f32> = (0..3).flat_map(plane).collect();
        let mut inputs =
            vec![(self.inner.input_ids()[0], Tensor::from_data(&[1, 3, height, width], planes).into())];
        if let Some(mask) = mask_input(&self.inner) {
            let dimensions = self.inner.input_shape(1).unwrap_or_default();
            let shape: Vec<usize> = dimensions.iter().zip([1, height, width]).map(side).collect();
            inputs.push((mask, Tensor::full(&shape, 1_i32).into()));
        }
        inputs
    }

    fn failure(&self, error: impl std::fmt::Display) -> Error {
        Error::file(&self.path, format!("the model failed: {error}"))
    }
}

fn side((dimension, usual): (&Dimension, usize)) -> usize {
    match *dimension {
        Dimension::Fixed(side) => side,
        _ => usual,
    }
}

fn mask_input(model: &rten::Model) -> Option<NodeId> {
    model.find_node(MASK).filter(|node| model.input_ids().get(1) == Some(node))
}

/// The height and width in Ultralytics' `imgsz` entry, such as `[480, 640]`.
fn exported_size(model: &rten::Model) -> Option<[usize; 2]> {
    serde_json::from_str(model.metadata().get("imgsz")?).ok()
}
