use crate::image::Raster;
use crate::model::Model;
use crate::{Error, Frames, Image, Video};
use glam::{Vec3, vec3};
use label_place::SaliencyMap;
use std::path::{Path, PathBuf};

/// Cells on the longer side of a map.
const CELLS: f32 = 128.0;

/// Where each frame's saliency comes from.
pub struct Saliency(Source);

enum Source {
    Contrast,
    Model(Box<Model>),
    Maps(Box<Frames>, PathBuf),
}

impl Saliency {
    /// An ONNX model from picture to map; or a video or folder of grey maps, one for each frame; or, with
    /// no path, colour contrast, which needs no weights.
    pub fn open(path: Option<&Path>) -> Result<Self, Error> {
        Ok(Self(match path {
            None => Source::Contrast,
            Some(path) if Video::is_one(path) => {
                Source::Maps(Box::new(Video::open(path, None)?.frames()?), path.into())
            }
            Some(path) => Source::Model(Box::new(Model::open(path, 320)?)),
        }))
    }

    /// The map of the next frame, which is `image`.
    pub fn of(&mut self, image: &Image) -> Result<SaliencyMap, Error> {
        let map = match &mut self.0 {
            Source::Contrast => stretched(contrast(&image.shrunk(CELLS))),
            Source::Maps(frames, path) => {
                let too_few = || Error::file(path, "it has fewer maps than the video has frames");
                frames.advance()?.ok_or_else(too_few)?.shrunk(2.0 * CELLS).grey()
            }
            Source::Model(model) => stretched(predicted(model, image)?),
        };
        Ok(SaliencyMap::new(&map.cells, map.width, image.size()))
    }
}

fn predicted(model: &Model, image: &Image) -> Result<Raster<f32>, Error> {
    let (shape, cells) = model.run(&image.resized(model.size))?;
    match shape[..] {
        [ref outer @ .., _, width] if !cells.is_empty() && outer.iter().all(|&side| side == 1) => {
            Ok(Raster { width, cells })
        }
        _ => {
            let cause = format!("the model's output has the shape {shape:?}, not [1, 1, height, width]");
            Err(Error::file(&model.path, cause))
        }
    }
}

/// How far each cell's colour is from its surroundings', at two scales, in opponent colours as the eye has.
fn contrast(picture: &Raster<Vec3>) -> Raster<f32> {
    let opponent = picture.map(|x, y| {
        let Vec3 { x: red, y: green, z: blue } = picture.at(x, y);
        vec3((red + green + blue) / 3.0, red - green, (red + green) / 2.0 - blue)
    });
    let near = opponent.blurred(2);
    let far = near.blurred(10);
    let distances = opponent.map(|x, y| {
        let colour = opponent.at(x, y);
        colour.distance(near.at(x, y)) + colour.distance(far.at(x, y))
    });
    distances.blurred(1)
}

/// From 0 at the least to 1 at the most.
fn stretched(map: Raster<f32>) -> Raster<f32> {
    let [least, most] =
        [f32::min, f32::max].map(|pick| map.cells.iter().copied().reduce(pick).unwrap_or(0.0));
    map.map(|x, y| (map.at(x, y) - least) / (most - least).max(1e-3))
}
