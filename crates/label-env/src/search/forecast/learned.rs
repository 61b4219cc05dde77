//! What a learned forecaster sees of a history, and how its outputs make a course.
//!
//! It predicts gains, not positions: the course is the mean velocity, plus past velocities times the gains. So it
//! holds at speeds that it was not trained on.

use super::history::MEMORY;
use super::{Course, HORIZONS, History};
use glam::Vec2;

/// Past velocities are averaged between these seconds before the latest fix.
const LAGS: [f32; 10] = [0.0, 0.04, 0.08, 0.12, 0.16, 0.2, 0.24, 0.36, 0.6, 0.84];
/// The mean velocity is taken back to this one of them.
const RECENT: usize = 6;
/// Units a second below which speeds are not told apart.
const FLOOR: f32 = 0.003;

/// A history as a forecaster takes it. Vectors are along the object's heading, and across it.
///
/// A frame that brings a new position is a *fix*. An object stands after half a second without one, and a jump clears its history.
///
/// Past velocities are averaged between 0, 0.04, 0.08, 0.12, 0.16, 0.2, 0.24, 0.36, 0.6 and 0.84 s before the latest fix.
/// The *mean* is that of the first six. Each one's *excess* is its difference from the mean, along the mean and across it.
///
/// | inputs | value |
/// |---|---|
/// | 0–17 | the nine excesses, over their root mean square, times 1.5 |
/// | 18–22 | logarithms: of the speed; of that root mean square; of those of the first and second differences; of the latest second difference |
/// | 23–25 | how the velocity has changed from fix to fix: the logarithm of its size, and its correlation at lags of one and two |
/// | 26, 27 | how much time those means and the history stand for |
/// | 28–30 | the usual time between fixes, how overdue the next is, and the share that came late |
/// | 31 | the speed's share of the speed and the excess together |
///
/// For each of eight horizons from 0.04 to 1.5 s, the network gives a gain for the mean and for each excess, on each axis. The forecast
/// is the mean velocity plus those weighted velocities. It also gives the error that it expects, by which the search blurs
/// conflicts. Training minimises the error over the expected error, plus the logarithm of the expected error.
#[derive(Clone, Copy, Debug)]
pub struct Past {
    /// For the network.
    pub inputs: [f32; Self::INPUTS],
    /// A share of the mean velocity, and each past velocity less that mean.
    velocities: [Vec2; Self::VELOCITIES],
    heading: Vec2,
    speed: f32,
    /// The speed that errors are measured in.
    scale: f32,
}

fn root_mean_square(vectors: &[Vec2]) -> f32 {
    (vectors.iter().map(|vector| vector.length_squared()).sum::<f32>() / vectors.len() as f32).sqrt()
}

/// The way from each of the lags to the latest fix, and the seconds of that which are known. Before those, the
/// object is taken to have had its mean velocity.
fn ways_back(history: &History) -> ([Vec2; LAGS.len()], f32) {
    let mut ways = [Vec2::ZERO; LAGS.len()];
    let (mut way, mut known, mut next) = (Vec2::ZERO, 0.0, 1);
    for step in history.steps() {
        while next < LAGS.len() && LAGS[next] <= known + step.seconds {
            ways[next] = way + step.way * ((LAGS[next] - known) / step.seconds);
            next += 1;
        }
        if next == LAGS.len() {
            return (ways, LAGS[next - 1]);
        }
        way += step.way;
        known += step.seconds;
    }
    (next..LAGS.len()).for_each(|lag| ways[lag] = way * (LAGS[lag] / known.max(1e-6)));
    (ways, known)
}

impl Past {
    /// Numbers that the network takes.
    pub const INPUTS: usize = 32;
    /// Velocities that it weighs.
    pub const VELOCITIES: usize = LAGS.len();
    /// Gains that it gives: for each axis, each horizon and each velocity.
    pub const GAINS: usize = 2 * HORIZONS.len() * Self::VELOCITIES;

    /// That of an object which [is moving](History::is_moving).
    pub fn of(history: &History) -> Self {
        let (ways, known) = ways_back(history);
        let mean = ways[RECENT] / LAGS[RECENT];
        let (heading, speed) = (mean.normalize_or(Vec2::X), mean.length());
        let turned = |vector: Vec2| Vec2::new(heading.dot(vector), heading.perp_dot(vector));
        let excess: [Vec2; LAGS.len() - 1] = std::array::from_fn(|lag| {
            turned((ways[lag + 1] - ways[lag]) / (LAGS[lag + 1] - LAGS[lag]) - mean)
        });
        let changes: [Vec2; RECENT - 1] = std::array::from_fn(|lag| excess[lag] - excess[lag + 1]);
        let bends: [Vec2; RECENT - 2] = std::array::from_fn(|lag| changes[lag] - changes[lag + 1]);
        let spread = root_mean_square(&excess) + FLOOR;
        let [power, undoing, echo] = history.tremble.products;
        let log = |speed: f32| (0.5 * (speed + FLOOR).ln() + 0.5).min(2.5);
        let facts = [
            log(speed),
            log(spread),
            log(root_mean_square(&changes)),
            log(root_mean_square(&bends)),
            log(bends[0].length()),
            log(power.sqrt()),
            2.0 * (undoing / (power + FLOOR * FLOOR)).clamp(-1.0, 1.0),
            3.0 * (echo / (power + FLOOR * FLOOR)).clamp(-1.0, 1.0),
            history.tremble.seconds / MEMORY,
            (known / LAGS[RECENT]).min(2.0),
            (history.period() / 0.04).ln().clamp(-1.2, 2.0),
            (history.overdue() * 25.0).sqrt().min(3.0),
            (history.lateness * 10.0).sqrt(),
            2.0 * speed / (speed + spread),
        ];
        let mut inputs = [0.0; Self::INPUTS];
        let (shape, rest) = inputs.split_at_mut(2 * excess.len());
        shape
            .chunks_exact_mut(2)
            .zip(excess)
            .for_each(|(slots, excess)| (excess * (1.5 / spread)).write_to_slice(slots));
        rest.copy_from_slice(&facts);
        let mut velocities = [Vec2::X * speed * 0.3; Self::VELOCITIES];
        velocities[1..].copy_from_slice(&excess);
        Self { inputs, velocities, heading, speed, scale: 0.5 * spread + 0.05 * speed }
    }

    /// What each gain adds to the course, in the usual error at its horizon.
    pub fn terms(&self) -> [f32; Self::GAINS] {
        let mut terms = [0.0; Self::GAINS];
        let scaled = [0, 1].map(|axis| self.velocities.map(|velocity| velocity[axis] / self.scale));
        for (index, terms) in terms.as_chunks_mut().0.iter_mut().enumerate() {
            // Far ahead, the same gain should not do ever more.
            let damping = (0.4 / HORIZONS[index % HORIZONS.len()]).min(1.0);
            *terms = scaled[index / HORIZONS.len()].map(|velocity| velocity * damping);
        }
        terms
    }

    /// What those terms should add up to, on each axis, for the object to go the `way` by the horizon `index`.
    pub fn target(&self, index: usize, way: Vec2) -> Vec2 {
        let velocity = Vec2::new(self.heading.dot(way), self.heading.perp_dot(way)) / HORIZONS[index];
        (velocity - Vec2::X * self.speed) / self.scale
    }

    /// The course that a network means by these gains, and by the logarithms of its doubts.
    pub fn course(&self, gains: &[f32], log_doubts: &[f32]) -> Course {
        let terms = self.terms();
        let sum = |row: usize| {
            let range = row * Self::VELOCITIES..(row + 1) * Self::VELOCITIES;
            terms[range.clone()].iter().zip(&gains[range]).map(|(term, gain)| term * gain).sum()
        };
        let way = |index: usize| {
            let excess = Vec2::new(sum(index), sum(HORIZONS.len() + index)) * self.scale;
            self.heading.rotate(Vec2::X * self.speed + excess) * HORIZONS[index]
        };
        let doubt = |index: usize| log_doubts[index].min(4.0).exp() * self.scale * HORIZONS[index];
        Course { ways: std::array::from_fn(way), doubts: std::array::from_fn(doubt) }
    }
}
