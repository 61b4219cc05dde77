//! What the trainer needs of a network, and how it hands observations to one.

use super::transfer::{indices, matrix};
use crate::Prediction;
use burn::module::Module;
use burn::tensor::{Device, Int, Tensor};
use std::ops::Range;

/// An actor and its critic. `P` is the [`Distribution`](crate::Distribution) that it predicts.
pub trait Model<P = Prediction>: Module + Sync {
    /// The numbers in one observation.
    fn observation_size(&self) -> usize;

    /// The numbers in one action: 1 for a categorical one, however many choices it has.
    fn action_size(&self) -> usize;

    /// Runs both on a batch of observations.
    fn predict(&self, observations: Observations) -> P;

    /// The same for observations that may be on the device already. Implement it too for a GPU, which is
    /// otherwise sent each minibatch anew.
    fn predict_batch(&self, batch: &Batch) -> P {
        self.predict(batch.observations)
    }

    /// Whether `observation` allows more than one action. One that does not teaches only the critic.
    fn has_choice(&self, _observation: &[f32]) -> bool {
        true
    }
}

/// A batch of observations. A model asks for the parts that it wants as tensors, so each is copied once.
#[derive(Clone, Copy, Debug)]
pub struct Observations<'a> {
    /// One for each agent; at least one.
    pub rows: &'a [&'a [f32]],
    /// Where the model is.
    pub device: &'a Device,
}

impl Observations<'_> {
    /// These columns of every row.
    pub fn columns(&self, columns: Range<usize>) -> Tensor<2> {
        let mut values = Vec::with_capacity(self.rows.len() * columns.len());
        for row in self.rows {
            values.extend_from_slice(&row[columns.clone()]);
        }
        matrix(values, columns.len(), self.device)
    }
}

/// [`Observations`], with their copy on the device if the trainer keeps one.
#[derive(Clone, Debug)]
pub struct Batch<'a> {
    /// The rows on the host.
    pub observations: Observations<'a>,
    pub(super) resident: Option<Tensor<2>>,
}

impl<'a> From<Observations<'a>> for Batch<'a> {
    fn from(observations: Observations<'a>) -> Self {
        Self { observations, resident: None }
    }
}

impl Batch<'_> {
    /// These columns of every row.
    pub fn columns(&self, columns: Range<usize>) -> Tensor<2> {
        match &self.resident {
            Some(all) => all.clone().narrow(1, columns.start, columns.len()),
            None => self.observations.columns(columns),
        }
    }

    /// These columns of some of the rows, at least one.
    pub fn columns_of(&self, rows: &[usize], columns: Range<usize>) -> Tensor<2> {
        if self.resident.is_some() {
            return self.columns(columns).select(0, self.indices(rows));
        }
        let rows: Vec<_> = rows.iter().map(|&row| self.observations.rows[row]).collect();
        Observations { rows: &rows, ..self.observations }.columns(columns)
    }

    /// `rows` as a tensor on its device, to select by.
    pub fn indices(&self, rows: &[usize]) -> Tensor<1, Int> {
        indices(rows.iter().copied(), self.observations.device)
    }
}
