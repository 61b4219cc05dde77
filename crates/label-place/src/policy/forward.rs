//! The network's forward pass without Burn. A test in `label-nets` holds the two together.

use super::Policy;
use super::architecture::TENSORS;
use label_env::{Brake, MOVES, RowShape, Vec2};
use label_kernels::Activation::{self, Linear, Relu};
use label_kernels::{Attention, Dense, Matrix};

/// Where the heads start among the tensors.
const ACTOR: usize = 8;
const CRITIC: usize = 14;

/// Working memory for a forward pass. Reusing one avoids allocation.
#[derive(Clone, Debug, Default)]
pub struct Scratch {
    own: Vec<f32>,
    mask: Vec<f32>,
    tokens: Vec<f32>,
    prior: Vec<f32>,
    moves: Vec<f32>,
    embedded: Vec<f32>,
    /// Each layer reads one of these and writes another.
    layers: [Vec<f32>; 3],
}

impl Policy {
    /// The action for each row of observations, clipped to ±1. It is not for a guided policy.
    pub fn act<'a>(
        &self,
        rows: &[f32],
        scratch: &'a mut Scratch,
    ) -> impl Iterator<Item = [f32; 2]> + use<'a> {
        self.encode(rows, scratch);
        run_head(&self.matrices()[ACTOR..], scratch);
        let Scratch { own, layers: [_, outputs, _], .. } = &*scratch;
        let brake = self.brake();
        outputs.chunks_exact(4).zip(own.chunks_exact(self.row_shape().own)).map(move |(output, own)| {
            let action = Vec2::from_slice(output);
            let action =
                brake.map_or(action, |brake| brake.apply(action, Vec2::from_slice(&own[Brake::VELOCITY])));
            action.to_array().map(|push| push.clamp(-1.0, 1.0))
        })
    }

    /// The logit of each move, for each row of a guided policy's observations.
    #[doc(hidden)]
    pub fn logits<'a>(&self, rows: &[f32], scratch: &'a mut Scratch) -> &'a [f32] {
        let matrices = self.matrices();
        let actor = &matrices[ACTOR..];
        self.encode(rows, scratch);
        let [a, b, _] = &mut scratch.layers;
        dense(actor[0], actor[1].values, Linear, a, b);
        dense(matrices[TENSORS], b, Relu, &scratch.moves, a);
        dense(actor[2], actor[3].values, Relu, a, b);
        dense(actor[4], actor[5].values, Linear, b, a);
        for (logit, prior) in a.iter_mut().zip(&scratch.prior) {
            *logit += prior;
        }
        a
    }

    /// The critic's value for each row of observations.
    pub fn value<'a>(&self, rows: &[f32], scratch: &'a mut Scratch) -> &'a [f32] {
        self.encode(rows, scratch);
        run_head(&self.matrices()[CRITIC..], scratch)
    }

    fn matrices(&self) -> [Matrix<'_>; TENSORS + 1] {
        let mut matrices = [Matrix::new(&[], 1); TENSORS + 1];
        for (matrix, (_, [_, columns], values)) in matrices.iter_mut().zip(self.tensors()) {
            *matrix = Matrix::new(values, columns);
        }
        matrices
    }

    /// Leaves each label's embedding, joined with its pooled neighbours, in the first of the layers.
    fn encode(&self, rows: &[f32], scratch: &mut Scratch) {
        let [own, own_bias, context, context_bias, token, mix, mix_bias, query, ..] = self.matrices();
        let shape = self.row_shape();
        scratch.split(rows, shape, self.is_guided());
        let [a, b, c] = &mut scratch.layers;
        dense(own, own_bias.values, Relu, &scratch.own, &mut scratch.embedded);
        dense(context, context_bias.values, Linear, &scratch.embedded, a);
        dense(token, a, Relu, &scratch.tokens, b);
        if self.architecture().mix {
            dense(mix, mix_bias.values, Relu, b, a);
        } else {
            std::mem::swap(a, b);
        }
        let mask = Matrix::new(&scratch.mask, shape.tokens);
        Attention { tokens: a, query: query.values, mask }.forward(b, c);
        a.clear();
        for (own, pooled) in scratch.embedded.chunks_exact(own.columns).zip(c.chunks_exact(mix.columns)) {
            a.extend_from_slice(own);
            a.extend_from_slice(pooled);
        }
    }
}

impl Scratch {
    fn split(&mut self, rows: &[f32], shape: RowShape, with_moves: bool) {
        let length = if with_moves { shape.row_with_moves() } else { shape.row() };
        let prior = if with_moves { MOVES } else { 0 };
        let mut parts = [
            (&mut self.own, shape.own),
            (&mut self.mask, shape.tokens),
            (&mut self.tokens, shape.tokens * shape.token),
            (&mut self.prior, prior),
            (&mut self.moves, length - shape.row() - prior),
        ];
        for (part, _) in &mut parts {
            part.clear();
        }
        for mut row in rows.chunks_exact(length) {
            for (part, length) in &mut parts {
                part.extend_from_slice(&row[..*length]);
                row = &row[*length..];
            }
        }
    }
}

/// Three layers, each a weight and a bias, on what [`Policy::encode`] left. The second layer holds the result.
fn run_head<'a>(head: &[Matrix], scratch: &'a mut Scratch) -> &'a [f32] {
    let [a, b, _] = &mut scratch.layers;
    dense(head[0], head[1].values, Relu, a, b);
    dense(head[2], head[3].values, Relu, b, a);
    dense(head[4], head[5].values, Linear, a, b);
    b
}

fn dense(weight: Matrix, bias: &[f32], activation: Activation, input: &[f32], output: &mut Vec<f32>) {
    Dense { weight, bias, activation }.forward(input, output);
}
