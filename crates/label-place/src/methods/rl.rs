pub use crate::policy::Policy;

use super::{BuiltIn, Context, Steer};
use crate::{Error, Scratch, settings};
use label_env::{Board, DecisionClock, Kind, Vec2};

/// Labels in one forward pass: enough to fill the vector units, few enough to stay in the cache.
const BATCH: usize = 48;

#[derive(Clone, Debug, Default)]
pub struct Memory {
    clock: DecisionClock,
    rows: Vec<f32>,
    scratch: Scratch,
}

impl BuiltIn for Policy {
    fn tuned(kind: Kind) -> Self {
        Self::shipped(kind)
    }

    fn set(&mut self, key: &str, _: &str) -> Result<(), Error> {
        Err(settings::none(Self::NAME, key))
    }

    fn policy_mut(&mut self) -> Option<&mut Policy> {
        Some(self)
    }
}

impl Steer for Policy {
    type Memory = Memory;
    const NAME: &'static str = "rl";

    fn steer(&self, board: &mut Board, context: &Context, memory: &mut Memory) {
        let Memory { clock, rows, scratch } = memory;
        if !clock.tick(context.dt, self.control().interval) {
            return;
        }
        let count = board.labels().len();
        for first in (0..count).step_by(BATCH) {
            let batch = first..count.min(first + BATCH);
            rows.clear();
            for index in batch.clone() {
                self.observation().observe(board, index, rows);
            }
            for (index, action) in batch.zip(self.act(rows, scratch)) {
                self.control().apply(board, index, Vec2::from(action));
            }
        }
    }

    fn serves(&self, kind: Kind) -> bool {
        self.kind() == kind
    }
}
