use super::{Rough, SceneSet, Score, reach};
use crate::Recipe;
use label_env::{Kind, LabelFrame, Scene, Tally, Vec2};
use label_place::{Episode, Error, Method, Viewer};
use rayon::prelude::*;

/// The most scenes of one dataset that are judged, so that a large dataset does not slow its run.
const MOST_SCENES: usize = 8;
/// The most frames of each.
const MOST_FRAMES: usize = 1500;

/// Scenes held out of training. A world's are also judged mirrored, since a few scenes give noisy figures.
/// If training is rough, three in four are too.
pub(super) struct Validation(Vec<(Scene, Viewer)>);

/// Sums over one scene, or over all.
#[derive(Default)]
struct Sums {
    tally: Tally,
    reward: f64,
    label_frames: usize,
}

impl Validation {
    pub fn new(sets: &[SceneSet], rough: Option<&Rough>) -> Self {
        let mut cases = Vec::new();
        for set in sets {
            let mirrors: &[Vec2] = match set.viewer.kind() {
                Kind::World => &[Vec2::ONE, Vec2::new(-1.0, 1.0), Vec2::new(1.0, -1.0)],
                _ => &[Vec2::ONE],
            };
            let stride = set.scenes.len().div_ceil(MOST_SCENES).max(1);
            for scene in set.scenes.iter().step_by(stride) {
                cases.extend(mirrors.iter().map(|&mirror| (mirrored(scene, mirror), set.viewer.clone())));
            }
        }
        for (turn, (scene, viewer)) in cases.iter_mut().enumerate() {
            let unit = reach(viewer, scene.tracks.first());
            let roughness = rough.map(|rough| rough.usual(turn, unit, scene.rate));
            roughness.inspect(|roughness| roughness.apply(scene, turn as u64));
        }
        Self(cases)
    }

    /// How `method` does through the public placer, by the reward of `recipe`.
    pub fn judge(&self, method: &Method, recipe: &Recipe) -> Result<Score, Error> {
        let scenes = self.0.par_iter().map(|(scene, viewer)| play(scene, viewer, method, recipe));
        let mut all = Sums::default();
        for sums in scenes.collect::<Result<Vec<_>, Error>>()? {
            all.tally += sums.tally;
            all.reward += sums.reward;
            all.label_frames += sums.label_frames;
        }
        Ok(Score {
            figures: all.tally.figures(),
            calmness: Some(all.tally.calmness()),
            reward: all.reward / all.label_frames.max(1) as f64,
        })
    }
}

fn mirrored(scene: &Scene, mirror: Vec2) -> Scene {
    let mut scene = scene.excerpt(0..MOST_FRAMES);
    for position in scene.tracks.iter_mut().flat_map(|track| &mut track.positions) {
        *position *= mirror;
    }
    scene
}

fn play(scene: &Scene, viewer: &Viewer, method: &Method, recipe: &Recipe) -> Result<Sums, Error> {
    let mut sums = Sums { tally: Tally::for_objects(scene.objects()), ..Sums::default() };
    let mut episode = Episode::new(scene, viewer, method)?;
    while episode.advance()? {
        let board = episode.board();
        let earned =
            |index| f64::from(recipe.reward(&LabelFrame::new(board, index, episode.dt(), Vec2::ZERO)));
        sums.tally.count(board);
        sums.reward += (0..board.labels().len()).map(earned).sum::<f64>();
        sums.label_frames += board.labels().len();
    }
    Ok(sums)
}
