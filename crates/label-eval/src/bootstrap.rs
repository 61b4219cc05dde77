//! Intervals at 95%, by drawing the scenes again with replacement.

use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::{RngExt, SeedableRng};

/// Fewer scenes than this give no intervals.
pub const FEWEST_SCENES: usize = 5;
const DRAWS: usize = 2000;

/// Each figure's name and value, with the decimals that are worth showing.
pub(crate) type Named = Vec<(&'static str, f64, usize)>;

/// One scene's running sums, or several scenes'.
pub(crate) trait Sums: Default {
    fn add(&mut self, other: &Self);
    fn named(&self) -> Named;

    /// The figures of `scenes` together.
    fn of<'a>(scenes: impl IntoIterator<Item = &'a Self>) -> Named
    where
        Self: 'a,
    {
        let mut total = Self::default();
        scenes.into_iter().for_each(|scene| total.add(scene));
        total.named()
    }
}

/// The figures of each draw. All methods get the same draws of the same scenes, so theirs can be compared in pairs.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Draws {
    scenes: usize,
    /// None for too few scenes.
    figures: Vec<Vec<f64>>,
}

impl std::fmt::Debug for Draws {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{} draws of {} scenes", self.figures.len(), self.scenes)
    }
}

impl Draws {
    pub fn of<S: Sums>(scenes: &[S]) -> Self {
        let rng = &mut Random::seed_from_u64(0);
        let draw = |_| {
            let drawn = scenes.iter().map(|_| &scenes[rng.random_range(0..scenes.len())]);
            S::of(drawn).into_iter().map(|(_, value, _)| value).collect()
        };
        let count = if scenes.len() < FEWEST_SCENES { 0 } else { DRAWS };
        Self { scenes: scenes.len(), figures: (0..count).map(draw).collect() }
    }

    pub fn scenes(&self) -> usize {
        self.scenes
    }

    /// That of the figure at `index`.
    pub fn interval(&self, index: usize) -> Option<[f64; 2]> {
        self.bounds(self.figures.iter().map(|draw| draw.get(index).copied()).collect::<Option<_>>()?)
    }

    /// That of its ratio to the same figure of `baseline`.
    pub fn interval_against(&self, baseline: &Self, index: usize) -> Option<[f64; 2]> {
        let pairs = self.figures.iter().zip(&baseline.figures).filter(|_| self.scenes == baseline.scenes);
        let ratios = pairs.map(|(ours, theirs)| Some(ratio(*ours.get(index)?, *theirs.get(index)?)));
        self.bounds(ratios.collect::<Option<_>>()?)
    }

    /// Hesterberg's expanded percentiles. The plain 2.5% would be too narrow for few scenes, so the tails are those at
    /// which a normal sample gets Student's interval. The formula fits them to within a tenth.
    fn bounds(&self, mut values: Vec<f64>) -> Option<[f64; 2]> {
        let last = values.len().checked_sub(1)?;
        let tail = 0.025 * (-7.7 / (self.scenes as f64 - 2.7)).exp();
        let beyond = (tail * values.len() as f64) as usize;
        values.sort_unstable_by(f64::total_cmp);
        Some([values[beyond], values[last - beyond]])
    }
}

/// Equal values have the ratio 1, even if both are zero.
pub(crate) fn ratio(value: f64, baseline: f64) -> f64 {
    if value == baseline { 1.0 } else { value / baseline }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Default)]
    struct Mean([f64; 2]);

    impl Sums for Mean {
        fn add(&mut self, Self([sum, count]): &Self) {
            self.0 = [self.0[0] + sum, self.0[1] + count];
        }

        fn named(&self) -> Named {
            vec![("mean", self.0[0] / self.0[1], 0)]
        }
    }

    /// Skewed, as conflicts are, with the mean 1.
    fn difficulty(rng: &mut Random) -> f64 {
        (0..4).map(|_| -(1.0 - rng.random::<f64>()).ln() / 4.0).sum()
    }

    #[test]
    fn intervals_hold_the_truth_about_19_times_in_20() {
        const TRIALS: usize = 400;
        let rng = &mut Random::seed_from_u64(1);
        for scenes in [6, 20, 60] {
            let mut held = [0; 2];
            for _ in 0..TRIALS {
                let usual = Vec::from_iter((0..scenes).map(|_| Mean([difficulty(rng), 1.0])));
                let better =
                    usual.iter().map(|Mean([value, _])| Mean([value * rng.random_range(0.6..1.0), 1.0]));
                let [better, usual] = [Draws::of(&Vec::from_iter(better)), Draws::of(&usual)];
                let intervals = [(usual.interval(0), 1.0), (better.interval_against(&usual, 0), 0.8)];
                for (held, (interval, truth)) in held.iter_mut().zip(intervals) {
                    *held += usize::from(interval.is_some_and(|[low, high]| (low..=high).contains(&truth)));
                }
            }
            let shares = held.map(|held| held as f64 / TRIALS as f64);
            let least = if scenes < 10 { 0.88 } else { 0.92 };
            assert!(shares.iter().all(|share| (least..0.98).contains(share)), "{scenes} scenes: {shares:?}");
        }
    }

    #[test]
    fn too_few_scenes_give_none() {
        assert_eq!(Draws::of(&[1.0, 2.0, 3.0, 4.0].map(|value| Mean([value, 1.0]))).interval(0), None);
    }
}
