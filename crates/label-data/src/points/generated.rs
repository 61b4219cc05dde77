//! Random instances with the sizes of Reinforced Labels' two datasets.

use super::PointSet;
use crate::Identity;
use glam::dvec2;
use label_env::{Chart, Point};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

/// Ten instances of each size. Their seeds are small, so training on random seeds never meets them.
pub(crate) fn by_name(name: &str) -> Option<Vec<PointSet>> {
    let count = if name == "volume" { 110 } else { 100 };
    (0..count).map(|seed| PointSet::generated(name, seed)).collect()
}

impl PointSet {
    /// An instance of `compact` or `volume`. Seeds that follow each other go through the sizes in turn.
    pub fn generated(name: &str, seed: u64) -> Option<Self> {
        let (size, count, widths, heights) = match name {
            "compact" => (dvec2(600.0, 400.0), 5 + 5 * (seed % 10), 30..=126, 20..=22),
            "volume" => (dvec2(2400.0, 1600.0), 100 + 50 * (seed % 11), 29..=89, 20..=20),
            _ => return None,
        };
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let chart = Chart::new(size, Vec::new());
        let mut set = Self { name: format!("{name} {seed}"), sized: true, chart, ..Self::default() };
        for id in 0..count {
            let anchor = size * dvec2(rng.random(), rng.random());
            let width = rng.random_range(widths.clone());
            let height = rng.random_range(heights.clone());
            let identity = Identity { name: id.to_string(), text: id.to_string(), team: String::new() };
            set.push(Point::new(anchor, [width, height].map(f64::from)), identity, anchor);
        }
        Some(set)
    }
}
