//! Reinforced Labels' observation (its supplement's Table 2): 32 rays, and the self-aware vector.

use super::Bounds;
use super::slider::{Agent, Slider};
use glam::{DVec2, Vec2};
use std::f32::consts::{PI, TAU};
use std::sync::LazyLock;

const RAYS: usize = 32;
const SELF_AWARE: usize = 14;
pub(crate) const OBSERVED: usize = 4 * RAYS + SELF_AWARE;
/// Rays start at the label's centre and are measured in its half-sizes, so its own outline is at 1.
const RANGE: f32 = 5.0;
/// The half-size at which rays see an anchor, so that it does not slip between two.
const ANCHOR: f32 = 0.2;
/// How rays report what they met first.
const IS_ANCHOR: f32 = -1.0;
const IS_LABEL: f32 = 1.0;

/// One over each ray's x and y.
static INVERSES: LazyLock<[[f32; RAYS]; 2]> = LazyLock::new(|| {
    let directions: [Vec2; RAYS] =
        std::array::from_fn(|ray| Vec2::from_angle(TAU * (ray as f32 + 0.5) / RAYS as f32));
    [0, 1].map(|axis| directions.map(|direction| direction.abs().max_element() / direction[axis]))
});

/// What each ray has met so far.
struct Scan {
    distance: [f32; RAYS],
    kind: [f32; RAYS],
    mass: [f32; RAYS],
    labels: [f32; RAYS],
}

impl Scan {
    /// Rays that have met nothing but the frame with these corners.
    fn within(min: Vec2, max: Vec2) -> Self {
        let [across, down] = &*INVERSES;
        let distance = std::array::from_fn(|ray| {
            let to_side = (min.x * across[ray]).max(max.x * across[ray]);
            let to_end = (min.y * down[ray]).max(max.y * down[ray]);
            RANGE.min(to_side).min(to_end).max(0.0)
        });
        Self { distance, kind: [0.0; RAYS], mass: [0.0; RAYS], labels: [0.0; RAYS] }
    }

    /// Meets the rectangle with these corners. The loop has no branches, so that it vectorises.
    fn meet(&mut self, min: Vec2, max: Vec2, kind: f32) {
        let [across, down] = &*INVERSES;
        let is_label = kind.max(0.0);
        for ray in 0..RAYS {
            let (enters_x, leaves_x) = sorted(min.x * across[ray], max.x * across[ray]);
            let (enters_y, leaves_y) = sorted(min.y * down[ray], max.y * down[ray]);
            let enters = greater(greater(enters_x, enters_y), 0.0);
            let leaves = lesser(lesser(leaves_x, leaves_y), RANGE);
            let hit = enters < leaves;
            self.mass[ray] += if hit { (leaves - enters) * is_label } else { 0.0 };
            self.labels[ray] += if hit { is_label } else { 0.0 };
            let first = hit & (enters < self.distance[ray]);
            self.kind[ray] = if first { kind } else { self.kind[ray] };
            self.distance[ray] = if first { enters } else { self.distance[ray] };
        }
    }

    fn append_to(&self, rows: &mut Vec<f32>) {
        // Below zero inside the label, and up to 1 beyond it.
        let from_outline =
            |distance: f32| if distance < 1.0 { distance - 1.0 } else { (distance - 1.0) / (RANGE - 1.0) };
        rows.extend(self.distance.map(from_outline));
        rows.extend(self.mass.map(|mass| (mass / RANGE).min(1.0)));
        rows.extend(self.labels.map(|count| (count / 3.0).min(1.0)));
        rows.extend(self.kind);
    }
}

// Unlike `min` and `max`, these spend no instruction on NaN.
fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

fn greater(a: f32, b: f32) -> f32 {
    if a < b { b } else { a }
}

fn sorted(a: f32, b: f32) -> (f32, f32) {
    (lesser(a, b), greater(a, b))
}

impl Slider {
    /// Appends the observation of the agent at `index`, as a row of [`Features::Rays`](crate::Features).
    pub fn observe(&self, index: usize, near: &mut Vec<usize>, rows: &mut Vec<f32>) {
        self.scan(index, near).append_to(rows);
        rows.extend(self.self_aware(index));
        // The network's one token stays empty.
        rows.extend([0.0; 2]);
    }

    fn scan(&self, index: usize, near: &mut Vec<usize>) -> Scan {
        let Agent { point, claim, .. } = self.agents[index];
        let instance = &self.instance;
        let local = |point: DVec2| ((point - claim.centre()) / claim.size() * 2.0).as_vec2();
        let seen = Bounds::around(claim.centre(), claim.size() * f64::from(RANGE));
        let mut scan = Scan::within(local(DVec2::ZERO), local(instance.chart.size));
        self.visit_rectangles(index, &seen, near, |other| {
            scan.meet(local(other.min), local(other.max), IS_LABEL);
        });
        let own_anchor = instance.chart.points[point].anchor;
        for anchor in instance.anchors_near(seen) {
            if anchor != own_anchor {
                scan.meet(local(anchor) - ANCHOR, local(anchor) + ANCHOR, IS_ANCHOR);
            }
        }
        scan
    }

    fn self_aware(&self, index: usize) -> [f32; SELF_AWARE] {
        let Agent { point, side, claim, conflicts, displacement, total_displacement } = self.agents[index];
        let share = |value: f64| value.min(1.0) as f32;
        let flag = |count: u32| if count > 0 { 1.0 } else { -1.0 };
        let anchor = self.instance.chart.points[point].anchor;
        let port = -side * claim.size();
        let diagonal = claim.size().length();
        [
            share(conflicts.area),
            flag(conflicts.overlaps),
            share(f64::from(conflicts.overlaps) / 3.0),
            share(displacement / 2.0),
            share(total_displacement / 20.0),
            share(conflicts.depth),
            flag(conflicts.penetrations),
            share(f64::from(conflicts.penetrations) / 3.0),
            share(port.length() / diagonal),
            side.as_vec2().to_angle() / PI,
            side.x as f32,
            side.y as f32,
            share(anchor.distance(claim.min) / diagonal),
            self.steps as f32 / Self::HORIZON as f32,
        ]
    }
}
