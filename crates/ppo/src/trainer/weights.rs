//! The trainer keeps a model's weights as one flat vector, and builds a Burn module from it whenever it needs one.
//! So threads share no autodiff graph, and Adam, clipping and checkpoints need not know the model.

use super::transfer::{numbers, vector};
use crate::Error;
use burn::module::{Module, ModuleMapper, ModuleVisitor, Param};
use burn::tensor::{Device, Gradients, Tensor};
use rand::{Rng, RngExt};
use rand_distr::StandardNormal;
use std::ops::Range;

/// A module's weights, in the order of its fields.
pub fn weights_of(module: &impl Module) -> Result<Vec<f32>, Error> {
    read_all(flatten(module, None))
}

/// Their gradients, in the same order; zeros for a weight that took no part.
pub fn gradients_of(module: &impl Module, gradients: Gradients) -> Result<Vec<f32>, Error> {
    read_all(flatten(module, Some(gradients)))
}

/// A copy of `module` on `device` with these weights, which track gradients if the device does.
///
/// # Panics
/// If there are fewer weights than the module has.
pub fn with_weights<M: Module>(module: &M, weights: &[f32], device: &Device) -> M {
    load(module, |range| vector(&weights[range], device))
}

fn read_all(tensors: Vec<Tensor<1>>) -> Result<Vec<f32>, Error> {
    Ok(tensors.into_iter().map(numbers).collect::<Result<Vec<_>, _>>()?.concat())
}

/// Each of a module's tensors, or its gradient, as a vector.
pub(super) fn flatten(module: &impl Module, gradients: Option<Gradients>) -> Vec<Tensor<1>> {
    let mut visitor = Flatten { gradients, tensors: Vec::new() };
    module.visit(&mut visitor);
    visitor.tensors
}

struct Flatten {
    gradients: Option<Gradients>,
    tensors: Vec<Tensor<1>>,
}

impl ModuleVisitor for Flatten {
    fn visit_float<const D: usize>(&mut self, param: &Param<Tensor<D>>) {
        let weight = param.val();
        let length = weight.shape().num_elements();
        let tensor = match &mut self.gradients {
            Some(all) => weight.grad_remove(all).unwrap_or_else(|| weight.without_autodiff().zeros_like()),
            None => weight.without_autodiff(),
        };
        self.tensors.push(tensor.reshape([length]));
    }
}

/// A copy of `module` whose tensors are what `part` gives for their places among the flat weights.
pub(super) fn load<M: Module>(module: &M, part: impl Fn(Range<usize>) -> Tensor<1>) -> M {
    module.clone().map(&mut Load { part, start: 0 })
}

struct Load<F> {
    part: F,
    start: usize,
}

impl<F: Fn(Range<usize>) -> Tensor<1>> ModuleMapper for Load<F> {
    fn map_float<const D: usize>(&mut self, param: Param<Tensor<D>>) -> Param<Tensor<D>> {
        let shape = param.val().shape();
        let range = self.start..self.start + shape.num_elements();
        self.start = range.end;
        let tensor: Tensor<D> = (self.part)(range).reshape(shape);
        let tensor = if tensor.device().is_autodiff() { tensor.require_grad() } else { tensor };
        Param::initialized(param.id, tensor)
    }
}

/// A random row-major matrix whose rows or columns, whichever are fewer, are orthogonal and `gain` long.
/// Burn's own initialisers draw from a generator that the whole process shares.
pub fn orthogonal(rows: usize, columns: usize, gain: f32, rng: &mut impl Rng) -> Vec<f32> {
    let mut basis: Vec<Vec<f64>> = Vec::new();
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    while basis.len() < rows.min(columns) {
        let mut vector: Vec<f64> = (0..rows.max(columns)).map(|_| rng.sample(StandardNormal)).collect();
        for earlier in &basis {
            let along = dot(&vector, earlier);
            for (value, earlier) in vector.iter_mut().zip(earlier) {
                *value -= along * earlier;
            }
        }
        let length = dot(&vector, &vector).sqrt();
        basis.push(vector.iter().map(|value| value / length).collect());
    }
    let entry =
        |row: usize, column: usize| if rows < columns { basis[row][column] } else { basis[column][row] };
    (0..rows * columns).map(|index| entry(index / columns, index % columns) as f32 * gain).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::trainer::transfer::matrix;
    use rand::{SeedableRng, rngs::StdRng};

    #[test]
    fn initial_weights_are_orthogonal() {
        for (rows, columns) in [(5, 9), (9, 5), (8, 8)] {
            let values = orthogonal(rows, columns, 2.0, &mut StdRng::seed_from_u64(0));
            let weights = matrix(values, columns, &Device::flex());
            let wide = if rows < columns { weights } else { weights.transpose() };
            let side = rows.min(columns);
            let products = numbers(wide.clone().matmul(wide.transpose())).unwrap();
            for (index, product) in products.into_iter().enumerate() {
                let expected = if index / side == index % side { 4.0 } else { 0.0 };
                assert!((product - expected).abs() < 1e-5);
            }
        }
    }
}
