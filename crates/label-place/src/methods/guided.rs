use super::rl::Memory;
use super::{BuiltIn, Context, Steer};
use crate::{Error, Policy, settings};
use label_env::{Board, InvalidSetting, Kind};

/// A search finds each label's moves and their costs, and a policy picks among them.
#[derive(Clone, Debug, PartialEq)]
pub struct Guided(pub Policy);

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
        self.0.steer(board, context, memory);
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
