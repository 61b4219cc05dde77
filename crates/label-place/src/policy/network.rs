//! The network, described once: its tensors, and what it computes from them. Plain slices, Burn and the ONNX
//! writer each supply only the four operations of a [`Runtime`].

use super::Architecture;
use label_env::{MOVE_FEATURES, RowShape};
use label_kernels::Activation::{self, Linear, Relu};
use std::f32::consts::SQRT_2;

/// What the network is computed with. A `T` is a matrix of weights, or of results with a row for each label or for
/// each of a label's items.
pub trait Runtime<T> {
    /// `activation(input · weight + bias)`.
    fn dense(&mut self, input: &T, layer: &Layer<T>, activation: Activation) -> T;

    /// A ReLU layer on each of a label's `items`, with the label's `context` as its bias.
    fn each(&mut self, items: &T, weight: &T, context: &T) -> T;

    /// Pools each label's tokens by softmax attention, with an empty token that scores zero.
    fn attend(&mut self, tokens: &T, query: &T, mask: &T) -> T;

    /// The two side by side.
    fn join(&mut self, left: &T, right: &T) -> T;
}

/// One of the network's tensors.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Weight {
    /// In a policy file.
    pub name: &'static str,
    /// Inputs and outputs.
    pub shape: [usize; 2],
    /// The length of the orthogonal vectors that it starts with; zero for zeros.
    pub gain: f32,
    /// Whether training changes it.
    pub learns: bool,
}

/// A fully connected layer.
#[derive(Clone, Debug)]
pub struct Layer<T> {
    /// Inputs × outputs.
    pub weight: T,
    /// One row of outputs.
    pub bias: T,
}

/// The network with its tensors, as some [`Runtime`] holds them.
#[derive(Clone, Debug)]
pub struct Layers<T> {
    own: Layer<T>,
    context: Layer<T>,
    token: T,
    mix: Option<Layer<T>>,
    query: T,
    actor: [Layer<T>; 3],
    critic: [Layer<T>; 3],
    /// Those of a guided actor.
    moves: Option<T>,
}

impl Architecture {
    /// The network for rows of the shape `row`. `take` gives each tensor, in the order in which flat weights hold them.
    pub fn layers<T>(&self, row: RowShape, guided: bool, mut take: impl FnMut(Weight) -> T) -> Layers<T> {
        let Self { own_width: own, token_width: token, head_width: head, mix, attention } = *self;
        let weight = |name, shape, gain| Weight { name, shape, gain, learns: true };
        macro_rules! layer {
            ($name:literal, $inputs:expr, $outputs:expr, $gain:expr) => {
                Layer {
                    weight: take(weight(concat!($name, ".weight"), [$inputs, $outputs], $gain)),
                    bias: take(weight(concat!($name, ".bias"), [1, $outputs], 0.0)),
                }
            };
        }
        // An untrained actor barely acts, or leaves a search's logits as they are.
        let (outputs, boldness) = if guided { (1, 0.0) } else { (4, 0.01) };
        Layers {
            own: layer!("own", row.own, own, SQRT_2),
            // These two products share the sum of a token's layer.
            context: layer!("context", own, token, 1.0),
            token: take(weight("token.weight", [row.token, token], 1.0)),
            // Its tensors are stored even if they are not used.
            mix: Some(layer!("mix", token, token, SQRT_2)).filter(|_| mix),
            query: take(Weight { learns: attention, ..weight("query", [token, 1], 0.0) }),
            actor: [
                layer!("actor.0", own + token, head, SQRT_2),
                layer!("actor.1", head, head, SQRT_2),
                layer!("actor.2", head, outputs, boldness),
            ],
            critic: [
                layer!("critic.0", own + token, head, SQRT_2),
                layer!("critic.1", head, head, SQRT_2),
                layer!("critic.2", head, 1, 1.0),
            ],
            moves: guided.then(|| take(weight("move.weight", [MOVE_FEATURES, head], SQRT_2))),
        }
    }
}

impl<T> Layers<T> {
    /// Each label's state: its embedding of itself, and its neighbours pooled (the paper's Fig. 5).
    pub fn encode(&self, runtime: &mut impl Runtime<T>, own: &T, mask: &T, tokens: &T) -> T {
        let own = runtime.dense(own, &self.own, Relu);
        // The paper joins the label's embedding to each token. That is the same as adding its share of the
        // next layer as a bias, which is computed once for all of them.
        let context = runtime.dense(&own, &self.context, Linear);
        let mut tokens = runtime.each(tokens, &self.token, &context);
        if let Some(mix) = &self.mix {
            tokens = runtime.dense(&tokens, mix, Relu);
        }
        let pooled = runtime.attend(&tokens, &self.query, mask);
        runtime.join(&own, &pooled)
    }

    /// For each state, an action's mean and log deviation. A guided actor gives a score for each of `moves` instead.
    pub fn actor(&self, runtime: &mut impl Runtime<T>, state: &T, moves: Option<&T>) -> T {
        head(runtime, &self.actor, state, moves.zip(self.moves.as_ref()))
    }

    /// The value of each state.
    pub fn critic(&self, runtime: &mut impl Runtime<T>, state: &T) -> T {
        head(runtime, &self.critic, state, None)
    }
}

/// Three layers on a label's state, or on that with each of its `items`, which come with their weight.
fn head<T>(
    runtime: &mut impl Runtime<T>,
    [first, second, last]: &[Layer<T>; 3],
    state: &T,
    items: Option<(&T, &T)>,
) -> T {
    let hidden = match items {
        None => runtime.dense(state, first, Relu),
        Some((items, weight)) => {
            let context = runtime.dense(state, first, Linear);
            runtime.each(items, weight, &context)
        }
    };
    let hidden = runtime.dense(&hidden, second, Relu);
    runtime.dense(&hidden, last, Linear)
}
