//! What worlds and tracks share: labels that move, and the picture that the viewer sees of them.

mod budget;
mod forecast;
mod item;
mod label;
mod picture;
mod room;
mod rules;

pub use forecast::{Hazards, LANES, Lanes, Obstacle, forecast};
pub use item::Item;
pub use label::{Drive, Label, Limits};
pub use picture::{Conflicts, MAX_NEIGHBOURS, MAX_OBSTACLES, Neighbours, Picture};
pub use room::Room;

pub(crate) use forecast::{Forecast, max, min};
pub(crate) use label::Motion;
pub(crate) use rules::{Costs, Rules};

use budget::Budget;
use glam::Mat2;
use serde::{Deserialize, Serialize};
use std::num::NonZeroUsize;

/// Two objects in one frame had the same id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("two objects in one frame have the id {0}")]
pub struct RepeatedId(pub u64);

/// The labels of one frame and their picture: all that methods, observations and rewards look at. A
/// [`World`](crate::World) or [`Tracks`](crate::Tracks) keeps one up to date.
///
/// Labels are in order of id, so the order in which objects are given changes nothing.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Board {
    pub(crate) labels: Vec<Label>,
    pub(crate) picture: Picture,
    pub(crate) axes: Mat2,
    pub(crate) frozen: bool,
    pub(crate) searches: Budget,
    /// Seconds for which the host's scene has been the same, where labels come and go all the same; else zero.
    pub(crate) unchanged: f32,
}

impl Default for Board {
    fn default() -> Self {
        Self {
            labels: Vec::new(),
            picture: Picture::default(),
            axes: Mat2::IDENTITY,
            frozen: false,
            searches: Budget::default(),
            unchanged: 0.0,
        }
    }
}

impl Board {
    /// The labels, in order of id.
    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    /// The index of the label of the object `id`.
    pub fn find(&self, id: u64) -> Option<usize> {
        self.labels.binary_search_by_key(&id, Label::id).ok()
    }

    /// What the viewer sees. Its items are in the labels' order.
    pub fn picture(&self) -> &Picture {
        &self.picture
    }

    /// The directions of offsets that point to the screen's right and away from the viewer, as columns.
    pub fn axes(&self) -> Mat2 {
        self.axes
    }

    /// Sets what moves the label at `index` from now on.
    pub fn drive(&mut self, index: usize, drive: Drive) {
        self.labels[index].drive = drive;
    }

    /// Stops every label.
    pub fn halt(&mut self) {
        for label in &mut self.labels {
            label.drive = Drive::Move(glam::Vec2::ZERO);
        }
    }

    /// While frozen, labels keep their offsets, however they are driven.
    pub fn freeze(&mut self, frozen: bool) {
        self.frozen = frozen;
    }

    /// Lets at most `limit` labels search in each frame; none for no limit.
    #[doc(hidden)]
    pub fn set_search_limit(&mut self, limit: Option<NonZeroUsize>) {
        self.searches.limit = limit;
    }

    /// Whether labels are frozen.
    pub fn is_frozen(&self) -> bool {
        self.frozen
    }
}

/// Sorts by id, which must not repeat.
pub(crate) fn sort_by_id<T>(things: &mut [T], id: impl Fn(&T) -> u64) -> Result<(), RepeatedId> {
    things.sort_unstable_by_key(&id);
    match things.array_windows().find(|[a, b]| id(a) == id(b)) {
        Some([repeated, _]) => Err(RepeatedId(id(repeated))),
        None => Ok(()),
    }
}
