//! A guided policy's forecaster: a small network that says where each object will go, and how sure that is.

use super::forward::{Pass, Value};
use super::{Layer, PolicyError, Runtime, Scratch, Weight};
use label_env::{Course, HORIZONS, InvalidSetting, Past, within};
use label_kernels::Activation::{Linear, Relu};
use serde::{Deserialize, Serialize};
use std::f32::consts::SQRT_2;
use std::sync::Arc;

/// Objects in one forward pass: few enough to stay in the cache.
const BATCH: usize = 48;

/// A forecaster apart from its weights.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ForecasterShape {
    /// Of its two hidden layers.
    pub width: usize,
    /// The share of its expected error by which the search blurs a conflict.
    pub caution: f32,
}

/// The forecaster with its tensors, as some [`Runtime`] holds them.
pub struct ForecasterLayers<T> {
    hidden: [Layer<T>; 2],
    gains: Layer<T>,
    doubts: Layer<T>,
}

impl ForecasterShape {
    /// Checks that every setting can be used.
    pub fn validate(&self) -> Result<(), InvalidSetting> {
        within("forecaster.width", self.width, 1..=1024)?;
        within("forecaster.caution", self.caution, 0.0..=100.0)
    }

    /// `take` gives each tensor, in the order in which flat weights hold them.
    pub fn layers<T>(&self, mut take: impl FnMut(Weight) -> T) -> ForecasterLayers<T> {
        let width = self.width;
        let mut layer = |[weight, bias]: [&'static str; 2], inputs, outputs, gain| Layer {
            weight: take(Weight { name: weight, shape: [inputs, outputs], gain, learns: true }),
            bias: take(Weight { name: bias, shape: [1, outputs], gain: 0.0, learns: true }),
        };
        ForecasterLayers {
            hidden: [
                layer(["forecaster.0.weight", "forecaster.0.bias"], Past::INPUTS, width, 1.0),
                layer(["forecaster.1.weight", "forecaster.1.bias"], width, width, SQRT_2),
            ],
            // Untrained, it keeps the mean velocity.
            gains: layer(["forecaster.gains.weight", "forecaster.gains.bias"], width, Past::GAINS, 0.0),
            doubts: layer(["forecaster.doubts.weight", "forecaster.doubts.bias"], width, HORIZONS.len(), 0.0),
        }
    }

    /// Its tensors, in the same order.
    pub fn weights(&self) -> Vec<Weight> {
        let mut weights = Vec::new();
        self.layers(|weight| weights.push(weight));
        weights
    }
}

impl<T> ForecasterLayers<T> {
    /// The gains, and the logarithms of the doubts, for each row of `inputs`.
    pub fn forward(&self, runtime: &mut impl Runtime<T>, inputs: &T) -> [T; 2] {
        let hidden = runtime.dense(inputs, &self.hidden[0], Relu);
        let hidden = runtime.dense(&hidden, &self.hidden[1], Relu);
        [&self.gains, &self.doubts].map(|layer| runtime.dense(&hidden, layer, Linear))
    }
}

/// A trained forecaster. Clones share its weights.
#[derive(Clone, PartialEq)]
pub struct Forecaster {
    pub(super) shape: ForecasterShape,
    weights: Arc<[f32]>,
}

impl std::fmt::Debug for Forecaster {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.shape.fmt(formatter)
    }
}

impl Forecaster {
    /// `weights` holds the tensors of `shape`, in their order.
    pub fn new(shape: ForecasterShape, weights: &[f32]) -> Result<Self, PolicyError> {
        shape.validate()?;
        super::check(&shape.weights(), weights)?;
        Ok(Self { shape, weights: weights.into() })
    }

    /// Its width and caution.
    pub fn shape(&self) -> ForecasterShape {
        self.shape
    }

    /// All its weights, flat.
    pub fn weights(&self) -> &[f32] {
        &self.weights
    }

    /// Appends a course for each past.
    pub fn forecast(&self, pasts: &[Past], scratch: &mut Scratch, courses: &mut Vec<Course>) {
        let layers = self.shape.layers(Value::weights(&self.weights));
        if scratch.is_unused() {
            // A full batch sizes the buffers now, so that no frame allocates when objects begin to move.
            let mut pass = Pass::new(scratch);
            let inputs =
                pass.gather([&[0.0; Past::INPUTS][..]; BATCH].into_iter(), 0..Past::INPUTS, Past::INPUTS);
            layers.forward(&mut pass, &inputs);
        }
        for pasts in pasts.chunks(BATCH) {
            let mut pass = Pass::new(scratch);
            let inputs =
                pass.gather(pasts.iter().map(|past| &past.inputs[..]), 0..Past::INPUTS, Past::INPUTS);
            let [gains, doubts] = layers.forward(&mut pass, &inputs);
            let gains = pass.values(&gains).chunks_exact(Past::GAINS);
            let doubts = pass.values(&doubts).chunks_exact(HORIZONS.len());
            courses.extend(pasts.iter().zip(gains).zip(doubts).map(|((past, gains), doubts)| {
                let course = past.course(gains, doubts);
                Course { doubts: course.doubts.map(|doubt| doubt * self.shape.caution), ..course }
            }));
        }
    }
}
