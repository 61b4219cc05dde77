//! A tree of bounding rectangles, so that finding neighbours does not grow with the square of the crowd.
//! Unlike a grid it needs no cell size, which perspective would make wrong for most of the screen.

use crate::Rect;
use glam::Vec2;
use serde::{Deserialize, Serialize};

/// Below this, looking at every entry is quicker than dividing further.
const LEAF: usize = 24;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Index {
    entries: Vec<(Rect, u32)>,
    /// Node `n` has children `2n + 1` and `2n + 2`, over the two halves of its entries.
    bounds: Vec<Rect>,
    /// Where each item is among the entries. It is made when it is first needed.
    places: Vec<u32>,
}

impl Index {
    pub fn refill(&mut self, entries: impl Iterator<Item = (Rect, u32)>) {
        self.entries.clear();
        self.entries.extend(entries);
        self.places.clear();
        self.places.reserve(self.entries.len());
        self.bounds.resize(2 * self.entries.len().div_ceil(LEAF).next_power_of_two(), Rect::default());
        if self.entries.len() > LEAF {
            divide(&mut self.entries, &mut self.bounds, 0);
        }
    }

    /// Gives `item` a new rectangle, where items count from 0 without a gap. The nodes above it grow to hold that, and are not sorted again.
    pub fn replace(&mut self, item: usize, rect: Rect) {
        if self.places.is_empty() {
            self.places.resize(self.entries.len(), 0);
            self.entries.iter().zip(0..).for_each(|(entry, place)| self.places[entry.1 as usize] = place);
        }
        let mut place = self.places[item] as usize;
        self.entries[place].0 = rect;
        let mut node = 0;
        let mut count = self.entries.len();
        while count > LEAF {
            let low = count / 2;
            if place < low {
                node = 2 * node + 1;
                count = low;
            } else {
                node = 2 * node + 2;
                place -= low;
                count -= low;
            }
            self.bounds[node] = self.bounds[node].union(&rect).scaled(1.0 + 1e-5);
        }
    }

    /// Visits each entry that overlaps `area`.
    #[inline]
    pub fn overlapping(&self, area: &Rect, visit: &mut impl FnMut(usize)) {
        self.any_overlapping(area, &mut |item| {
            visit(item);
            false
        });
    }

    /// Whether `test` holds for any of those. It stops at the first.
    #[inline]
    pub fn any_overlapping(&self, area: &Rect, test: &mut impl FnMut(usize) -> bool) -> bool {
        self.any_under(0, &self.entries, area, test)
    }

    fn any_under(
        &self,
        node: usize,
        entries: &[(Rect, u32)],
        area: &Rect,
        test: &mut impl FnMut(usize) -> bool,
    ) -> bool {
        if entries.len() <= LEAF {
            return entries.iter().any(|(rect, item)| rect.overlaps(area) && test(*item as usize));
        }
        let mut near =
            children(node, entries).into_iter().filter(|&(child, _)| self.bounds[child].overlaps(area));
        near.any(|(child, half)| self.any_under(child, half, area, test))
    }

    /// Fills `found` with the entries whose centres are nearest `point`, nearest first, without `skip`.
    pub fn nearest<const N: usize>(&self, point: Vec2, skip: usize, found: &mut Ranking<N>) {
        self.nearest_under(0, &self.entries, point, skip as u32, found);
    }

    fn nearest_under<const N: usize>(
        &self,
        node: usize,
        entries: &[(Rect, u32)],
        point: Vec2,
        skip: u32,
        found: &mut Ranking<N>,
    ) {
        if entries.len() <= LEAF {
            for (rect, item) in entries.iter().filter(|(_, item)| *item != skip) {
                found.offer(rect.centre.distance_squared(point), *item as usize);
            }
            return;
        }
        let mut halves = children(node, entries).map(|(child, half)| {
            let Rect { centre, half: size } = self.bounds[child];
            (((point - centre).abs() - size).max(Vec2::ZERO).length_squared(), child, half)
        });
        if halves[1].0 < halves[0].0 {
            halves.reverse();
        }
        for (gap, child, half) in halves {
            if found.would_take(gap) {
                self.nearest_under(child, half, point, skip, found);
            }
        }
    }
}

fn children<T>(node: usize, entries: &[T]) -> [(usize, &[T]); 2] {
    let (low, high) = entries.split_at(entries.len() / 2);
    [(2 * node + 1, low), (2 * node + 2, high)]
}

fn divide(entries: &mut [(Rect, u32)], bounds: &mut [Rect], node: usize) {
    let corners =
        |(min, max): (Vec2, Vec2), (rect, _): &(Rect, u32)| (min.min(rect.min()), max.max(rect.max()));
    let (min, max) = entries.iter().fold((Vec2::INFINITY, Vec2::NEG_INFINITY), corners);
    // The slack keeps rounding from leaving an entry outside its node.
    bounds[node] =
        Rect { centre: (min + max) / 2.0, half: (max - min) / 2.0 + (min.abs() + max.abs()) * 1e-6 };
    if entries.len() > LEAF {
        let axis = (max - min).max_position();
        let middle = entries.len() / 2;
        entries.select_nth_unstable_by(middle, |a, b| a.0.centre[axis].total_cmp(&b.0.centre[axis]));
        let (low, high) = entries.split_at_mut(middle);
        divide(low, bounds, 2 * node + 1);
        divide(high, bounds, 2 * node + 2);
    }
}

/// The `N` items with the least distances so far, in order; ties go to the lower item.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ranking<const N: usize> {
    /// A distance's bits above its item: these sort as the pairs do, with no branches.
    keys: [u64; N],
}

impl<const N: usize> Ranking<N> {
    pub fn new() -> Self {
        Self { keys: [u64::MAX; N] }
    }

    /// The same items, with room for more.
    pub fn widened<const M: usize>(&self) -> Ranking<M> {
        Ranking { keys: std::array::from_fn(|place| self.keys.get(place).copied().unwrap_or(u64::MAX)) }
    }

    fn would_take(&self, distance: f32) -> bool {
        u64::from(distance.to_bits()) < self.keys[N - 1] >> 32
    }

    /// `distance` must not be negative.
    #[inline]
    pub fn offer(&mut self, distance: f32, item: usize) {
        let mut key = u64::from(distance.to_bits()) << 32 | item as u64;
        if key < self.keys[N - 1] {
            for slot in &mut self.keys {
                (*slot, key) = (key.min(*slot), key.max(*slot));
            }
        }
    }

    #[inline]
    pub fn items(&self) -> impl Iterator<Item = usize> + '_ {
        self.keys.iter().take_while(|&&key| key != u64::MAX).map(|&key| key as u32 as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    #[test]
    fn searches_agree_with_looking_at_everything() {
        let mut rng = StdRng::seed_from_u64(2);
        for count in [0, 1, 24, 25, 49, 97, 400] {
            let mut point = || Vec2::new(rng.random(), rng.random());
            let rects: Vec<Rect> =
                (0..count).map(|_| Rect { centre: point().powf(3.0), half: point() * 0.05 }).collect();
            let mut index = Index::default();
            index.refill(rects.iter().rev().copied().zip(0..));
            rects.iter().enumerate().for_each(|(item, &rect)| index.replace(item, rect));
            for (own, rect) in rects.iter().enumerate() {
                let mut touched = Vec::new();
                index.overlapping(rect, &mut |item| touched.push(item));
                touched.sort_unstable();
                assert_eq!(
                    touched,
                    (0..count).filter(|&item| rects[item].overlaps(rect)).collect::<Vec<_>>()
                );

                let mut found = Ranking::<12>::new();
                index.nearest(rect.centre, own, &mut found);
                let distance = |item: &usize| rects[*item].centre.distance_squared(rect.centre);
                let mut all: Vec<usize> = (0..count).filter(|&item| item != own).collect();
                all.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
                all.truncate(12);
                assert_eq!(found.items().collect::<Vec<_>>(), all);
            }
        }
    }
}
