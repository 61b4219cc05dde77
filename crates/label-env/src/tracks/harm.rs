//! What a search makes a label among boxes pay for.

use super::clarity::{ASTRAY_FROM, FAR_SIDE, NEAR_SIDE, body};
use super::lattice::HAIR;
use crate::Rect;
use crate::search::{Count, Operand2, Places, Pose, Situation, Wide2, WideRect};
use glam::Vec2;
use pulp::Simd;

/// What lying on an obstacle counts as, in overlapped labels.
const OBSTACLE: f32 = 2.0;
/// A box that is further from a label than this many label heights is not taken for its own.
const MISTAKEN_WITHIN: f32 = 2.0;
/// Label heights over which being astray sets in.
const ONSET: f32 = 0.1;

/// `touching` holds the offsets at which the label touches or covers its box.
#[inline(always)]
pub(super) fn add_harm<S: Simd>(places: &mut Places<S>, situation: &Situation, touching: Rect) {
    let Situation { own, search, .. } = *situation;
    add_own(places, situation, touching);
    for &obstacle in situation.obstacles() {
        places.add_overlaps(obstacle, situation.fade(own), OBSTACLE * search.overlap);
    }
    places.clear(Count::Covering);
    places.clear(Count::Straying);
    let height = own.label.size().y;
    for other in situation.others(places.zone().grown(Vec2::splat(height))) {
        add_box(places, situation, touching, other);
        if search.buried > 0.0 {
            add_burial(places, body(&other.object, height), search.buried);
        }
        if other.shown {
            let fade = situation.fade(other);
            places.add_overlaps(other.label, fade, search.overlap);
            places.add_crossings(other, fade.narrowed(search.crossing_blur));
            add_piercings(places, situation, other);
        }
    }
    places.pay(Count::Covering, search.cover);
    places.pay(Count::Straying, search.astray);
}

/// Lying on its box, far from it, or on another side than the preferred one.
#[inline(always)]
fn add_own<S: Simd>(places: &mut Places<S>, situation: &Situation, touching: Rect) {
    let search = *situation.search;
    let preferred = situation.own.preferred;
    let per_height = situation.own.label.size().y.recip();
    places.update(
        places.all(),
        Count::Overlaps,
        #[inline(always)]
        move |place, _| {
            let depth = -((place.offset - touching.centre).abs() - touching.half).max_element();
            let on_own = (depth * HAIR.recip() + 1.0).clamp(0.0, 1.0);
            let gap = place.offset.squared_gap(&touching).sqrt() * per_height;
            let away = (place.offset - preferred).length_squared().sqrt() * per_height;
            let aside = (away * NEAR_SIDE).min(1.0) + away * FAR_SIDE;
            on_own * search.own + gap * search.gap + aside * search.offset
        },
    );
}

/// Lying on the box of `other`, or nearer to it than to its own.
#[inline(always)]
fn add_box<S: Simd>(places: &mut Places<S>, situation: &Situation, touching: Rect, other: &Pose) {
    let fade = situation.fade(other);
    let object = other.object;
    let near = places.reaching(object.grown(Vec2::splat(fade.range())));
    places.update(
        near,
        Count::Covering,
        #[inline(always)]
        move |place, covering| covering.max(fade.of(place.label.depth_in(&object))),
    );

    let half = situation.own.label.half;
    let height = 2.0 * half.y;
    let its_touching = object.grown(half);
    let apart = (ASTRAY_FROM * height).powi(2);
    let steepness = (ONSET * height * height).recip();
    let near = places.reaching(object.grown(Vec2::splat(MISTAKEN_WITHIN * height)));
    places.update(
        near,
        Count::Straying,
        #[inline(always)]
        move |place, straying| {
            let excess = place.offset.squared_gap(&touching)
                - place.label.centre.squared_gap(&its_touching).max(apart);
            straying.max((excess * steepness + 0.25).min(1.0))
        },
    );
}

/// Adds `price` times the share of `body` that each place hides.
#[inline(always)]
fn add_burial<S: Simd>(places: &mut Places<S>, body: Rect, price: f32) {
    let per_area = price / body.area();
    places.update(
        places.reaching(body),
        Count::Overlaps,
        #[inline(always)]
        move |place, cost| {
            let most = place.label.half.min(body.half) * Vec2::splat(2.0);
            let shared = place.label.depths_in(&body).min(most).max(Vec2::ZERO);
            cost + shared.x * shared.y * per_area
        },
    );
}

/// Its leader through the label of `other`, and the other way round. A leader's visible part is upright or
/// level but at a corner, so the rectangle around it stands for it.
#[inline(always)]
fn add_piercings<S: Simd>(places: &mut Places<S>, situation: &Situation, other: &Pose) {
    let price = situation.search.pierced;
    let fade = situation.fade(other).narrowed(situation.search.crossing_blur);
    let foot = other.leader().0;
    let theirs = Rect::between(foot, other.label.nearest(foot));
    if theirs.half.max_element() > 1.0 {
        places.add_overlaps(theirs, fade, price);
    }

    let footing = situation.own.footing();
    let label = other.label;
    if !places.zone().overlaps(&label) {
        return;
    }
    let near = places.select(
        #[inline(always)]
        |extent| {
            let foot = extent.centre.within(&footing);
            between(foot, extent.centre, extent.half).depth_in(&label)
        },
    );
    places.update(
        near,
        Count::Overlaps,
        #[inline(always)]
        move |place, cost| {
            let WideRect { centre, half } = place.label;
            let foot = centre.within(&footing);
            let end = foot.max(centre - half).min(centre + half);
            let ours = between(foot, end, Vec2::ZERO);
            let is_there = ours.half.max_element().min(1.0);
            cost + fade.of(ours.depth_in(&label)) * is_there * price
        },
    );
}

/// The rectangles between `a` and `b`, with a `margin`.
#[inline(always)]
fn between<S: Simd>(a: Wide2<S>, b: Wide2<S>, margin: impl Operand2<S>) -> WideRect<S> {
    let halved = Vec2::splat(0.5);
    WideRect { centre: (a + b) * halved, half: (a - b).abs() * halved + margin }
}
