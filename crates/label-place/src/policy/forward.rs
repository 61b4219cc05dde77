//! The network on plain slices, without Burn. A test in `label-nets` holds the two together.

use super::{Layer, Layers, Policy, Runtime, Weight};
use label_env::{Brake, MOVE_FEATURES, MOVES, Vec2};
use label_kernels::Activation::{self, Relu};
use label_kernels::{Attention, Dense, Matrix};
use std::ops::Range;

/// Working memory for a forward pass. Reusing one avoids allocation.
#[derive(Clone, Debug, Default)]
pub struct Scratch {
    /// One for each result of a pass, in their order.
    buffers: Vec<Vec<f32>>,
    shares: Vec<f32>,
}

impl Scratch {
    pub(super) fn is_unused(&self) -> bool {
        self.buffers.is_empty()
    }
}

impl Policy {
    /// The action for each row of observations, clipped to ±1. It is not for a guided policy.
    pub fn act<'a>(
        &self,
        rows: &[f32],
        scratch: &'a mut Scratch,
    ) -> impl Iterator<Item = [f32; 2]> + use<'a> {
        let (brake, length) = (self.brake(), self.row_length());
        let actions = self.outputs(rows, scratch);
        for (action, row) in actions.chunks_exact_mut(2).zip(rows.chunks_exact(length)) {
            let velocity = || Vec2::from_slice(&row[Brake::VELOCITY]);
            let mean = Vec2::from_slice(action);
            brake.map_or(mean, |brake| brake.apply(mean, velocity())).write_to_slice(action);
        }
        actions.as_chunks().0.iter().map(|action: &[f32; 2]| action.map(|push| push.clamp(-1.0, 1.0)))
    }

    /// The logit of each move, for each row of a guided policy's observations.
    #[doc(hidden)]
    pub fn logits<'a>(&self, rows: &[f32], scratch: &'a mut Scratch) -> &'a [f32] {
        self.outputs(rows, scratch)
    }

    /// The critic's value for each row of observations.
    pub fn value<'a>(&self, rows: &[f32], scratch: &'a mut Scratch) -> &'a [f32] {
        let mut pass = Pass::new(scratch);
        let (layers, state) = self.encode(rows, &mut pass);
        layers.critic(&mut pass, &state);
        pass.into_last()
    }

    /// For each row, the mean of its action, or the logits of its moves.
    pub(crate) fn outputs<'a>(&self, rows: &[f32], scratch: &'a mut Scratch) -> &'a mut [f32] {
        let mut pass = Pass::new(scratch);
        let (layers, state) = self.encode(rows, &mut pass);
        let rows = rows.chunks_exact(self.row_length());
        if !self.is_guided() {
            layers.actor(&mut pass, &state, None);
            let outputs = pass.into_last();
            for row in 0..rows.len() {
                outputs.copy_within(4 * row..4 * row + 2, 2 * row);
            }
            return &mut outputs[..2 * rows.len()];
        }
        let priors = self.row_shape().row()..self.row_shape().row() + MOVES;
        let moves = pass.gather(rows.clone(), priors.end..self.row_length(), MOVE_FEATURES);
        layers.actor(&mut pass, &state, Some(&moves));
        let logits = pass.into_last();
        for (logit, prior) in logits.iter_mut().zip(rows.flat_map(|row| &row[priors.clone()])) {
            *logit += prior;
        }
        logits
    }

    fn row_length(&self) -> usize {
        if self.is_guided() { self.row_shape().row_with_moves() } else { self.row_shape().row() }
    }

    fn encode<'w>(&'w self, rows: &[f32], pass: &mut Pass) -> (Layers<Value<'w>>, Value<'w>) {
        let shape = self.row_shape();
        let layers = self.architecture().layers(shape, self.is_guided(), Value::weights(&self.weights));
        let rows = rows.chunks_exact(self.row_length());
        let own = pass.gather(rows.clone(), 0..shape.own, shape.own);
        let mask = pass.gather(rows.clone(), shape.own..shape.own + shape.tokens, shape.tokens);
        let tokens = pass.gather(rows, shape.own + shape.tokens..shape.row(), shape.token);
        let state = layers.encode(pass, &own, &mask, &tokens);
        (layers, state)
    }
}

#[derive(Clone, Copy)]
pub(super) enum Value<'w> {
    Weights(Matrix<'w>),
    Result { buffer: usize, columns: usize },
}

impl<'w> Value<'w> {
    /// Gives each tensor in turn from `flat` weights.
    pub fn weights(mut flat: &'w [f32]) -> impl FnMut(Weight) -> Self {
        move |Weight { shape: [inputs, outputs], .. }| {
            Self::Weights(Matrix::new(flat.split_off(..inputs * outputs).unwrap_or_default(), outputs))
        }
    }

    fn matrix<'a>(&'a self, buffers: &'a [Vec<f32>]) -> Matrix<'a> {
        match *self {
            Self::Weights(matrix) => matrix,
            Self::Result { buffer, columns } => Matrix::new(&buffers[buffer], columns),
        }
    }
}

/// One forward pass, in which each result takes the next buffer.
pub(super) struct Pass<'a> {
    scratch: &'a mut Scratch,
    used: usize,
}

impl<'a> Pass<'a> {
    pub fn new(scratch: &'a mut Scratch) -> Self {
        Self { scratch, used: 0 }
    }

    pub fn values<'v>(&'v self, value: &'v Value) -> &'v [f32] {
        value.matrix(&self.scratch.buffers).values
    }

    /// Lets `fill` write the next result from the earlier ones, and say how many columns it has.
    fn push(&mut self, fill: impl FnOnce(&[Vec<f32>], &mut Vec<f32>) -> usize) -> Value<'static> {
        let buffers = &mut self.scratch.buffers;
        buffers.resize_with(buffers.len().max(self.used + 1), Vec::new);
        let (earlier, later) = buffers.split_at_mut(self.used);
        later[0].clear();
        let columns = fill(earlier, &mut later[0]);
        self.used += 1;
        Value::Result { buffer: self.used - 1, columns }
    }

    /// That `part` of each row.
    pub fn gather<'r>(
        &mut self,
        rows: impl Iterator<Item = &'r [f32]>,
        part: Range<usize>,
        columns: usize,
    ) -> Value<'static> {
        self.push(|_, output| {
            rows.for_each(|row| output.extend_from_slice(&row[part.clone()]));
            columns
        })
    }

    fn into_last(self) -> &'a mut [f32] {
        &mut self.scratch.buffers[self.used - 1]
    }
}

impl<'w> Runtime<Value<'w>> for Pass<'_> {
    fn dense(&mut self, input: &Value, layer: &Layer<Value>, activation: Activation) -> Value<'w> {
        self.push(|buffers, output| {
            let weight = layer.weight.matrix(buffers);
            let bias = layer.bias.matrix(buffers).values;
            Dense { weight, bias, activation }.forward(input.matrix(buffers).values, output);
            weight.columns
        })
    }

    fn each(&mut self, items: &Value<'w>, weight: &Value<'w>, context: &Value<'w>) -> Value<'w> {
        self.dense(items, &Layer { weight: *weight, bias: *context }, Relu)
    }

    fn attend(&mut self, tokens: &Value, query: &Value, mask: &Value) -> Value<'w> {
        let mut shares = std::mem::take(&mut self.scratch.shares);
        let pooled = self.push(|buffers, output| {
            let [tokens, query, mask] = [tokens, query, mask].map(|value| value.matrix(buffers));
            Attention { tokens: tokens.values, query: query.values, mask }.forward(&mut shares, output);
            tokens.columns
        });
        self.scratch.shares = shares;
        pooled
    }

    fn join(&mut self, left: &Value, right: &Value) -> Value<'w> {
        self.push(|buffers, output| {
            let [left, right] = [left, right].map(|value| value.matrix(buffers));
            for (left, right) in left.values.chunks(left.columns).zip(right.values.chunks(right.columns)) {
                output.extend_from_slice(left);
                output.extend_from_slice(right);
            }
            left.columns + right.columns
        })
    }
}
