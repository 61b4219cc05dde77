//! The floor under the objects: a basketball court where that is known, else a grid.

use crate::viewport::Viewport;
use glam::{DVec2, Vec2, Vec3, vec2, vec3};
use label_data::{Dataset, Form};
use label_env::{Camera, WorldConfig};
use std::f32::consts::PI;

const FOOT: f32 = 0.3048;

/// On the ground in metres, or as seen in pixels.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ground {
    pub floor: Vec<Vec2>,
    pub lines: Vec<Vec<Vec2>>,
}

pub(super) fn outline(min: Vec2, max: Vec2) -> Vec<Vec2> {
    vec![min, vec2(max.x, min.y), max, vec2(min.x, max.y), min]
}

impl Ground {
    pub fn of(dataset: &Dataset, world: &WorldConfig) -> Self {
        match (dataset.form, dataset.name.as_str()) {
            (Form::SportVu, _) => {
                Self::court((DVec2::new(47.0, 25.0) * f64::from(FOOT) - dataset.origin).as_vec2())
            }
            (Form::Nba | Form::Generated, "nba" | "court") => Self::court(Vec2::ZERO),
            _ => Self::grid(dataset.extent(), world.reach),
        }
    }

    fn grid([min, max]: [Vec2; 2], margin: f32) -> Self {
        let step = crate::plot::round_step((max - min + 2.0 * margin).max_element() / 16.0);
        let first = ((min - margin) / step).floor();
        let last = ((max + margin) / step).ceil();
        let count = (last - first).as_uvec2();
        let min = first * step;
        let max = last * step;
        let xs = (0..=count.x).map(|line| min.x + line as f32 * step);
        let zs = (0..=count.y).map(|line| min.y + line as f32 * step);
        let across = xs.map(|x| vec![vec2(x, min.y), vec2(x, max.y)]);
        let along = zs.map(|z| vec![vec2(min.x, z), vec2(max.x, z)]);
        Self { floor: outline(min, max), lines: across.chain(along).collect() }
    }

    /// The NBA's, from its measures in feet.
    fn court(centre: Vec2) -> Self {
        let arc = |x: f32, radius: f32, spread: f32| {
            (-12..=12).map(move |step| vec2(x, 0.0) - Vec2::from_angle(step as f32 / 12.0 * spread) * radius)
        };
        let mut three_point = vec![vec2(47.0, 22.0)];
        three_point.extend(arc(41.75, 23.75, (22.0_f32 / 23.75).asin()));
        three_point.push(vec2(47.0, -22.0));
        let half = [
            outline(vec2(0.0, -25.0), vec2(47.0, 25.0)),
            outline(vec2(28.0, -8.0), vec2(47.0, 8.0)),
            three_point,
            arc(28.0, 6.0, PI / 2.0).collect(),
            arc(0.0, 6.0, PI / 2.0).collect(),
            arc(41.75, 0.75, PI).collect(),
        ];
        let placed =
            |line: &[Vec2], side: f32| line.iter().map(|point| centre + *point * side * FOOT).collect();
        let lines = half.iter().flat_map(|line| [placed(line, 1.0), placed(line, -1.0)]).collect();
        Self { floor: placed(&outline(vec2(-51.0, -29.0), vec2(51.0, 29.0)), 1.0), lines }
    }

    pub fn seen(&self, camera: &Camera, viewport: &Viewport) -> Self {
        let project = |line: &[Vec2]| {
            let eyes: Vec<Vec3> = line.iter().map(|point| camera.see(vec3(point.x, 0.0, point.y))).collect();
            in_front(&eyes).into_iter().map(|eye| viewport.point(eye.truncate() / eye.z)).collect::<Vec<_>>()
        };
        Self { floor: project(&self.floor), lines: self.lines.iter().map(|line| project(line)).collect() }
    }
}

/// The part of a line that is in front of the camera.
fn in_front(points: &[Vec3]) -> Vec<Vec3> {
    let near = points.iter().map(|point| point.z).fold(0.0, f32::max) / 100.0 + 1e-6;
    let mut kept = Vec::from_iter(points.first().copied().filter(|point| point.z >= near));
    for &[from, to] in points.array_windows() {
        if (from.z >= near) != (to.z >= near) {
            kept.push(from.lerp(to, (near - from.z) / (to.z - from.z)));
        }
        if to.z >= near {
            kept.push(to);
        }
    }
    kept
}
