use crate::layers::{attend, dense};
use burn::module::{Module, Param};
use burn::tensor::{Device, Tensor, TensorData};
use label_env::RowShape;
use label_kernels::Activation::{self, Linear, Relu};
use label_place::Architecture;
use ppo::{Model, Observations, Prediction, orthogonal};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

#[derive(Module, Debug)]
struct Layer {
    weight: Param<Tensor<2>>,
    bias: Param<Tensor<2>>,
}

impl Layer {
    fn forward(&self, input: Tensor<2>, activation: Activation) -> Tensor<2> {
        dense(input, self.weight.val(), self.bias.val(), activation)
    }
}

/// Embeds a label and its neighbours, however many there are (the paper's Fig. 5).
#[derive(Module, Debug)]
struct Encoder {
    own: Layer,
    context: Layer,
    token: Param<Tensor<2>>,
    mix: Layer,
    query: Param<Tensor<2>>,
    mixes: bool,
    attention: bool,
}

impl Encoder {
    fn forward(&self, own: Tensor<2>, mask: Tensor<2>, tokens: Tensor<2>) -> Tensor<2> {
        let own = self.own.forward(own, Relu);
        // The paper joins the label's embedding to each token. That is the same as adding its share of the
        // next layer as a bias, which is computed once for all of them.
        let context = self.context.forward(own.clone(), Linear);
        let tokens = dense(tokens, self.token.val(), context, Relu);
        let query = if self.attention { self.query.val() } else { self.query.val().detach().zeros_like() };
        let tokens = if self.mixes { self.mix.forward(tokens, Relu) } else { tokens };
        Tensor::cat(vec![own, attend(tokens, query, mask)], 1)
    }
}

#[derive(Module, Debug)]
struct Head {
    layers: [Layer; 3],
}

impl Head {
    /// `tensors` are each layer's weight and bias in turn.
    fn new(tensors: &[Param<Tensor<2>>]) -> Self {
        let layer = |at: usize| Layer { weight: tensors[at].clone(), bias: tensors[at + 1].clone() };
        Self { layers: [0, 2, 4].map(layer) }
    }

    fn forward(&self, state: Tensor<2>) -> Tensor<2> {
        let [first, second, last] = &self.layers;
        let hidden = first.forward(state, Relu);
        let hidden = second.forward(hidden, Relu);
        last.forward(hidden, Linear)
    }
}

/// An actor and a critic that share one encoder. Its weights are in the order of a policy's.
#[derive(Module, Debug)]
pub struct Network {
    encoder: Encoder,
    actor: Head,
    critic: Head,
    #[module(skip)]
    shape: RowShape,
}

impl Network {
    /// An untrained network: orthogonal weights, zero biases, even attention and actions near zero.
    pub fn new(architecture: &Architecture, shape: RowShape, seed: u64, device: &Device) -> Self {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let tensors = architecture.tensors(shape).map(|(name, sides @ [rows, columns])| {
            let values = match initial_gain(name) {
                Some(gain) => orthogonal(rows, columns, gain, &mut rng),
                None => vec![0.0; rows * columns],
            };
            Param::from_tensor(Tensor::from_data(TensorData::new(values, sides), device))
        });
        let [own, own_bias, context, context_bias, token, mix, mix_bias, query, heads @ ..] = tensors;
        let encoder = Encoder {
            own: Layer { weight: own, bias: own_bias },
            context: Layer { weight: context, bias: context_bias },
            token,
            mix: Layer { weight: mix, bias: mix_bias },
            query,
            mixes: architecture.mix,
            attention: architecture.attention,
        };
        let (actor, critic) = heads.split_at(heads.len() / 2);
        Self { encoder, actor: Head::new(actor), critic: Head::new(critic), shape }
    }
}

/// The length of the orthogonal vectors that the tensor `name` starts with; none for one that starts at zero.
fn initial_gain(name: &str) -> Option<f32> {
    match name {
        "actor.2.weight" => Some(0.01),
        "critic.2.weight" | "context.weight" | "token.weight" => Some(1.0),
        _ if name.ends_with("weight") => Some(2.0_f32.sqrt()),
        _ => None,
    }
}

impl Model for Network {
    fn observation_size(&self) -> usize {
        self.shape.row()
    }

    fn action_size(&self) -> usize {
        2
    }

    fn predict(&self, observations: Observations) -> Prediction {
        let RowShape { own, tokens, token } = self.shape;
        let rows = observations.rows.len();
        let part = |start, length| observations.columns(start..start + length);
        let neighbours = part(own + tokens, tokens * token).reshape([rows * tokens, token]);
        let state = self.encoder.forward(part(0, own), part(own, tokens), neighbours);
        let actor = self.actor.forward(state.clone());
        Prediction {
            mean: actor.clone().narrow(1, 0, 2),
            log_deviation: actor.narrow(1, 2, 2),
            value: self.critic.forward(state),
        }
    }
}
