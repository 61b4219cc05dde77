use serde::{Deserialize, Serialize};
use std::num::NonZeroUsize;

/// The searches that one frame may make. Finding a new label its place counts as one.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Budget {
    pub limit: Option<NonZeroUsize>,
    /// In this frame.
    starts: usize,
}

impl Budget {
    pub fn renew(&mut self) {
        self.starts = 0;
    }

    /// New labels get half at most, so that the others keep moving.
    pub fn most_starts(&self) -> usize {
        self.limit.map_or(usize::MAX, |limit| limit.get().div_ceil(2))
    }

    /// Takes one for a new label, if it can.
    pub fn take_start(&mut self) -> bool {
        let is_allowed = self.starts < self.most_starts();
        self.starts += usize::from(is_allowed);
        is_allowed
    }

    pub fn left(&self) -> usize {
        self.limit.map_or(usize::MAX, |limit| limit.get().saturating_sub(self.starts))
    }
}
