//! The network's forward pass without Burn. A test in `label-nets` holds the two together.

use super::Policy;
use super::architecture::TENSORS;
use label_env::RowShape;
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
    embedded: Vec<f32>,
    /// Each layer reads one of these and writes another.
    layers: [Vec<f32>; 3],
}

impl Policy {
    /// The action for each row of observations, clipped to ±1.
    pub fn act<'a>(
        &self,
        rows: &[f32],
        scratch: &'a mut Scratch,
    ) -> impl Iterator<Item = [f32; 2]> + use<'a> {
        self.encode(rows, scratch);
        let outputs = run_head(&self.matrices()[ACTOR..], scratch).chunks_exact(4);
        outputs.map(|output| [output[0].clamp(-1.0, 1.0), output[1].clamp(-1.0, 1.0)])
    }

    /// The critic's value for each row of observations.
    pub fn value<'a>(&self, rows: &[f32], scratch: &'a mut Scratch) -> &'a [f32] {
        self.encode(rows, scratch);
        run_head(&self.matrices()[CRITIC..], scratch)
    }

    fn matrices(&self) -> [Matrix<'_>; TENSORS] {
        let mut matrices = [Matrix::new(&[], 1); TENSORS];
        for (matrix, (_, [_, columns], values)) in matrices.iter_mut().zip(self.tensors()) {
            *matrix = Matrix::new(values, columns);
        }
        matrices
    }

    /// Leaves each label's embedding, joined with its pooled neighbours, in the first of the layers.
    fn encode(&self, rows: &[f32], scratch: &mut Scratch) {
        let [own, own_bias, context, context_bias, token, mix, mix_bias, query, ..] = self.matrices();
        let shape = self.observation().shape();
        scratch.split(rows, shape);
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
    fn split(&mut self, rows: &[f32], shape: RowShape) {
        self.own.clear();
        self.mask.clear();
        self.tokens.clear();
        for row in rows.chunks_exact(shape.row()) {
            let (own, rest) = row.split_at(shape.own);
            let (mask, tokens) = rest.split_at(shape.tokens);
            self.own.extend_from_slice(own);
            self.mask.extend_from_slice(mask);
            self.tokens.extend_from_slice(tokens);
        }
    }
}

/// Three layers, each a weight and a bias, on what [`Policy::encode`] left.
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
