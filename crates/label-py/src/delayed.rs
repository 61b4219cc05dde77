//! Placers with the method `hindsight`, which give each frame back late.

use crate::arrays::{invalid, settings};
use crate::placers::{Camera, box_labels, centres, objects, rects, side, tracked};
use crate::state;
use label_place::{DelayedPlacer, DelayedTrackPlacer, Kind, Method};
use pyo3::prelude::*;
use std::num::NonZeroUsize;

/// A class around `$placer`, whose frames `$pack` turns into bytes. `$own` holds the methods that only it has.
macro_rules! delayed {
    ($class:ident($placer:ty), $kind:expr, $pack:expr, { $($own:tt)* }) => {
        #[pyclass]
        pub struct $class(Box<$placer>);

        #[pymethods]
        impl $class {
            #[new]
            fn new(seconds: f32, config: &str) -> PyResult<Self> {
                let mut method = Method::hindsight($kind);
                method.set("seconds", &seconds.to_string()).map_err(invalid)?;
                <$placer>::new(method, settings(config)?).map(Box::new).map(Self).map_err(invalid)
            }

            fn next_due(&mut self, python: Python) -> Option<Vec<u8>> {
                python.detach(|| self.0.next_due().map($pack))
            }

            fn flush(&mut self, python: Python) -> Option<Vec<u8>> {
                python.detach(|| self.0.flush().map($pack))
            }

            fn limit_searches(&mut self, limit: Option<NonZeroUsize>) {
                self.0.limit_searches(limit);
            }

            fn save(&mut self) -> PyResult<Vec<u8>> {
                state::save(self.0.as_mut())
            }

            fn restore(&mut self, saved: &[u8]) -> PyResult<()> {
                state::restore(self.0.as_mut(), saved)
            }

            fn reset(&mut self) {
                self.0.reset();
            }

            $($own)*
        }
    };
}

delayed!(DelayedWorld(DelayedPlacer), Kind::World, centres, {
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
            let labels = self.0.place_precise(&camera.0, dt, &objects(keys, positions, sizes));
            Ok(labels.map_err(invalid)?.map(centres))
        })
    }
});

delayed!(DelayedTracks(DelayedTrackPlacer), Kind::Tracks, box_labels, {
    fn place(
        &mut self,
        python: Python,
        size: [f32; 2],
        dt: f32,
        keys: &[u8],
        boxes: &[u8],
    ) -> PyResult<Option<Vec<u8>>> {
        python.detach(|| {
            let labels = self.0.place(size.into(), dt, &tracked(keys, boxes));
            Ok(labels.map_err(invalid)?.map(box_labels))
        })
    }

    fn set_obstacles(&mut self, obstacles: &[u8]) {
        self.0.set_obstacles(&rects(obstacles));
    }

    fn set_preferred(&mut self, name: &str) -> PyResult<()> {
        self.0.set_preferred(side(name)?);
        Ok(())
    }
});
