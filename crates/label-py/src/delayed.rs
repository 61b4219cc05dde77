//! Placers with the method `hindsight`, which give each frame back late.

use crate::arrays::{invalid, settings};
use crate::placers::{Camera, box_labels, centres, objects, rects, side, tracked};
use label_place::{DelayedPlacer, DelayedTrackPlacer, Kind, Method};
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
            let labels =
                self.0.place_precise(&camera.0, dt, &objects(keys, positions, sizes)).map_err(invalid)?;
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

#[pyclass]
pub struct DelayedTracks(DelayedTrackPlacer);

#[pymethods]
impl DelayedTracks {
    #[new]
    fn new(seconds: f32, config: &str) -> PyResult<Self> {
        let method = hindsight(Kind::Tracks, seconds)?;
        DelayedTrackPlacer::new(method, settings(config)?).map(Self).map_err(invalid)
    }

    fn place(
        &mut self,
        python: Python,
        size: [f32; 2],
        dt: f32,
        keys: &[u8],
        boxes: &[u8],
    ) -> PyResult<Option<Vec<u8>>> {
        python.detach(|| {
            let labels = self.0.place(size.into(), dt, &tracked(keys, boxes)).map_err(invalid)?;
            Ok(labels.map(box_labels))
        })
    }

    fn flush(&mut self, python: Python) -> Option<Vec<u8>> {
        python.detach(|| self.0.flush().map(box_labels))
    }

    fn set_obstacles(&mut self, obstacles: &[u8]) {
        self.0.set_obstacles(&rects(obstacles));
    }

    fn set_preferred(&mut self, name: &str) -> PyResult<()> {
        self.0.set_preferred(side(name)?);
        Ok(())
    }

    fn reset(&mut self) {
        self.0.reset();
    }
}
