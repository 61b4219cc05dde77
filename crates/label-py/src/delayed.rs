//! Placers with the method `hindsight`, which give each frame back late.

use crate::arrays::{invalid, settings};
use crate::placers::{Camera, centres, objects};
use label_place::{DelayedPlacer, Kind, Method};
use pyo3::prelude::*;

fn hindsight(kind: Kind, seconds: f32) -> PyResult<Method> {
    let mut method = Method::hindsight(kind);
    method.set("seconds", &seconds.to_string()).map_err(invalid)?;
    Ok(method)
}

#[pyclass]
pub struct DelayedWorld(DelayedPlacer);

#[pymethods]
impl DelayedWorld {
    #[new]
    fn new(seconds: f32, config: &str) -> PyResult<Self> {
        DelayedPlacer::new(hindsight(Kind::World, seconds)?, settings(config)?).map(Self).map_err(invalid)
    }

    fn place(
        &mut self,
        python: Python,
        camera: &Camera,
        dt: f32,
        keys: &[u8],
        positions: &[u8],
        sizes: &[u8],
    ) -> PyResult<Option<Vec<u8>>> {
        python.detach(|| {
            let labels = self.0.place(&camera.0, dt, &objects(keys, positions, sizes)).map_err(invalid)?;
            Ok(labels.map(centres))
        })
    }

    fn flush(&mut self, python: Python) -> Option<Vec<u8>> {
        python.detach(|| self.0.flush().map(centres))
    }

    fn reset(&mut self) {
        self.0.reset();
    }
}
