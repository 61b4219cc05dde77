//! How one kind of moving input differs from another. `world/rules.rs` and `tracks/rules.rs` each state
//! theirs once, and the shared code never asks which kind it is in.

use super::{Board, Drive, Forecast, Hazards, Item, LANES, Label, Neighbours, Picture};
use crate::Rect;
use crate::search::{Turn, Verdict};
use glam::{Mat2, Vec2};

/// A kind's rules. Where a label may be is its [`Room`](super::Room), which comes with each label.
pub(crate) trait Rules {
    /// The items that matter most to the label at `index`.
    fn neighbours(&self, picture: &Picture, index: usize) -> Neighbours;

    /// The items that a search for the label at `index` reckons with. Were that to depend on where the label is, it
    /// could swing for ever between two places, from each of which the other looks free.
    fn rivals(&self, board: &Board, index: usize) -> Neighbours;

    /// What brings the label at `index` to rest, if nothing near gives it a reason to move.
    fn rest(&self, board: &Board, index: usize) -> Option<Drive>;

    /// What hiding this many other objects, and perhaps its own, counts as, in overlapped labels.
    fn hiding_cost(&self, others: u32, own: bool) -> f32;

    /// Whether a label should keep a margin to objects, as it does to labels.
    fn shuns_objects(&self) -> bool;

    /// Runs a forecast with this kind's [`Costs`].
    fn forecast(&self, forecast: Forecast) -> Hazards;

    /// Lets one label search, on this kind's lattice.
    fn search(&self, turn: Turn) -> Verdict;

    /// Two vectors by which a label observes the shape of its room.
    fn observed_shape(&self, label: &Label, item: &Item, axes: Mat2) -> [Vec2; 2];

    /// Offsets all over a label's room, at which it observes what it would run into.
    fn probes(&self, label: &Label, axes: Mat2) -> [Vec2; LANES];
}

/// The rules that vector loops need. They have no `self`, so that each kind gets a loop of its own.
pub(crate) trait Costs {
    /// What covering its own object counts as, in overlapped labels.
    const COVER_OWN: f32;

    /// What covering this many other objects counts as.
    fn cover(objects: f32) -> f32;

    /// How far apart on one axis two rectangles are, whose centres are `distance` apart and whose half-sizes
    /// are `own` and `other`. It is 1 where they touch.
    fn apart(distance: f32, own: f32, other: f32, label_height: f32) -> f32;

    /// Where the leader from a label's centre ends on its object.
    fn foot(object: &Rect, label: Vec2) -> Vec2;

    /// What [`Rules::hiding_cost`] comes to.
    fn hiding(others: u32, own: bool) -> f32 {
        Self::cover(others as f32) + Self::COVER_OWN * f32::from(own)
    }
}
