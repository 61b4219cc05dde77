//! What the trainer needs of a kind of action. `gaussian` and `categorical` each give one.

use crate::Config;
use burn::tensor::Tensor;
use rand::Rng;

/// What a [`Model`](crate::Model) may predict, which decides its kind of action: a
/// [`Prediction`](crate::Prediction) or a [`CategoricalPrediction`](crate::CategoricalPrediction).
#[expect(private_bounds, reason = "only this crate implements it")]
pub trait Distribution: Predicted {}

impl<P: Predicted> Distribution for P {}

/// A model's output for a batch of rows. `progress` is the share of the run that is done.
pub(crate) trait Predicted {
    type Density: Density;

    /// The weight of the entropy bonus.
    fn entropy_weight(config: &Config, progress: f32) -> f32;

    /// The critic's values, in one column.
    fn value(&self) -> Tensor<2>;

    /// The numbers in one action.
    fn action_size(&self) -> usize;

    /// What [`sample`](Self::sample) needs of each row, as parts to put side by side.
    fn parameters(&self, config: &Config) -> Vec<Tensor<2>>;

    /// Appends an action for one row of those, and returns its log probability.
    fn sample(row: &[f32], config: &Config, progress: f32, rng: &mut impl Rng, actions: &mut Vec<f32>)
    -> f32;

    /// Keeps it on its device, for the loss.
    fn density(&self, config: &Config, progress: f32) -> Self::Density;
}

/// The distributions of a batch of rows, as tensors that track gradients.
pub(crate) trait Density {
    /// That of each row of `actions`, in one column.
    fn log_probability(&self, actions: Tensor<2>) -> Tensor<2>;

    /// The sum of all rows' entropies.
    fn entropy(self) -> Tensor<1>;
}
