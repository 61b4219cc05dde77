//! Where everything will be at the coming moments, and where each label means to be then.

use super::Search;
use crate::{Camera, Item, Label, Picture, Rect, Room, Segment};
use glam::{Mat3, Vec2};
use serde::{Deserialize, Serialize};

/// One object and its label at one moment.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Pose {
    /// False if the object is gone or out of sight.
    pub present: bool,
    /// False if its label is in nobody's way.
    pub shown: bool,
    pub object: Rect,
    /// Where its label means to be.
    pub label: Rect,
    /// Around the two.
    pub zone: Rect,
    /// How far from the object's centre the leader may end, on each axis.
    pub foot: Vec2,
    /// Takes an offset `(x, z, 1)` to the label's right, up and depth.
    pub plane: Mat3,
    /// Half the label's size at depth 1.
    pub half: Vec2,
    pub room: Room,
    /// The offset at which its label is expected.
    pub preferred: Vec2,
    /// How far off all this may be, on screen.
    pub blur: f32,
}

impl Pose {
    pub const ABSENT: Self = Self {
        present: false,
        shown: false,
        object: Item::UNSEEN.object,
        label: Item::UNSEEN.label,
        zone: Item::UNSEEN.object,
        foot: Vec2::ZERO,
        plane: Mat3::IDENTITY,
        half: Vec2::ONE,
        room: Room::Plane(0.0),
        preferred: Vec2::ZERO,
        blur: 1.0,
    };

    pub fn of(label: &Label, item: &Item, blur: f32) -> Self {
        Self {
            present: item.visible,
            shown: item.shown,
            object: label.outline.unwrap_or(item.object),
            label: item.label,
            zone: item.zone(),
            foot: label.outline.map_or(item.foot, |outline| outline.half),
            plane: item.plane,
            half: item.label.half * item.label_depth,
            room: label.limits.room,
            preferred: label.preferred,
            blur,
        }
    }

    /// Where its leader may end.
    #[inline(always)]
    pub fn footing(&self) -> Rect {
        Rect { centre: self.object.centre, half: self.foot }
    }

    #[inline(always)]
    pub fn leader(&self) -> Segment {
        Segment(self.footing().nearest(self.label.centre), self.label.centre)
    }

    #[inline(always)]
    pub fn label_at(&self, offset: Vec2) -> Rect {
        let eye = self.plane.x_axis * offset.x + self.plane.y_axis * offset.y + self.plane.z_axis;
        let shrink = 1.0 / crate::board::max(eye.z, Camera::NEAR);
        Rect { centre: eye.truncate() * shrink, half: self.half * shrink }
    }
}

/// One of the moments that are judged.
#[derive(Clone, Copy, Debug)]
pub(super) struct Moment {
    /// Seconds from now.
    pub time: f32,
    /// The seconds that it stands for, discounted.
    pub weight: f32,
    /// How far an acceleration of 1, which fades, has pushed something by then.
    pub pushed: f32,
}

/// It has a row for each label on the board, in the board's order, and then one for each that is yet to come.
#[derive(Clone, Debug, Default)]
pub(super) struct Future {
    /// The first are one decision apart: those of a trial, and the one at which the lattice takes over.
    pub moments: Vec<Moment>,
    pub half_screen: Vec2,
    pub obstacles: Vec<Rect>,
    /// Row by row, one for each moment.
    pub poses: Vec<Pose>,
    /// The rows that may matter to the label whose turn it is.
    pub neighbours: Vec<usize>,
}

impl Future {
    /// Starts anew, with no moments and no rows.
    pub fn clear(&mut self, picture: &Picture) {
        self.half_screen = picture.half_screen();
        picture.obstacles().clone_into(&mut self.obstacles);
        self.poses.clear();
        self.moments.clear();
    }

    /// The same with moments up to `ahead` seconds. A decision will hold for `hold` seconds.
    pub fn start(&mut self, search: &Search, hold: f32, ahead: f32, picture: &Picture) {
        self.clear(picture);
        let mut time = 0.0;
        loop {
            let is_early = self.moments.len() <= search.trial;
            let step = if is_early { hold } else { hold.max(search.interval).max(search.spacing * time) };
            time += step;
            let is_last = self.moments.len() >= search.trial && time >= ahead;
            let seconds = if is_last { step + search.tail } else { step };
            let weight = seconds * (-time / search.horizon).exp();
            let pushed = search.turning * (time + search.turning * (-time / search.turning).exp_m1());
            self.moments.push(Moment { time, weight, pushed });
            if is_last {
                break;
            }
        }
    }

    pub fn set_neighbours(&mut self, rows: impl Iterator<Item = usize>) {
        self.neighbours.clear();
        self.neighbours.reserve(self.moments.len() * crate::MAX_OBSTACLES);
        self.neighbours.extend(rows);
    }

    pub fn pose(&self, row: usize, moment: usize) -> &Pose {
        &self.poses[row * self.moments.len() + moment]
    }

    /// Lets the others know that the label of `row` means to be at `path`'s offsets.
    pub fn announce(&mut self, row: usize, path: &[Vec2]) {
        let poses = &mut self.poses[row * self.moments.len()..];
        for (pose, &offset) in poses.iter_mut().zip(path) {
            pose.label = pose.label_at(pose.room.confine(offset));
            pose.zone = pose.label.union(&pose.object);
        }
    }
}
