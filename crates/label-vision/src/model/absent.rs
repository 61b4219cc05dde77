//! What a build without the feature `models` has in place of the runtime.

use super::Numbers;
use crate::Error;
use crate::image::Raster;
use glam::Vec3;
use std::convert::Infallible;
use std::path::{Path, PathBuf};

pub(crate) struct Model {
    pub path: PathBuf,
    pub size: [usize; 2],
    pub takes_any_size: bool,
    never: Infallible,
}

impl Model {
    pub fn open(path: &Path, _usual_side: usize) -> Result<Self, Error> {
        Err(Error::file(path, "this build runs no ONNX models; build it with the cargo feature `models`"))
    }

    pub fn metadata(&self, _key: &str) -> Option<&str> {
        match self.never {}
    }

    pub fn has_output(&self, _name: &str) -> bool {
        match self.never {}
    }

    pub fn run_for(&self, _picture: &Raster<Vec3>, _names: &[&str]) -> Result<Vec<Numbers>, Error> {
        match self.never {}
    }

    pub fn run(&self, _picture: &Raster<Vec3>) -> Result<Numbers, Error> {
        match self.never {}
    }
}
