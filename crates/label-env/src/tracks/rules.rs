//! Among boxes, some must be covered in a crowd, and any side of its box suits a label.

use super::lattice::Rings;
use crate::board::{Costs, Forecast, Rules, max, min};
use crate::index::Ranking;
use crate::search::{Turn, Verdict};
use crate::{Board, Drive, Hazards, Item, LANES, Label, Neighbours, Picture, Rect};
use glam::{Mat2, Vec2, vec2};

/// What covering another box counts as, in overlapped labels.
const COVER: f32 = 0.3;

pub(crate) struct TracksRules;

impl Costs for TracksRules {
    const COVER_OWN: f32 = 0.45;

    /// Once one box is covered, it matters little how many are.
    #[inline(always)]
    fn cover(boxes: f32) -> f32 {
        COVER * (boxes - 0.9 * max(boxes - 1.0, 0.0))
    }

    /// In label heights, as a large box would blur far too widely in its own half-sizes.
    #[inline(always)]
    fn apart(distance: f32, own: f32, other: f32, label_height: f32) -> f32 {
        1.0 + (distance.abs() - own - other) / label_height
    }

    #[inline(always)]
    fn foot(object: &Rect, label: Vec2) -> Vec2 {
        let low = object.min();
        let high = object.max();
        vec2(min(max(label.x, low.x), high.x), min(max(label.y, low.y), high.y))
    }
}

impl Rules for TracksRules {
    /// Boxes differ so much in size that their centres say little; gaps decide.
    fn neighbours(&self, picture: &Picture, index: usize) -> Neighbours {
        let own = &picture.items()[index];
        let around = own.zone().grown(own.label.size() + own.label.half.y * 10.0);
        let mut ranked = Ranking::new();
        picture.within(&around, |other_index, other| {
            if other_index != index {
                let to_box = own.label.gap(&other.object) + own.label.half.y;
                let gap = if other.shown { own.label.gap(&other.label).min(to_box) } else { to_box };
                ranked.offer(gap, other_index);
            }
        });
        Neighbours(ranked)
    }

    fn rivals(&self, board: &Board, index: usize) -> Neighbours {
        let picture = board.picture();
        let own = &picture.items()[index];
        let around = own.object.grown(own.label.size() + own.label.half.y * 10.0);
        let mut ranked = Ranking::new();
        picture.within(&around, |other_index, other| {
            if other_index != index {
                let to_box = own.object.gap(&other.object) + own.label.half.y * 1.0;
                let gap = if other.shown { own.object.gap(&other.label).min(to_box) } else { to_box };
                ranked.offer(gap, other_index);
            }
        });
        Neighbours(ranked)
    }

    /// A label stays where it is if that is beside its box, and nothing else is near.
    fn rest(&self, board: &Board, index: usize) -> Option<Drive> {
        let own = &board.picture().items()[index];
        let height = own.label.size().y;
        let is_beside = !own.label.overlaps(&own.object) && own.label.gap(&own.object) <= height;
        let surroundings = own.label.grown(Vec2::splat(height));
        (is_beside && board.picture().is_alone_in(&surroundings, index)).then_some(Drive::Move(Vec2::ZERO))
    }

    fn hiding_cost(&self, others: u32, own: bool) -> f32 {
        Self::hiding(others, own)
    }

    fn shuns_objects(&self) -> bool {
        false
    }

    fn forecast(&self, forecast: Forecast) -> Hazards {
        forecast.run::<Self>()
    }

    fn search(&self, turn: Turn) -> Verdict {
        turn.run::<Rings>()
    }

    /// The box's size, and the label's gap to it.
    fn observed_shape(&self, label: &Label, item: &Item, _: Mat2) -> [Vec2; 2] {
        let unit = label.limits.unit;
        [item.object.half / unit, label.limits.room.strain(label.offset) / unit * 2.0]
    }

    /// Round the box, near it and far from it in turn.
    fn probes(&self, label: &Label, _: Mat2) -> [Vec2; LANES] {
        let point = |lane: usize| vec2(lane as f32 / LANES as f32, [0.2, 0.75][lane % 2]);
        std::array::from_fn(|lane| label.limits.room.spot(point(lane)))
    }
}
