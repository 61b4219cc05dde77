//! A placer's state as bytes, for pickles and copies. It is MessagePack with named fields, as JSON has no NaN, and
//! some settings leave out a field that has its default.

use crate::arrays::invalid;
use label_place::{Resumable, StateVisitor};
use pyo3::prelude::*;
use rmp_serde::{decode, encode};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// The same for all builds that can restore each other's states.
#[pyfunction]
pub fn state_version() -> &'static str {
    env!("STATE_VERSION")
}

pub fn save(placer: &mut impl Resumable) -> PyResult<Vec<u8>> {
    let mut writer = Writer(Vec::new());
    placer.visit_state(&mut writer).map_err(invalid)?;
    Ok(writer.0)
}

/// After an error, `placer` is of no use.
pub fn restore(placer: &mut impl Resumable, state: &[u8]) -> PyResult<()> {
    placer.visit_state(&mut Reader(state)).map_err(damaged)
}

pub fn damaged(error: decode::Error) -> PyErr {
    invalid(format!("the state is damaged: {error}"))
}

struct Writer(Vec<u8>);

impl StateVisitor for Writer {
    type Error = encode::Error;

    fn visit<T: Serialize + DeserializeOwned>(&mut self, part: &mut T) -> Result<(), Self::Error> {
        encode::write_named(&mut self.0, part)
    }
}

/// Holds the bytes that are still to be read.
struct Reader<'a>(&'a [u8]);

impl StateVisitor for Reader<'_> {
    type Error = decode::Error;

    fn visit<T: Serialize + DeserializeOwned>(&mut self, part: &mut T) -> Result<(), Self::Error> {
        *part = decode::from_read(&mut self.0)?;
        Ok(())
    }
}
