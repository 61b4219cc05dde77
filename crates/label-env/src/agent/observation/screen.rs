//! A label's surroundings in units of its own size and reach, along the viewer's axes, so that the
//! numbers mean the same from any camera and at any scale.

use crate::{Board, Item, Label, Neighbours, Rect};
use glam::{Mat2, Vec2, Vec3Swizzles, vec2};

pub const OWN: usize = 32;
pub const TOKEN: usize = 30;

/// Velocities are given as the way covered in this many seconds.
const HORIZON: f32 = 0.4;

/// Keeps a vector's direction, and its length under 2.
#[inline]
fn squash(vector: Vec2) -> Vec2 {
    vector * (1.0 / (1.0 + vector.length_squared() / 4.0).sqrt())
}

#[inline]
fn soft_sign(value: f32) -> f32 {
    value / (1.0 + value.abs())
}

/// 1 for rectangles deep in each other, a half for touching ones, and 0 from half as far again.
#[inline]
fn closeness(towards: Vec2) -> f32 {
    (1.5 - towards.abs().max_element()).clamp(0.0, 1.0)
}

#[inline]
fn flatten<const PAIRS: usize, const N: usize>(pairs: [Vec2; PAIRS]) -> [f32; N] {
    const { assert!(2 * PAIRS == N) };
    std::array::from_fn(|index| pairs[index / 2][index % 2])
}

pub fn write(board: &Board, index: usize, neighbours: &Neighbours, own: &mut [f32], tokens: &mut [f32]) {
    let viewpoint = Viewpoint::new(board, index);
    own.copy_from_slice(&viewpoint.own());
    for (other, token) in neighbours.iter().zip(tokens.chunks_exact_mut(TOKEN)) {
        token.copy_from_slice(&viewpoint.token(other));
    }
}

/// The velocity of a label's offset, as it observes that.
#[inline]
pub fn observed_velocity(board: &Board, label: &Label) -> Vec2 {
    (board.axes().transpose() / label.limits.unit).mul_vec2(label.velocity) * HORIZON * 2.0
}

struct Viewpoint<'a> {
    board: &'a Board,
    index: usize,
    label: &'a Label,
    item: &'a Item,
    /// Turns a vector on the ground to the viewer's axes, in reaches.
    to_viewer: Mat2,
}

impl<'a> Viewpoint<'a> {
    fn new(board: &'a Board, index: usize) -> Self {
        let to_viewer = board.axes().transpose() / board.labels()[index].limits.unit;
        Self { board, index, label: &board.labels()[index], item: &board.picture().items()[index], to_viewer }
    }

    #[inline]
    fn turning(&self, label: &Label) -> Vec2 {
        squash(self.to_viewer.mul_vec2((label.object_velocity - label.object_trend).xz()) * 2.0)
    }

    fn own(&self) -> [f32; OWN] {
        let Self { board, label, item, to_viewer, .. } = *self;
        let right = board.axes().x_axis;
        let away = board.axes().y_axis;
        let reach = label.limits.unit;
        let half_screen = board.picture().half_screen();
        let size = item.label.size();
        let room = |way: Vec2| label.limits.room.clearance(label.offset, way) / reach;
        let shape = board.picture().rules().observed_shape(label, item, board.axes());
        let edge = |rect: &Rect, side: f32| {
            let gap = (half_screen - rect.centre * side - rect.half) / size;
            (Vec2::ONE - gap / 2.0).clamp(Vec2::ZERO, Vec2::splat(2.0))
        };
        let foot = Rect { centre: item.object.centre, half: Vec2::ZERO };
        let to_object = item.label.towards(&item.object);
        let in_view = f32::from(board.picture().shows(item.object.centre));
        flatten([
            to_viewer.mul_vec2(label.offset).clamp_length_max(4.0),
            observed_velocity(board, label),
            squash(to_viewer.mul_vec2(label.carried_velocity()) * HORIZON * 2.0),
            self.turning(label),
            (vec2(room(right), room(-right)) - 1.0).min(Vec2::ONE),
            (vec2(room(away), room(-away)) - 1.0).min(Vec2::ONE),
            squash(shape[0]),
            squash(shape[1]),
            squash(to_object),
            vec2(closeness(to_object), in_view),
            squash(item.carried_velocity * HORIZON / size),
            edge(&item.label, 1.0),
            edge(&item.label, -1.0),
            edge(&foot, 1.0),
            edge(&foot, -1.0),
            (size * item.label_depth / reach).min(Vec2::splat(4.0)) * 2.0 - 1.0,
        ])
    }

    fn token(&self, index: usize) -> [f32; TOKEN] {
        let own = self.item;
        let other = &self.board.picture().items()[index];
        let label = &self.board.labels()[index];
        let per_label = (own.label.half + other.label.half).recip();
        let per_object = (own.label.half + other.object.half).recip();
        let per_size = own.label.size().recip();
        let to_label =
            if other.shown { (other.label.centre - own.label.centre) * per_label } else { Vec2::splat(9.0) };
        // Labels on one spot would see the same and never part, so the order of their ids parts them.
        let nudge = vec2(if index > self.index { 0.2 } else { -0.2 }, 0.0);
        let to_label = if to_label.length_squared() < 1e-4 { nudge } else { to_label };
        let to_object = (other.object.centre - own.label.centre) * per_object;
        let label_drift = (other.label_velocity() - own.label_velocity()) * per_label * HORIZON;
        let object_drift = (other.object_velocity - own.label_velocity()) * per_object * HORIZON;
        let ours = own.leader();
        let theirs = other.leader();
        let per_area = per_size.element_product() * 0.7;
        let side = |distance: f32| soft_sign(distance * per_area * 2.0);
        flatten([
            squash(to_label),
            squash(label_drift),
            squash(to_object),
            squash(object_drift),
            squash((other.object.centre - own.object.centre) * per_size),
            squash((other.object_velocity - own.object_velocity) * per_size * HORIZON),
            vec2(closeness(to_label), closeness(to_object)),
            vec2(closeness(to_label + label_drift / 2.0), closeness(to_object + object_drift / 2.0)),
            vec2(side(ours.side(theirs.0)), side(ours.side(theirs.1))),
            vec2(side(theirs.side(ours.0)), side(theirs.side(ours.1))),
            vec2(f32::from(ours.crosses(&theirs)), closeness(other.label.towards(&own.object))),
            (other.label.half - own.label.half) * per_label * 2.0,
            self.to_viewer.mul_vec2(label.offset).clamp_length_max(4.0),
            self.to_viewer.mul_vec2(label.velocity) * HORIZON * 2.0,
            self.turning(label),
        ])
    }
}
