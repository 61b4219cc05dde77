//! Motion on screen: it keeps its velocity, and its acceleration fades.

use crate::Search;
use glam::Vec2;
use serde::{Deserialize, Serialize};

/// Seconds over which it is judged whether an object's acceleration lasts.
const JUDGING: f32 = 2.0;

/// How one object's motion on screen has been changing.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(in crate::search) struct Trend {
    /// Of the object, and of the point that carries its label. None until it has been seen to move.
    velocities: Option<[Vec2; 2]>,
    pub(super) accelerations: [Vec2; 2],
    /// Running means of the object's expected acceleration times the one that came, and times itself.
    agreement: f32,
    energy: f32,
}

impl Trend {
    /// Takes in the velocities `now`, which were last seen `elapsed` seconds ago.
    pub fn follow(&mut self, now: [Vec2; 2], elapsed: f32, search: &Search) {
        let Some(before) = self.velocities.replace(now) else { return };
        let expected = self.accelerations[0];
        let came = (now[0] - before[0]) / elapsed;
        let recent = (elapsed / JUDGING).min(1.0);
        self.agreement += (expected.dot(came) - self.agreement) * recent;
        self.energy += (expected.length_squared() - self.energy) * recent;
        let share = 1.0 - (-elapsed / search.noticing).exp();
        for (part, acceleration) in self.accelerations.iter_mut().enumerate() {
            *acceleration = acceleration.lerp((now[part] - before[part]) / elapsed, share);
        }
    }

    /// How much of its acceleration has lasted so far: all for a runner, and none for a tracker's noise.
    pub(super) fn trust(&self) -> f32 {
        let lasting = self.agreement / self.energy;
        if lasting > 0.0 { lasting.min(1.0) } else { 0.0 }
    }

    /// The object's, on screen.
    pub fn acceleration(&self) -> Vec2 {
        self.accelerations[0]
    }
}
