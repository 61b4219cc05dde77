//! Another learner's policy, from an ONNX file with our inputs. `docs/policy.md` describes them.

use label_env::{Board, Brake, Control, Features, Kind, Observation, RowShape};
use label_place::{Acting, Agent, Context, Decision, Steer};
use rten::{Model, NodeId};
use rten_tensor::Tensor;
use rten_tensor::prelude::*;
use serde::de::DeserializeOwned;
use std::ops::Range;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, OnceLock};

/// What a file means that does not say: the PettingZoo environment's defaults.
const OBSERVATION: Observation = Observation { features: Features::Probes, neighbours: 6 };
const CONTROL: Control = Control { interval: 0.08, dead_zone: 0.05, homing: true };

/// Why an ONNX file is no policy that can be run.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct OnnxError(String);

fn failed(error: impl std::fmt::Display) -> OnnxError {
    OnnxError(format!("the model failed: {error}"))
}

/// A policy that steers by acceleration. Give it to [`Method::custom`](label_place::Method::custom).
#[derive(Clone)]
pub struct OnnxPolicy(Arc<AssertUnwindSafe<Inner>>);

struct Inner {
    model: Model,
    inputs: Vec<Input>,
    output: NodeId,
    kind: Kind,
    observation: Observation,
    acting: Acting<'static>,
    failure: OnceLock<OnnxError>,
}

/// One input: a part of each row, in a shape.
struct Input {
    id: NodeId,
    part: Range<usize>,
    shape: Vec<usize>,
}

impl OnnxPolicy {
    /// Opens a file's bytes, and tries it on a few labels.
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self, OnnxError> {
        let model = Model::load(bytes)
            .map_err(|error| OnnxError(format!("not an ONNX model that can be run here: {error}")))?;
        let kind = model.metadata().get("kind").unwrap_or("world");
        let kind = [Kind::World, Kind::Tracks].into_iter().find(|known| known.to_string() == kind);
        let Some(kind) = kind.filter(|_| model.metadata().get("search").is_none()) else {
            return Err(OnnxError(
                "only a policy that steers by acceleration runs from ONNX; use its .safetensors file".into(),
            ));
        };
        let observation = entry(&model, "observation", OBSERVATION)?;
        let control = entry(&model, "control", CONTROL)?;
        observation.validate(kind).and(control.validate()).map_err(|error| OnnxError(error.to_string()))?;
        let brake = entry(&model, "brake", false)?.then_some(Brake { dead_zone: control.dead_zone });
        let inputs = inputs(&model, observation.shape())?;
        let output = model
            .find_node("action")
            .or(model.output_ids().first().copied())
            .ok_or_else(|| failed("it has no output"))?;
        let acting = Acting::Steering(control, brake);
        let inner = Inner { model, inputs, output, kind, observation, acting, failure: OnceLock::new() };
        inner.actions(&vec![0.0; 3 * observation.shape().row()])?;
        Ok(Self(Arc::new(AssertUnwindSafe(inner))))
    }

    /// Why it gave no actions, if that ever happened. Its labels then stood still.
    pub fn failure(&self) -> Option<&OnnxError> {
        self.0.failure.get()
    }
}

/// The JSON that the model's metadata have under `key`, or else `usual`.
fn entry<T: DeserializeOwned>(model: &Model, key: &str, usual: T) -> Result<T, OnnxError> {
    let read = |text| {
        serde_json::from_str(text).map_err(|error| OnnxError(format!("its metadata's `{key}`: {error}")))
    };
    model.metadata().get(key).map_or(Ok(usual), read)
}

/// The whole row as one input, or its three parts by their names.
fn inputs(model: &Model, shape: RowShape) -> Result<Vec<Input>, OnnxError> {
    let RowShape { own, tokens, token } = shape;
    if let &[id] = model.input_ids() {
        return Ok(vec![Input { id, part: 0..shape.row(), shape: vec![shape.row()] }]);
    }
    let parts = [
        ("own", 0..own, vec![own]),
        ("mask", own..own + tokens, vec![tokens]),
        ("neighbours", own + tokens..shape.row(), vec![tokens, token]),
    ];
    let inputs =
        parts.into_iter().map(|(name, part, shape)| Some(Input { id: model.find_node(name)?, part, shape }));
    let wrong = || OnnxError("it must take `own`, `mask` and `neighbours`, or all three as one row".into());
    inputs.collect::<Option<_>>().ok_or_else(wrong)
}

impl Inner {
    fn actions(&self, rows: &[f32]) -> Result<Vec<f32>, OnnxError> {
        let rows = rows.chunks_exact(self.observation.shape().row());
        let labels = rows.len();
        let value = |Input { id, part, shape }: &Input| {
            let values = Vec::from_iter(rows.clone().flat_map(|row| &row[part.clone()]).copied());
            (*id, Tensor::from_data(&[&[labels], &shape[..]].concat()[..], values).into())
        };
        let [output] =
            self.model.run_n(self.inputs.iter().map(value).collect(), [self.output], None).map_err(failed)?;
        let output: Tensor<f32> = output.try_into().map_err(failed)?;
        if output.shape() != [labels, 2] {
            return Err(failed(format!(
                "it gave the shape {:?} for {labels} labels, not [{labels}, 2]",
                output.shape()
            )));
        }
        if !output.iter().all(|value| value.is_finite()) {
            return Err(failed("an action is not finite"));
        }
        Ok(output.to_vec())
    }
}

impl std::fmt::Debug for OnnxPolicy {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_tuple("OnnxPolicy").field(&self.0.observation).field(&self.0.acting).finish()
    }
}

impl Steer for OnnxPolicy {
    type Memory = Decision;
    const NAME: &'static str = "rl";

    fn steer(&self, board: &mut Board, context: &Context, decision: &mut Decision) {
        let agent = Agent { observation: &self.0.observation, acting: self.0.acting };
        agent.steer(board, context.dt, decision, |rows, outputs| match self.0.actions(rows) {
            Ok(actions) => outputs.extend(actions),
            Err(error) => drop(self.0.failure.set(error)),
        });
    }

    fn serves(&self, kind: Kind) -> bool {
        self.0.kind == kind
    }
}
