//! The future as a live placer must guess it: each object keeps its velocity, and its acceleration fades.

use super::Search;
use super::future::{Future, Pose};
use crate::{Board, Item};
use glam::Vec2;

/// Seconds over which it is judged whether an object's acceleration lasts.
const JUDGING: f32 = 2.0;

/// How one object's motion on screen has been changing.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Trend {
    /// Of the object, and of the point that carries its label. None until it has been seen to move.
    velocities: Option<[Vec2; 2]>,
    accelerations: [Vec2; 2],
    /// Running means of the object's expected acceleration times the one that came, and times itself.
    agreement: f32,
    energy: f32,
}

impl Trend {
    /// Takes in `item`, which was last seen `elapsed` seconds ago.
    pub fn follow(&mut self, item: &Item, elapsed: f32, search: &Search) {
        if !item.visible {
            *self = Self::default();
            return;
        }
        let now = [item.object_velocity, item.carried_velocity];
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
    fn trust(&self) -> f32 {
        let lasting = self.agreement / self.energy;
        if lasting > 0.0 { lasting.min(1.0) } else { 0.0 }
    }

    /// The object's, on screen.
    pub fn acceleration(&self) -> Vec2 {
        self.accelerations[0]
    }
}

impl Future {
    /// Adds a row for each label of `board`, whose objects have these `trends`.
    pub fn forecast(&mut self, board: &Board, trends: impl Iterator<Item = Trend>, search: &Search) {
        for (index, trend) in trends.enumerate() {
            self.push_forecast(board, index, trend, search);
            self.push_neighbours(board.picture().neighbours(index).iter());
        }
    }

    /// Adds a row for the label at `index`.
    pub fn push_forecast(&mut self, board: &Board, index: usize, trend: Trend, search: &Search) {
        let item = &board.picture().items()[index];
        let height = item.label.size().y;
        let now = Pose::of(&board.labels()[index], item, search.blur * height);
        let blur_growth = search.blur_growth * height + search.blur_travel * item.object_velocity.length();
        let trust = trend.trust();
        for moment in &self.moments {
            let time = moment.time;
            let pushed = moment.pushed * trust;
            let carried = item.carried_velocity * time + trend.accelerations[1] * pushed;
            let mut pose = now;
            pose.object.centre += item.object_velocity * time + trend.accelerations[0] * pushed;
            for column in [&mut pose.plane.x_axis, &mut pose.plane.y_axis, &mut pose.plane.z_axis] {
                *column += (carried * column.z).extend(0.0);
            }
            pose.room = pose.room.carried(carried);
            pose.blur += blur_growth * time;
            self.poses.push(pose);
        }
    }
}
