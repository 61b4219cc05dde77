use super::network::Weight;
use label_env::{InvalidSetting, RowShape, within};
use serde::{Deserialize, Serialize};

const TENSORS: usize = 20;

/// The network's widths. `docs/policy.md` draws it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Architecture {
    /// Of the label's embedding of itself.
    pub own_width: usize,
    /// Of each neighbour's embedding.
    pub token_width: usize,
    /// Of the actor's and the critic's hidden layers.
    pub head_width: usize,
    /// Whether each neighbour passes a second layer. If not, the `mix` tensors are unused.
    pub mix: bool,
    /// Whether attention is learned. If not, the query stays zero and all neighbours count alike.
    pub attention: bool,
}

impl Architecture {
    /// Checks that every setting can be used.
    pub fn validate(&self) -> Result<(), InvalidSetting> {
        within("network.own_width", self.own_width, 1..=1024)?;
        within("network.token_width", self.token_width, 1..=1024)?;
        within("network.head_width", self.head_width, 1..=1024)
    }

    /// Each tensor's name and shape (inputs, outputs), in the order in which flat weights hold them.
    pub fn tensors(&self, row: RowShape) -> [(&'static str, [usize; 2]); TENSORS] {
        let weights = self.weights(row, false);
        std::array::from_fn(|index| (weights[index].name, weights[index].shape))
    }

    /// The same for a guided policy. Its actor scores each move, whose features enter by one more tensor.
    pub fn guided_tensors(&self, row: RowShape) -> [(&'static str, [usize; 2]); TENSORS + 1] {
        let weights = self.weights(row, true);
        std::array::from_fn(|index| (weights[index].name, weights[index].shape))
    }

    /// All that is known of each tensor, in the same order.
    pub fn weights(&self, row: RowShape, guided: bool) -> Vec<Weight> {
        let mut weights = Vec::new();
        self.layers(row, guided, |weight| weights.push(weight));
        weights
    }
}
