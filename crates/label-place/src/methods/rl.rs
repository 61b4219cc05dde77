pub use crate::policy::Policy;

use super::agent::{Acting, Agent, Decision};
use super::{BuiltIn, Context, Steer};
use crate::{Error, Scratch, settings};
use label_env::{Board, Kind};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Memory {
    decision: Decision,
    #[serde(skip)]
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
        let Memory { decision, scratch } = memory;
        let acting = match self.search() {
            Some(search) => Acting::Guided(search, self.forecaster()),
            None => Acting::Steering(*self.control(), self.brake()),
        };
        Agent { observation: self.observation(), acting }.steer(
            board,
            context.dt,
            decision,
            |rows, outputs| {
                outputs.extend_from_slice(self.outputs(rows, scratch));
            },
        );
    }

    fn serves(&self, kind: Kind) -> bool {
        self.kind() == kind
    }
}
