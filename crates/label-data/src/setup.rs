//! Where the camera stands for a dataset, and how large its world is.

use crate::{Dataset, Error, Form, read_text};
use glam::{Vec2, vec2, vec3};
use label_env::{View, WorldConfig};
use serde::{Deserialize, Serialize};
use std::path::Path;

/// The ground that the standard world's labels are readable on, in metres.
const READABLE_GROUND: Vec2 = vec2(29.0, 17.0);
/// A ground shorter than this is taken to hold things smaller than people.
const SMALL_GROUND: f32 = 3.0;

/// A view and a world.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(default)]
pub struct Setup {
    /// The camera.
    pub view: View,
    /// Sizes and limits of motion.
    pub world: WorldConfig,
}

/// How a dataset is framed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Framing {
    /// `Fixed` for the benchmarks' forms, and `Fit` for all others.
    #[default]
    Auto,
    /// The view as it is given, in the input's coordinates.
    Fixed,
    /// A view of all the ground, in a world scaled so that labels stay readable.
    Fit,
}

impl Setup {
    /// Reads a TOML or JSON file of a view's keys, or of `[view]` and `[world]` tables such as a config
    /// has. What it leaves out is standard; with no `[world]` at all, that is `world`.
    pub fn read(path: &Path, world: &WorldConfig) -> Result<Self, Error> {
        let text = read_text(path)?;
        let wrong = |error: &dyn ToString| Error::content(path, error.to_string().trim_end());
        let mut table: toml::Table = if text.trim_start().starts_with('{') {
            serde_json::from_str(&text).map_err(|error| wrong(&error))?
        } else {
            text.parse().map_err(|error| wrong(&error))?
        };
        if let Some(version) = table.remove("version").filter(|version| version.as_integer() != Some(1)) {
            return Err(wrong(&format!(
                "format version {version} is not one that this program reads (1); upgrade it"
            )));
        }
        let has_world = table.contains_key("world");
        let setup: Result<Self, _> = if has_world || table.contains_key("view") {
            table.try_into()
        } else {
            table.try_into().map(|view| Self { view, ..Self::default() })
        };
        let setup = setup.map_err(|error| wrong(&error))?;
        setup.view.validate().and(setup.world.validate()).map_err(|error| wrong(&error))?;
        Ok(if has_world { setup } else { Self { world: *world, ..setup } })
    }
}

impl Dataset {
    /// The setup for this dataset's scenes, in their coordinates, made from `given`.
    pub fn setup(&self, given: &Setup, framing: Framing) -> Setup {
        let benchmark = matches!(self.form, Form::Generated | Form::Nba | Form::Stu);
        if framing == Framing::Fit || framing == Framing::Auto && !benchmark {
            return fit(given, self.extent());
        }
        let origin = self.origin.as_vec2();
        let view = View {
            position: given.view.position - vec3(origin.x, 0.0, origin.y),
            pivot: given.view.pivot - origin,
            ..given.view
        };
        Setup { view, world: given.world }
    }

    /// The least and greatest corner of the ground that is used, in the scenes' coordinates. One position
    /// in two thousand may lie beyond each side, so that a tracker's glitch does not decide it.
    pub fn extent(&self) -> [Vec2; 2] {
        let bounds = |axis: usize| {
            let tracks = self.scenes.iter().flat_map(|scene| &scene.tracks);
            let mut values: Vec<f32> =
                tracks.flat_map(|track| &track.positions).map(|position| position[axis]).collect();
            let (strays, Some(last)) = (values.len() / 2000, values.len().checked_sub(1)) else {
                return [0.0; 2];
            };
            [strays, last - strays].map(|rank| *values.select_nth_unstable_by(rank, f32::total_cmp).1)
        };
        let [x, z] = [0, 1].map(bounds);
        [vec2(x[0], z[0]), vec2(x[1], z[1])]
    }
}

fn fit(given: &Setup, [min, max]: [Vec2; 2]) -> Setup {
    let (centre, size) = ((min + max) / 2.0, max - min);
    let (turned, long) = (size.y > 1.2 * size.x, size.max_element());
    let large = ((if turned { vec2(size.y, size.x) } else { size }) / READABLE_GROUND).max_element();
    let scale =
        if long > 0.0 && long < SMALL_GROUND { (long / SMALL_GROUND).max(1e-4) } else { large.max(1.0) };
    let (world, yaw) = (given.world.scaled(scale), given.view.yaw + if turned { 90.0 } else { 0.0 });
    let level = View { position: glam::Vec3::ZERO, yaw, pivot: centre, ..given.view };
    let camera = View { sway: 0.0, ..level }.camera(0.0);

    // The corners of the ground and of the space that labels use, as seen from above the ground's centre.
    let (ground, labels) = (size / 2.0 + world.object_size.x, size / 2.0 + world.label_size.x);
    let corners =
        [vec2(1.0, 1.0), vec2(1.0, -1.0), vec2(-1.0, 1.0), vec2(-1.0, -1.0)].into_iter().flat_map(|side| {
            [(ground * side, 0.0), (labels * side, world.label_height + world.label_size.y)]
                .map(|(at, height)| camera.see(vec3(at.x, height, at.y)))
        });
    // Each edge of the screen is a plane that must clear all corners; the eye is where opposite planes meet.
    let (slope, corners): (Vec2, Vec<_>) = (camera.half_screen(), corners.collect());
    let furthest = |side: f32| {
        corners.iter().map(|eye| eye.truncate() * side - slope * eye.z).fold(Vec2::NEG_INFINITY, Vec2::max)
    };
    let (high, low) = (furthest(1.0), furthest(-1.0));
    let back = ((high + low) / 2.0 / slope).max_element().max(9.0 * scale);
    let eye = ((high - low) / 2.0).extend(-back);
    let offset = glam::Vec3::from_array(glam::Vec3::AXES.map(|axis| camera.see(axis).dot(eye)));
    Setup { view: View { position: vec3(centre.x, 0.0, centre.y) + offset, ..level }, world }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_ground_fits_with_readable_labels() {
        for size in [
            vec2(0.0, 0.0),
            vec2(0.5, 0.3),
            vec2(8.0, 14.0),
            vec2(28.0, 15.0),
            vec2(105.0, 68.0),
            vec2(10.0, 5000.0),
        ] {
            let corner = vec2(-3.0, 7.0);
            let Setup { view, world } = fit(&Setup::default(), [corner, corner + size]);
            let camera = view.camera(0.0);
            for at in [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE].map(|share| corner + share * size) {
                for eye in [0.0, world.label_height].map(|height| camera.see(vec3(at.x, height, at.y))) {
                    assert!((eye.truncate() / eye.z).abs().cmplt(camera.half_screen()).all(), "{size}");
                    let pixels = world.label_size.y / eye.z / camera.half_screen().y * 360.0;
                    assert!(
                        (11.0..70.0).contains(&pixels.round()),
                        "{pixels} pixels of 720 on a ground of {size}"
                    );
                }
            }
        }
    }
}
