//! Labels are solid: one that is carried into another or an obstacle, or that its own box grows into, gives way at once. A
//! noisy tracker moves boxes faster than a method can foresee.

use super::Tracks;
use crate::{Item, Label, Rect, Room};
use glam::Vec2;

/// The furthest that a label gives way in a frame, in label heights.
pub(super) const GIVE: f32 = 0.6;

/// The way out for a label that was clear of its box, and is now at `offset` in `room`.
pub(super) fn out_of_box(label: &Label, offset: Vec2, room: &Room) -> Vec2 {
    let (Room::Around { touching: before, .. }, Room::Around { touching, .. }) = (label.limits.room, room)
    else {
        return Vec2::ZERO;
    };
    let depth_in = |rect: &Rect, offset: Vec2| rect.half - (offset - rect.centre).abs();
    let depth = depth_in(touching, offset);
    let depth_before = depth_in(&before, label.offset);
    // It leaves on the side that it was on.
    let axis = depth_before.min_position();
    let was_clear = depth_before[axis] <= 0.0;
    let mut way = Vec2::ZERO;
    if was_clear && depth.min_element() > 0.0 {
        way[axis] = (depth[axis] + 1.0).copysign((offset - touching.centre)[axis]);
    }
    way
}

impl Tracks {
    /// Takes back each slide of the last `dt` seconds that took a label further into others.
    pub(super) fn brake(&mut self, dt: f32) {
        for index in 0..self.present.len() {
            let label = &self.present[index].label;
            let before = label.limits.room.confine(label.offset - label.velocity * dt);
            if before != label.offset
                && self.shared_area(index, before) < self.shared_area(index, label.offset)
            {
                self.present[index].label.stop_at(before);
                self.update_label(index);
            }
        }
    }

    /// How much of other labels the one at `index` would cover at `offset`.
    fn shared_area(&self, index: usize, offset: Vec2) -> f32 {
        let rect = self.board.picture.items()[index].label_at(offset);
        let mut area = 0.0;
        self.board.picture.within(&rect, |other_index, other| {
            if other_index != index && other.shown {
                area += rect.shared_size(&other.label).max(Vec2::ZERO).element_product();
            }
        });
        area
    }

    /// Moves each label out of those that it has just run into. A deep overlap is left to the method.
    pub(super) fn part(&mut self) {
        for index in 0..self.present.len() {
            if !self.present[index].is_new {
                self.give_way(index);
            }
        }
    }

    pub(super) fn give_way(&mut self, index: usize) {
        let most = GIVE * self.present[index].tracked.label_size.y;
        let way = self.out_of_labels(index, most);
        if way == Vec2::ZERO {
            return;
        }
        let own = &self.board.picture.items()[index];
        let label = &mut self.present[index].label;
        let offset = label.limits.room.confine(label.offset + way.clamp_length_max(most));
        let enters_box = !own.label.overlaps(&own.object) && own.label_at(offset).overlaps(&own.object);
        let is_on_obstacle = self.board.picture.obstacles().iter().any(|area| area.overlaps(&own.label));
        if !enters_box || is_on_obstacle {
            label.offset = offset;
            self.update_label(index);
        }
    }

    /// The way out of the labels that the one at `index` is in by less than `most` pixels, and out of obstacles.
    fn out_of_labels(&self, index: usize, most: f32) -> Vec2 {
        let own = &self.board.picture.items()[index];
        let mut way = Vec2::ZERO;
        let push = |other_index, other: &Item| {
            let apart = own.label.centre - other.label.centre;
            let depth = own.label.half + other.label.half - apart.abs();
            let axis = depth.min_position();
            let is_shallow = depth[axis] > 0.0 && depth[axis] < most;
            if other_index != index && other.shown && is_shallow {
                way[axis] += (depth[axis] + 0.5).copysign(apart[axis]);
            }
        };
        if own.shown {
            self.board.picture.within(&own.label, push);
        }
        for area in self.board.picture.obstacles() {
            let apart = own.label.centre - area.centre;
            let depth = own.label.half + area.half - apart.abs();
            // An obstacle at the frame's edge is not left that way.
            let beyond = own.label.centre + (depth + own.label.half).copysign(apart);
            let is_open = beyond.abs().cmple(self.board.picture.half_screen());
            let axis = Vec2::select(is_open, depth, Vec2::INFINITY).min_position();
            if depth.min_element() > 0.0 {
                way[axis] += (depth[axis] + 0.5).copysign(apart[axis]);
            }
        }
        way
    }
}
