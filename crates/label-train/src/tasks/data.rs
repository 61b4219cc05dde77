//! A run's datasets, whatever their kind.

use super::Task;
use super::moving::MovingTask;
use super::points::{PointDataset, PointsTask};
use crate::{Config, Error, Recipe};
use label_data::{Dataset, Source};
use label_env::{Kind, Vec2};
use label_view::Font;

/// By how many cameras each scene on the ground is filmed, for a run on tracks.
const CAMERAS: usize = 8;

/// One of the two lists is empty.
#[derive(Default)]
pub(crate) struct TrainingData {
    pub(super) moving: Vec<Dataset>,
    points: Vec<PointDataset>,
}

impl TrainingData {
    pub fn new(config: &Config, sources: Vec<Source>) -> Result<Self, Error> {
        let mut data = Self::default();
        for (source, name) in sources.into_iter().zip(&config.datasets) {
            let found = source.kind();
            match source {
                Source::Moving(dataset) if found == Kind::World && config.kind == Kind::Tracks => {
                    data.moving.push(dataset.cut().to_tracks(CAMERAS));
                }
                _ if found != config.kind => {
                    let cause =
                        format!("it is of the kind `{found}`, but the config's `kind` is `{}`", config.kind);
                    return Err(Error::Config { origin: name.clone(), cause });
                }
                Source::Moving(dataset) => data.moving.push(dataset.cut()),
                Source::Still(mut sets) => {
                    let font = Font::default();
                    for set in sets.iter_mut().filter(|set| !set.sized) {
                        set.size_texts(Font::USUAL_SIZE, |text, size| font.text_size(text, size));
                    }
                    data.points.push(PointDataset { name: name.clone(), sets });
                }
            }
        }
        Ok(data)
    }

    pub fn task<'a>(&'a self, recipe: &'a Recipe) -> Result<Box<dyn Task + 'a>, Error> {
        let config = &recipe.config;
        Ok(match config.kind {
            Kind::World | Kind::Tracks => Box::new(MovingTask::new(recipe, &self.moving)?),
            Kind::Points => Box::new(PointsTask { config, datasets: &self.points }),
        })
    }

    /// The datasets whose validation scenes are also trained on.
    pub fn too_small(&self) -> impl Iterator<Item = &String> {
        let moving = self.moving.iter().filter(|dataset| dataset.scenes.len() < 3);
        let points = self.points.iter().filter(|dataset| !dataset.is_generated());
        moving.map(|dataset| &dataset.name).chain(points.map(|dataset| &dataset.name))
    }

    /// FNV-1a over all that the data say. The standard hasher may change between releases, and this is stored.
    pub fn fingerprint(&self) -> u64 {
        let mut hash = 0xcbf2_9ce4_8422_2325_u64;
        let mut add = |pair: Vec2| {
            for bits in pair.to_array().map(f32::to_bits) {
                hash = (hash ^ u64::from(bits)).wrapping_mul(0x0100_0000_01b3);
            }
        };
        for dataset in &self.moving {
            add(dataset.frame.unwrap_or_default());
            for scene in &dataset.scenes {
                for track in &scene.tracks {
                    add(Vec2::new(track.start as f32, scene.rate));
                    for &pair in track.positions.iter().chain(&track.sizes).chain(&track.label_size) {
                        add(pair);
                    }
                }
            }
        }
        for set in self.points.iter().flat_map(|dataset| &dataset.sets) {
            for point in &set.chart.points {
                for pair in [point.anchor, point.size].into_iter().chain(point.pinned) {
                    add(pair.as_vec2());
                }
            }
            add(set.chart.size.as_vec2());
        }
        hash
    }
}
