use label_env::{InvalidSetting, MOVE_FEATURES, RowShape, within};
use serde::{Deserialize, Serialize};

pub(super) const TENSORS: usize = 20;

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
        let Self { own_width: own, token_width: token, head_width: head, .. } = *self;
        [
            ("own.weight", [row.own, own]),
            ("own.bias", [1, own]),
            ("context.weight", [own, token]),
            ("context.bias", [1, token]),
            ("token.weight", [row.token, token]),
            ("mix.weight", [token, token]),
            ("mix.bias", [1, token]),
            ("query", [token, 1]),
            ("actor.0.weight", [own + token, head]),
            ("actor.0.bias", [1, head]),
            ("actor.1.weight", [head, head]),
            ("actor.1.bias", [1, head]),
            ("actor.2.weight", [head, 4]),
            ("actor.2.bias", [1, 4]),
            ("critic.0.weight", [own + token, head]),
            ("critic.0.bias", [1, head]),
            ("critic.1.weight", [head, head]),
            ("critic.1.bias", [1, head]),
            ("critic.2.weight", [head, 1]),
            ("critic.2.bias", [1, 1]),
        ]
    }

    /// The same for a guided policy. Its actor scores each move, whose features enter by one more tensor.
    pub fn guided_tensors(&self, row: RowShape) -> [(&'static str, [usize; 2]); TENSORS + 1] {
        let mut tensors = [("move.weight", [MOVE_FEATURES, self.head_width]); TENSORS + 1];
        for (slot, (name, [inputs, outputs])) in tensors.iter_mut().zip(self.tensors(row)) {
            *slot = (name, [inputs, if name.starts_with("actor.2") { 1 } else { outputs }]);
        }
        tensors
    }
}
