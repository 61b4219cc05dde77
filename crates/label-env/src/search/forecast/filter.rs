//! The hand-written forecast: a bank of Kalman filters, each for another kind and size of error, weighed by how well
//! each has foreseen the latest fixes. Errors are measured against the object's own accelerations, so no scale is assumed.

use super::history::{MEMORY, Step};
use super::{Course, HORIZONS, History};
use glam::{Mat4, Vec2, Vec4, vec2, vec4};
use serde::{Deserialize, Serialize};

/// Each filter's deviation of an error that is new in each fix, and of one that drifts. They are shares of the usual
/// acceleration, so in seconds squared.
const ERRORS: [[f32; 2]; 7] =
    [[1e-4, 0.0], [6e-4, 0.0], [0.003, 0.0], [0.012, 0.0], [0.05, 0.0], [1e-4, 0.015], [0.002, 0.06]];

/// Seconds in which a drifting error fades to 1/e.
const DRIFTING: f32 = 0.18;
/// Seconds for which an acceleration lasts, as far as following the object goes.
const LASTING: f32 = 0.5;
/// The most fixes that count when the filters are weighed.
const EVIDENCE: f32 = 12.0;

/// The state is the position from the latest fix, the velocity, the acceleration and the drifting error.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct Kalman {
    x: Vec4,
    y: Vec4,
    /// Of either axis.
    covariance: Mat4,
    /// Running means of the squared surprise over its variance, and of the logarithm of that variance.
    surprise: f32,
    log_variance: f32,
}

/// What a fix reports of the state.
const SEEN: Vec4 = vec4(1.0, 0.0, 0.0, 1.0);

fn outer(vector: Vec4) -> Mat4 {
    Mat4::from_cols(vector * vector.x, vector * vector.y, vector * vector.z, vector * vector.w)
}

/// How the state changes in `time` seconds.
fn transition(time: f32, lasting: f32) -> Mat4 {
    let lost = -(-time / lasting).exp_m1();
    let pushed = vec4(lasting * (time - lasting * lost), lasting * lost, 1.0 - lost, 0.0);
    Mat4::from_cols(Vec4::X, vec4(time, 1.0, 0.0, 0.0), pushed, Vec4::W * (-time / DRIFTING).exp())
}

impl Kalman {
    /// From two fixes, so that a steady motion is right at once.
    fn new(Step { way, seconds }: Step, [noise, drift]: [f32; 2]) -> Self {
        let renewed = drift * (2.0 * seconds / DRIFTING).min(2.0).sqrt();
        let errors = [
            vec4(1.0, 1.0 / seconds, 0.0, 0.0) * noise,
            Vec4::Y * noise.hypot(renewed) / seconds,
            vec4(0.0, seconds / 2.0, 1.0, 0.0),
            vec4(1.0, 0.0, 0.0, -1.0) * drift,
        ];
        let covariance = errors.into_iter().map(outer).sum();
        let [x, y] = (way / seconds).to_array().map(|velocity| Vec4::Y * velocity);
        Self { x, y, covariance, ..Self::default() }
    }

    /// Takes in a fix, which is the `share` of its running means.
    fn follow(&mut self, step: Step, change: &Mat4, [noise, drift]: [f32; 2], share: f32) {
        let time = step.seconds;
        let jerk = vec4(time * time / 5.0, time / 2.0, 1.0, 0.0) * (1.0 - change.z_axis.z.powi(2)).sqrt();
        let wander = Vec4::W * drift * (1.0 - change.w_axis.w.powi(2)).sqrt();
        let covariance = *change * self.covariance * change.transpose() + outer(jerk) + outer(wander);
        let shared = covariance * SEEN;
        let variance = shared.dot(SEEN).max(0.0) + noise * noise;
        let gain = shared / variance;
        let [x, y] = [self.x, self.y].map(|state| *change * state);
        let surprise = step.way - vec2(x.dot(SEEN), y.dot(SEEN));
        self.x = x + gain * surprise.x - Vec4::X * step.way.x;
        self.y = y + gain * surprise.y - Vec4::X * step.way.y;
        // Joseph's form, which rounding cannot make negative.
        let kept = Mat4::IDENTITY - Mat4::from_cols(gain, Vec4::ZERO, Vec4::ZERO, gain);
        self.covariance = kept * covariance * kept.transpose() + outer(gain * noise);
        self.surprise += (surprise.length_squared() / variance - self.surprise) * share;
        self.log_variance += (variance.ln() - self.log_variance) * share;
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Filter {
    bank: [Kalman; ERRORS.len()],
    /// The fixes that it has seen; none while the object stands.
    fixes: f32,
    /// The seconds that the running means stand for.
    seconds: f32,
}

impl Filter {
    pub fn forget(&mut self) {
        self.fixes = 0.0;
        self.seconds = 0.0;
    }

    pub fn follow(&mut self, step: Step) {
        if self.fixes == 0.0 {
            self.bank = ERRORS.map(|errors| Kalman::new(step, errors));
        } else {
            self.seconds = (self.seconds + step.seconds).min(MEMORY);
            let change = transition(step.seconds, LASTING);
            for (kalman, errors) in self.bank.iter_mut().zip(ERRORS) {
                kalman.follow(step, &change, errors, (step.seconds / self.seconds).min(1.0));
            }
        }
        self.fixes += 1.0;
    }

    /// Its doubts are those that the errors add. `reports` is what [`reports`] gives.
    pub fn course(&self, history: &History, reports: &[Vec4; HORIZONS.len()]) -> Course {
        // A late fix means that the object has stopped, unless others have been late before.
        if history.overdue() > 0.0 && history.lateness < 0.01 {
            return Course::default();
        }
        let misfits = self.bank.map(|kalman| kalman.log_variance + (kalman.surprise + 1e-12).ln());
        let least = misfits.into_iter().fold(f32::INFINITY, f32::min);
        let evidence = (self.fixes - 1.0).min(EVIDENCE);
        let weights = misfits.map(|misfit| ((least - misfit) * evidence).exp());
        let total: f32 = weights.iter().sum();
        let [mut x, mut y] = [Vec4::ZERO; 2];
        let [mut noisy, mut drifty] = [0.0; 2];
        for ((kalman, weight), [noise, drift]) in self.bank.iter().zip(weights).zip(ERRORS) {
            x += kalman.x * (weight / total);
            y += kalman.y * (weight / total);
            noisy += noise * noise * kalman.surprise * (weight / total);
            drifty += drift * drift * kalman.surprise * (weight / total);
        }
        Course {
            ways: reports.map(|report| Vec2::new(report.dot(x), report.dot(y))),
            doubts: reports.map(|report| (noisy + drifty * (1.0 - report.w * report.w)).sqrt()),
        }
    }
}

/// What will be reported of the state at each horizon, if an acceleration fades in `turning` seconds.
pub(super) fn reports(turning: f32) -> [Vec4; HORIZONS.len()] {
    HORIZONS.map(|time| transition(time, turning).transpose() * SEEN)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    /// The mean error 0.4 s ahead on a circle, of the filter and of keeping the last velocity.
    fn errors(scale: f32, noise: f32) -> [f32; 2] {
        let rng = &mut StdRng::seed_from_u64(0);
        let truth = |frame: usize| Vec2::from_angle(frame as f32 * 0.03) * 4.0 * scale;
        let mut error = || vec2(rng.random_range(-1.0..1.0), rng.random_range(-1.0..1.0)) * noise * scale;
        let reported = Vec::from_iter((0..300).map(|frame| truth(frame) + error()));
        let (mut history, mut filter) = (History::default(), Filter::default());
        let mut sums = [0.0; 2];
        for frame in 1..300 {
            let way = reported[frame] - reported[frame - 1];
            filter.follow(history.take_in(way, 0.04).unwrap());
            let guesses = [filter.course(&history, &reports(0.2)).at(0.4).0, way * 10.0];
            for (sum, guess) in sums.iter_mut().zip(guesses) {
                *sum += truth(frame + 10).distance(reported[frame] + guess) / scale / 300.0;
            }
        }
        sums
    }

    #[test]
    fn it_beats_the_last_velocity_with_noise_and_without_at_any_scale() {
        let [clean, noisy] = [0.0, 0.05].map(|noise| errors(1.0, noise));
        assert!(clean[0] < 0.6 * clean[1] && noisy[0] < 0.4 * noisy[1], "{clean:?} {noisy:?}");
        assert!((errors(0.01, 0.05)[0] / noisy[0] - 1.0).abs() < 0.01);
    }
}
