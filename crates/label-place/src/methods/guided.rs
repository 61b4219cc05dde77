use super::{BuiltIn, Context, Steer};
use crate::{Error, Policy, Scratch, settings};
use label_env::{Board, InvalidSetting, Kind, Lookahead};

/// A search finds each label's moves and their costs, and a policy picks among them.
#[derive(Clone, Debug, PartialEq)]
pub struct Guided(pub Policy);

#[derive(Clone, Debug, Default)]
pub struct Memory {
    lookahead: Lookahead,
    row: Vec<f32>,
    scratch: Scratch,
}

impl Memory {
    /// Steers by `policy`, if it is a guided one.
    pub(super) fn steer(&mut self, policy: &Policy, board: &mut Board, dt: f32) {
        let Self { lookahead, row, scratch } = self;
        let Some(search) = policy.search() else { return };
        lookahead.steer_by(board, dt, search, |board, index, moves| {
            row.clear();
            policy.observation().observe_guided(board, index, Some(moves), row);
            likeliest(policy.logits(row, scratch))
        });
    }
}

/// The index of the greatest; of equals, the first.
fn likeliest(logits: &[f32]) -> usize {
    (1..logits.len()).fold(0, |best, index| if logits[index] > logits[best] { index } else { best })
}

impl BuiltIn for Guided {
    fn tuned(kind: Kind) -> Self {
        Self(Policy::shipped_guided(kind))
    }

    fn set(&mut self, key: &str, _: &str) -> Result<(), Error> {
        Err(settings::none(Self::NAME, key))
    }

    fn policy_mut(&mut self) -> Option<&mut Policy> {
        Some(&mut self.0)
    }
}

impl Steer for Guided {
    type Memory = Memory;
    const NAME: &'static str = "guided";

    fn steer(&self, board: &mut Board, context: &Context, memory: &mut Memory) {
        memory.steer(&self.0, board, context.dt);
    }

    fn serves(&self, kind: Kind) -> bool {
        self.0.kind() == kind
    }

    fn validate(&self) -> Result<(), InvalidSetting> {
        if self.0.is_guided() {
            return Ok(());
        }
        Err(InvalidSetting {
            key: "the policy of `guided`".into(),
            value: "one that steers by acceleration".into(),
            wanted: "one from `train --config guided`; the method `rl` runs either kind".into(),
        })
    }
}
