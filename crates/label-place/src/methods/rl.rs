pub use crate::policy::Policy;

use super::{BuiltIn, Context, Steer, guided};
use crate::{Error, Scratch, settings};
use label_env::{Board, DecisionClock, Kind, Vec2};

/// Labels in one forward pass: enough to fill the vector units, few enough to stay in the cache.
const BATCH: usize = 48;

#[derive(Clone, Debug, Default)]
pub struct Memory {
    clock: DecisionClock,
    rows: Vec<f32>,
    scratch: Scratch,
    /// The labels whose actions count.
    acting: Vec<usize>,
    guided: guided::Memory,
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
        let Memory { clock, rows, scratch, acting, guided } = memory;
        if self.is_guided() {
            return guided.steer(self, board, context.dt);
        }
        if board.is_frozen() {
            clock.hurry();
            return board.halt();
        }
        if !clock.tick(context.dt, self.control().interval) {
            return;
        }
        acting.clear();
        acting.reserve(board.labels().len());
        for index in 0..board.labels().len() {
            match self.control().without_action(board, index) {
                Some(drive) => board.drive(index, drive),
                None => acting.push(index),
            }
        }
        for batch in acting.chunks(BATCH) {
            rows.clear();
            for &index in batch {
                self.observation().observe(board, index, rows);
            }
            for (&index, action) in batch.iter().zip(self.act(rows, scratch)) {
                board.drive(index, self.control().accelerate(board, index, Vec2::from(action)));
            }
        }
    }

    fn serves(&self, kind: Kind) -> bool {
        self.kind() == kind
    }
}
