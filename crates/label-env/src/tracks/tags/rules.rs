//! How tags differ from the labels of boxes, but for their prices, which are [`Search::for_tags`](crate::Search).

use super::TagBox;
use crate::Side;
use crate::tracks::fade::Timing;

/// A tag goes almost at once, and stays away long enough not to flicker.
pub(super) const FADE: Timing =
    Timing { before_going: 0.05, before_returning: 2.0, fading_in: 0.2, fading_out: 0.12 };
/// The camera sweeps if it turns the crowd on the screen by more radians a second than this. No tag can dodge then,
pub(super) const SWEEP: f32 = 0.8;
/// so one goes only once it has been blocked this many times as long. Brief overlaps disturb less than blinking.
pub(super) const SWEEP_PATIENCE: f32 = 20.0;
/// Where a tag stands when there is room.
pub(super) const SIDE: Side = Side::Top;
/// Whether it stops rather than slide into another, which would cost one of them its place.
pub(super) const BRAKES: bool = true;
/// Seconds between two looks for a place, on average.
pub(super) const BETWEEN_LOOKS: f32 = 0.25;
/// Tags stop looking once the scene has been the same for this many seconds. Each that comes makes others move.
pub(super) const LAST_LOOK: f32 = 2.6;
/// A tag that comes back wants this many of its heights free on all sides,
pub(super) const MARGIN: f32 = 0.3;
/// and for this many seconds.
pub(super) const FORESIGHT: f32 = 1.0;
/// With more objects in view than this, a tag rather waits than start on another's object.
pub(super) const CROWD: usize = 48;
/// A tag takes the place of an equally important one that is further off by this share of its own depth.
const CLEARLY_FURTHER: f32 = 1.0;

/// Whether the tag of `own` may take the place of that of `other`. Two at much the same depth never take turns.
pub(super) fn displaces(own: &TagBox, other: &TagBox) -> bool {
    let is_clearly_nearer = other.depth - own.depth > CLEARLY_FURTHER * own.depth.abs();
    let [own, other] = [own, other].map(|seen| seen.tracked.priority);
    own > other || own == other && is_clearly_nearer
}
