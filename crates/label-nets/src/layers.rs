//! The network's two operations in Burn's own terms, for any backend. On `flex`, the fused ones take over.

use crate::fused;
use burn::tensor::Tensor;
use burn::tensor::activation::{relu, softmax};
use label_kernels::Activation;

/// Added to a padding token's score; its exponential is exactly zero.
pub(crate) const ABSENT: f32 = -1e9;

/// `activation(input · weight + bias)`. Each row of `bias` serves an equal run of `input`'s rows.
pub(crate) fn dense(
    input: Tensor<2>,
    weight: Tensor<2>,
    bias: Tensor<2>,
    activation: Activation,
) -> Tensor<2> {
    if fused::runs_on(&input) {
        fused::dense(input, weight, bias, activation)
    } else {
        plain_dense(input, weight, bias, activation)
    }
}

/// Pools the tokens of each row of `mask` by softmax attention, with an empty token that scores zero.
pub(crate) fn attend(tokens: Tensor<2>, query: Tensor<2>, mask: Tensor<2>) -> Tensor<2> {
    if fused::runs_on(&tokens) {
        fused::attend(tokens, query, mask)
    } else {
        plain_attend(tokens, query, mask)
    }
}

fn plain_dense(input: Tensor<2>, weight: Tensor<2>, bias: Tensor<2>, activation: Activation) -> Tensor<2> {
    let [rows, _] = input.dims();
    let [groups, width] = bias.dims();
    let product = input.matmul(weight).reshape([groups, rows / groups, width]);
    let sum = product + bias.reshape([groups, 1, width]);
    let sum = sum.reshape([rows, width]);
    if activation == Activation::Relu { relu(sum) } else { sum }
}

fn plain_attend(tokens: Tensor<2>, query: Tensor<2>, mask: Tensor<2>) -> Tensor<2> {
    let [_, width] = tokens.dims();
    let [rows, count] = mask.dims();
    let empty = Tensor::zeros([rows, 1], &mask.device());
    let scores = tokens.clone().matmul(query).reshape([rows, count]) + (1.0 - mask) * ABSENT;
    let shares = softmax(Tensor::cat(vec![scores, empty], 1), 1).narrow(1, 0, count);
    let pooled = shares.reshape([rows, 1, count]).matmul(tokens.reshape([rows, count, width]));
    pooled.reshape([rows, width])
}

#[cfg(test)]
mod tests {
    use super::*;
    use burn::tensor::{Device, TensorData, Tolerance};
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    fn random(shape: [usize; 2], rng: &mut StdRng) -> Tensor<2> {
        let values: Vec<f32> = (0..shape[0] * shape[1]).map(|_| rng.random_range(-1.0..1.0)).collect();
        Tensor::from_data(TensorData::new(values, shape), &Device::flex().autodiff())
    }

    /// Both ways must give the same output, and the same gradient for each input.
    fn assert_same<const N: usize>(inputs: [Tensor<2>; N], ways: [&dyn Fn([Tensor<2>; N]) -> Tensor<2>; 2]) {
        let [fused, plain] = ways.map(|way| {
            let inputs = inputs.clone().map(|input| input.detach().require_grad());
            let output = way(inputs.clone());
            let gradients =
                (output.clone() * random(output.dims(), &mut StdRng::seed_from_u64(0))).sum().backward();
            let mut results = vec![output.into_data()];
            results.extend(inputs.map(|input| input.grad(&gradients).unwrap().into_data()));
            results
        });
        for (fused, plain) in fused.iter().zip(&plain) {
            fused.assert_approx_eq::<f32>(plain, Tolerance::rel_abs(1e-4, 1e-4));
        }
    }

    #[test]
    fn fused_layers_match_burns_own_operations_and_autodiff() {
        let rng = &mut StdRng::seed_from_u64(3);
        for round in 0..30 {
            let [groups, count, inputs, width] = [30, 8, 40, 80].map(|most| rng.random_range(1..most));
            let activation = [Activation::Linear, Activation::Relu][round % 2];
            let bias_rows = if round % 3 == 0 { 1 } else { groups };
            assert_same(
                [[groups * count, inputs], [inputs, width], [bias_rows, width]]
                    .map(|shape| random(shape, rng)),
                [&|[x, w, b]| fused::dense(x, w, b, activation), &|[x, w, b]| {
                    plain_dense(x, w, b, activation)
                }],
            );
            let mask = random([groups, count], rng).greater_elem(0.0).float();
            assert_same(
                [[groups * count, width], [width, 1]].map(|shape| random(shape, rng)),
                [&|[x, q]| fused::attend(x, q, mask.clone()), &|[x, q]| plain_attend(x, q, mask.clone())],
            );
        }
    }
}
