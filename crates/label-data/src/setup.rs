//! Where the camera stands for a dataset, and how large its world is.

use crate::{Dataset, Error, read_text};
use glam::{Vec2, Vec3, vec2, vec3};
use label_env::{Camera, TracksConfig, View, WorldConfig};
use label_place::{TagsConfig, Viewer};
use serde::{Deserialize, Serialize};
use std::path::Path;

/// The ground that the standard world's labels are readable on, in metres.
pub(crate) const READABLE_GROUND: Vec2 = vec2(29.0, 17.0);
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

impl Setup {
    /// How its world is seen with tags, on a screen of `size` pixels.
    pub fn tag_viewer(&self, size: Vec2, config: TagsConfig) -> Viewer {
        let view = View { aspect: size.x / size.y, ..self.view };
        Viewer::Tags { view, world: self.world, size, config, obstacles: Vec::new() }
    }
}

impl Dataset {
    /// The setup for this dataset's scenes, in their coordinates, made from `given`.
    pub fn setup(&self, given: &Setup, framing: Framing) -> Setup {
        if framing == Framing::Fit || framing == Framing::Auto && !self.form.is_benchmark() {
            return fit(given, self.extent(), self.projection.is_some());
        }
        let origin = self.origin.as_vec2();
        let view = View {
            position: given.view.position - vec3(origin.x, 0.0, origin.y),
            pivot: given.view.pivot - origin,
            ..given.view
        };
        Setup { view, world: given.world }
    }

    /// How its scenes are seen: a world's in `setup`, and tracks in their frame with `tracks`.
    pub fn viewer(&self, setup: &Setup, tracks: TracksConfig) -> Viewer {
        match self.frame {
            Some(size) => Viewer::Tracks { size, config: tracks, obstacles: Vec::new() },
            None => Viewer::World { view: setup.view, config: setup.world },
        }
    }

    /// The least and greatest corner of the ground that is used, in the scenes' coordinates. One position
    /// in two thousand may lie beyond each side, so that a tracker's glitch does not decide it.
    pub fn extent(&self) -> [Vec2; 2] {
        let [left, right] = self.range_along(0);
        let [near, far] = self.range_along(1);
        [vec2(left, near), vec2(right, far)]
    }

    fn range_along(&self, axis: usize) -> [f32; 2] {
        range(self.positions().map(|position| position[axis]).collect())
    }
}

/// The least and greatest of `values`, but for one in two thousand at each end.
pub(crate) fn range(mut values: Vec<f32>) -> [f32; 2] {
    let Some(last) = values.len().checked_sub(1) else { return [0.0; 2] };
    let strays = values.len() / 2000;
    [strays, last - strays].map(|rank| *values.select_nth_unstable_by(rank, f32::total_cmp).1)
}

/// A setup that shows all the ground between two corners.
pub(crate) fn fit(given: &Setup, [min, max]: [Vec2; 2], is_map: bool) -> Setup {
    let centre = (min + max) / 2.0;
    let size = max - min;
    let turned = is_seen_from_side(size, is_map);
    let scale = world_scale(size, is_map);
    let world = given.world.scaled(scale);
    let yaw = given.view.yaw + if turned { 90.0 } else { 0.0 };
    let at_origin = View { position: Vec3::ZERO, yaw, pivot: centre, ..given.view };
    let camera = View { sway: 0.0, ..at_origin }.camera(0.0);
    let offset = offset_to_see(&camera, &corners(size, &world), 9.0 * scale);
    let position = vec3(centre.x, 0.0, centre.y) + offset;
    Setup { view: View { position, ..at_origin }, world }
}

/// A deep ground is, but a map keeps north at the back unless it is a strip.
fn is_seen_from_side(ground: Vec2, is_map: bool) -> bool {
    ground.y > ground.x * if is_map { 2.0 } else { 1.2 }
}

/// By how much the standard world is scaled for a ground of this width and depth.
pub(crate) fn world_scale(ground: Vec2, is_map: bool) -> f32 {
    let ground = if is_seen_from_side(ground, is_map) { vec2(ground.y, ground.x) } else { ground };
    let longest = ground.max_element();
    if longest > 0.0 && longest < SMALL_GROUND {
        (longest / SMALL_GROUND).max(1e-4)
    } else {
        (ground / READABLE_GROUND).max_element().max(1.0)
    }
}

/// The corners of a ground of `size` around the origin, and of the space above it that labels use.
fn corners(size: Vec2, world: &WorldConfig) -> Vec<Vec3> {
    let ground = size / 2.0 + world.object_size.x;
    let labels = size / 2.0 + world.label_size.x;
    let top = world.label_height + world.label_size.y;
    let mut corners = Vec::new();
    for side in [vec2(1.0, 1.0), vec2(1.0, -1.0), vec2(-1.0, 1.0), vec2(-1.0, -1.0)] {
        corners.push(vec3(ground.x * side.x, 0.0, ground.y * side.y));
        corners.push(vec3(labels.x * side.x, top, labels.y * side.y));
    }
    corners
}

/// How far a `camera` at the origin must move to see all `corners`, going at least `least_back` backwards.
fn offset_to_see(camera: &Camera, corners: &[Vec3], least_back: f32) -> Vec3 {
    // Each edge of the screen is a plane that must clear all corners; the eye is where opposite planes meet.
    let slope = camera.half_screen();
    let furthest = |side: f32| {
        let seen = corners.iter().map(|&corner| camera.see(corner));
        seen.map(|eye| eye.truncate() * side - slope * eye.z).fold(Vec2::NEG_INFINITY, Vec2::max)
    };
    let high = furthest(1.0);
    let low = furthest(-1.0);
    let back = ((high + low) / 2.0 / slope).max_element().max(least_back);
    let eye = ((high - low) / 2.0).extend(-back);
    Vec3::from_array(Vec3::AXES.map(|axis| camera.see(axis).dot(eye)))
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
            let Setup { view, world } = fit(&Setup::default(), [corner, corner + size], false);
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
