//! A new label starts in the best free place, so that it need not fly there.

use super::Tracks;
use super::fade::Fade;
use crate::{LANES, MAX_OBSTACLES, Obstacle, forecast};
use glam::{Vec2, vec2};

/// The gaps that are tried, as in [`Room::spot`](crate::Room::spot).
const RINGS: [f32; 5] = [0.15, 0.4, 0.6, 0.8, 1.0];

/// Where the caller wants a new label's centre, in pixels from the top left corner.
#[derive(Clone, Copy, Debug)]
pub(super) struct Proposal {
    id: u64,
    centre: Vec2,
}

impl Tracks {
    /// Starts the label of `id` around `centre`, if it is new in the next frame.
    pub fn propose(&mut self, id: u64, centre: Vec2) {
        self.proposals.push(Proposal { id, centre });
    }

    pub(super) fn take_proposals(&mut self) {
        while let Some(Proposal { id, centre }) = self.proposals.pop() {
            let Some(index) = self.find(id).filter(|&index| self.present[index].is_new) else { continue };
            let way = centre - self.placed(index).rect.centre;
            let follower = &mut self.present[index];
            follower.label.stop_at(follower.label.offset + way);
            follower.is_new = false;
            self.show_if_free(index);
        }
    }

    /// The more important choose first.
    pub(super) fn place_newcomers(&mut self) {
        let mut order = std::mem::take(&mut self.order);
        order.clear();
        order.extend((0..self.present.len()).filter(|&index| self.present[index].is_new));
        order.sort_unstable_by(|&a, &b| self.present[a].rank(&self.present[b]));
        for &index in &order {
            self.present[index].label.offset = self.best_offset(index);
            self.present[index].label.is_unplaced = true;
            self.present[index].is_new = false;
            self.show_if_free(index);
        }
        self.order = order;
    }

    /// Takes the places that a search has given to this frame's new labels. Call it after steering.
    pub fn settle(&mut self) {
        let order = std::mem::take(&mut self.order);
        if order.iter().any(|&index| !self.board.labels[index].is_unplaced) {
            for &index in &order {
                self.present[index].label = self.board.labels[index];
                self.present[index].fade = Fade::HIDDEN;
                self.update_label(index);
            }
            for &index in &order {
                self.present[index].fade = Fade::default();
                // It chose for the next moment, and may graze a label that is about to move on.
                self.update_label(index);
                self.give_way(index);
                self.show_if_free(index);
            }
        }
        self.order = order;
        self.order.clear();
    }

    fn show_if_free(&mut self, index: usize) {
        self.update_label(index);
        if self.config.fade && self.is_blocked(index) {
            self.present[index].fade = Fade::HIDDEN;
            self.update_label(index);
        }
    }

    fn best_offset(&self, index: usize) -> Vec2 {
        let picture = self.picture();
        let limits = self.labels()[index].limits;
        let mut others = [Obstacle::default(); MAX_OBSTACLES];
        let mut count = 0;
        for other in picture.neighbours(index).iter().map(|other| &picture.items()[other]) {
            others[count] = other.ahead(0.0, other.label);
            count += 1;
        }
        let home = limits.room.home();
        let mut best = Vec2::ZERO;
        let mut least = f32::INFINITY;
        for (ring, gap) in RINGS.into_iter().enumerate() {
            let stagger = 0.5 * (ring % 2) as f32;
            let spot = |lane: usize| limits.room.spot(vec2((lane as f32 + stagger) / LANES as f32, gap));
            let spots: [Vec2; LANES] = std::array::from_fn(spot);
            let offsets = [spots.map(|spot| spot.x), spots.map(|spot| spot.y)];
            let hazards = forecast(picture, index, &offsets, 0.0, &others[..count], 0.15);
            for (lane, spot) in spots.into_iter().enumerate() {
                let remoteness = 0.04 * limits.room.strain(spot).length() + 0.01 * spot.distance(home);
                let rect = picture.items()[index].label_at(spot);
                let obstacles = picture.obstacles().iter().filter(|area| area.overlaps(&rect)).count() as f32;
                let cost = hazards.overlaps[lane]
                    + 0.5 * hazards.crossings[lane]
                    + remoteness / limits.unit
                    + 2.0 * obstacles;
                if cost < least {
                    best = spot;
                    least = cost;
                }
            }
        }
        best
    }
}
