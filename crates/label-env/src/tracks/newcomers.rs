//! A new label starts in the best free place, so that it need not fly there.

use super::Tracks;
use super::fade::Fade;
use super::follower::Follower;
use super::lattice::Rings;
use crate::search::{Taken, Wish};
use crate::{Kind, Recording, Search};
use glam::Vec2;

/// A new label looks no further than its preferred place, or its last choice, if that costs only this much more.
const GOOD_ENOUGH: f32 = 0.005;

impl Tracks {
    /// The more important choose first.
    pub(super) fn place_newcomers(&mut self, recording: &Recording) {
        while let Some((id, centre)) = self.proposals.pop() {
            if let Some(index) = self.find(id).filter(|&index| self.present[index].is_new) {
                let way = centre - self.placed(index).rect.centre;
                self.start_at(index, self.present[index].label.offset + way);
                self.hide_if_blocked(index);
            }
        }
        let order = self.take_newcomers();
        for &index in &order {
            if self.board.searches.take_start() {
                self.start(index, recording, &[]);
            } else {
                self.start_at(index, self.present[index].label.preferred);
                self.hide_if_blocked(index);
            }
        }
        // Those that come together choose again, now that each knows of all the others.
        for &index in order.iter().filter(|_| order.len() > 1) {
            if self.board.searches.take_start() {
                self.start(index, recording, &[]);
            }
        }
        for &index in &order {
            self.give_way(index);
            self.hide_if_blocked(index);
        }
        self.order = order;
    }

    /// The indices of the new labels, the most important first, in the buffer `order`. Put that back.
    pub(super) fn take_newcomers(&mut self) -> Vec<usize> {
        let mut order = std::mem::take(&mut self.order);
        order.clear();
        order.extend((0..self.present.len()).filter(|&index| self.present[index].is_new));
        order.sort_unstable_by(|&a, &b| self.present[a].rank(&self.present[b]));
        order
    }

    /// Puts the label at `index` in its best place outside of `taken`, and says whether there is one.
    pub(super) fn start(&mut self, index: usize, recording: &Recording, taken: &[Taken]) -> bool {
        let search = self.search.unwrap_or_else(|| Search::for_kind(Kind::Tracks));
        let Follower { label, is_new, start_cost, .. } = self.present[index];
        let first = if is_new { label.preferred } else { label.offset };
        let content = start_cost + GOOD_ENOUGH;
        let wish = Wish { board: &self.board, index, search: &search, recording, taken, first, content };
        let Some((offset, cost)) = self.starts.choose::<Rings>(&wish) else { return false };
        self.present[index].start_cost = cost;
        self.start_at(index, offset);
        true
    }

    fn start_at(&mut self, index: usize, offset: Vec2) {
        self.present[index].label.stop_at(offset);
        self.present[index].is_new = false;
        self.update_label(index);
    }

    fn hide_if_blocked(&mut self, index: usize) {
        if self.config.fade && self.is_blocked(index) {
            self.hide(index);
        }
    }

    /// Takes the label at `index` out of the others' way at once.
    pub(super) fn hide(&mut self, index: usize) {
        self.present[index].fade = Fade::HIDDEN;
        self.update_label(index);
    }
}
