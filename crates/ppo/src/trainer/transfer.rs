//! Every trip that numbers make between the host and the device. On a GPU each read stalls it, so they are counted.

use crate::Error;
use burn::tensor::{Device, Int, Tensor, TensorData};
use std::cell::Cell;

/// What one thread has sent to devices, and read back.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transfers {
    /// Numbers sent.
    pub sent: usize,
    /// Times that it waited for a tensor.
    pub reads: usize,
}

thread_local! {
    static COUNT: Cell<Transfers> = Cell::default();
}

impl Transfers {
    /// This thread's since the last call. A [resident](crate::Trainer::resident) trainer makes all of its own on
    /// the thread that calls it.
    pub fn take() -> Self {
        COUNT.take()
    }
}

fn count(sent: usize, reads: usize) {
    let before = COUNT.get();
    COUNT.set(Transfers { sent: before.sent.wrapping_add(sent), reads: before.reads.wrapping_add(reads) });
}

pub(crate) fn numbers<const D: usize>(tensor: Tensor<D>) -> Result<Vec<f32>, Error> {
    count(0, 1);
    let data = tensor.try_into_data().map_err(|error| Error::Device(error.to_string()))?;
    data.try_into_vec().map_err(|error| Error::Device(error.to_string()))
}

pub(crate) fn vector(values: &[f32], device: &Device) -> Tensor<1> {
    count(values.len(), 0);
    Tensor::from_data(TensorData::new(values.to_vec(), [values.len()]), device)
}

pub(crate) fn matrix(values: Vec<f32>, columns: usize, device: &Device) -> Tensor<2> {
    count(values.len(), 0);
    let rows = values.len() / columns;
    Tensor::from_data(TensorData::new(values, [rows, columns]), device)
}

pub(crate) fn indices(values: impl Iterator<Item = usize>, device: &Device) -> Tensor<1, Int> {
    let values: Vec<i32> = values.map(|index| index as i32).collect();
    count(values.len(), 0);
    let shape = [values.len()];
    Tensor::from_data(TensorData::new(values, shape), device)
}
