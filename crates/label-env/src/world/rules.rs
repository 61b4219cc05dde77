//! In a world, every overlap counts alike, and a label belongs straight above its object.

use super::lattice::Grid;
use crate::board::{Costs, Forecast, Rules};
use crate::index::Ranking;
use crate::search::{Turn, Verdict};
use crate::{Board, Drive, Hazards, Item, LANES, Label, MAX_NEIGHBOURS, Neighbours, Picture, Rect};
use glam::{Mat2, Vec2, vec2};

/// Something is near if it reaches into the label's home grown by this factor.
const NEAR: f32 = 5.0;
/// Seconds for which a label's home must stay in view, which leaves a policy time to keep it there.
const NOTICE: f32 = 0.5;

pub(crate) struct WorldRules;

impl Costs for WorldRules {
    const COVER_OWN: f32 = 1.0;

    #[inline(always)]
    fn cover(objects: f32) -> f32 {
        objects
    }

    #[inline(always)]
    fn apart(distance: f32, own: f32, other: f32, _: f32) -> f32 {
        distance.abs() / (own + other)
    }

    #[inline(always)]
    fn foot(object: &Rect, _: Vec2) -> Vec2 {
        object.centre
    }
}

impl Rules for WorldRules {
    fn neighbours(&self, picture: &Picture, index: usize) -> Neighbours {
        let own = &picture.items()[index];
        let mut ranked = Ranking::<MAX_NEIGHBOURS>::new();
        for other_index in picture.nearest_to::<MAX_NEIGHBOURS>(own.zone().centre, index).items() {
            let other = &picture.items()[other_index];
            let to_label = own.label.towards(&other.label).length_squared();
            let to_object = own.label.towards(&other.object).length_squared();
            let between_objects = own.object.towards(&other.object).length_squared() / 2.0;
            ranked.offer(to_label.min(to_object).min(between_objects), other_index);
        }
        Neighbours(ranked.widened())
    }

    /// The nearest to its home, and all others that reach into its room.
    fn rivals(&self, board: &Board, index: usize) -> Neighbours {
        let picture = board.picture();
        let own = &picture.items()[index];
        let reach = board.labels()[index].limits.unit;
        let corners = [[-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0], [1.0, 1.0]].map(|way| Vec2::from(way) * reach);
        let room = corners.into_iter().fold(own.object, |room, corner| room.union(&own.label_at(corner)));
        let centre = own.label_at(Vec2::ZERO).union(&own.object).centre;
        let mut ranked = Ranking::new();
        picture.within(&room, |other_index, other| {
            if other_index != index {
                ranked.offer(other.zone().centre.distance_squared(centre), other_index);
            }
        });
        if ranked.items().count() < MAX_NEIGHBOURS {
            for other in picture.nearest_to::<MAX_NEIGHBOURS>(centre, index).items() {
                let zone = picture.items()[other].zone();
                if !zone.overlaps(&room) {
                    ranked.offer(zone.centre.distance_squared(centre), other);
                }
            }
        }
        Neighbours(ranked)
    }

    /// A label glides home if that is in view and far from all else, and the way is clear of its object.
    fn rest(&self, board: &Board, index: usize) -> Option<Drive> {
        let picture = board.picture();
        let own = &picture.items()[index];
        let home = own.label_at(Vec2::ZERO);
        let surroundings =
            Rect { centre: home.centre, half: Vec2::splat(home.half.element_sum() / 2.0 * NEAR) };
        let alone = picture.is_alone_in(&surroundings.union(&own.object).union(&own.label), index);
        let way_is_clear = !home.union(&own.label).overlaps(&own.object);
        let stays_in_view =
            picture.shows_whole(&home) && picture.shows_whole(&home.shifted(own.carried_velocity * NOTICE));
        let object_in_view = picture.shows(own.object.centre)
            || picture.shows(own.object.centre + own.object_velocity * NOTICE);
        (alone && way_is_clear && (stays_in_view || !object_in_view)).then_some(Drive::HOME)
    }

    fn hiding_cost(&self, others: u32, own: bool) -> f32 {
        Self::hiding(others, own)
    }

    fn shuns_objects(&self) -> bool {
        true
    }

    fn forecast(&self, forecast: Forecast) -> Hazards {
        forecast.run::<Self>()
    }

    fn search(&self, turn: Turn) -> Verdict {
        if turn.search.coarse { turn.run::<Grid<16>>() } else { turn.run::<Grid<32>>() }
    }

    /// How far the label moves on screen, in its own sizes, for one reach to the right and for one away.
    fn observed_shape(&self, label: &Label, item: &Item, axes: Mat2) -> [Vec2; 2] {
        [axes.x_axis, axes.y_axis].map(|way| item.slope() * way * label.limits.unit / item.label.size())
    }

    /// A 4 × 4 lattice along the viewer's axes.
    fn probes(&self, label: &Label, axes: Mat2) -> [Vec2; LANES] {
        std::array::from_fn(|lane| {
            let point = (vec2((lane % 4) as f32, (lane / 4) as f32) - 1.5) / 1.5;
            label.limits.room.confine(axes * point * label.limits.unit)
        })
    }
}
