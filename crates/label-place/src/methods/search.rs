pub use label_env::Search;

use super::{BuiltIn, Context, Steer};
use crate::{Error, settings};
use label_env::{Board, InvalidSetting, Kind, Lookahead};

impl BuiltIn for Search {
    fn tuned(kind: Kind) -> Self {
        Self::for_kind(kind)
    }

    fn set(&mut self, key: &str, value: &str) -> Result<(), Error> {
        settings::assign(self, Self::NAME, key, value)
    }
}

impl Steer for Search {
    type Memory = Lookahead;
    const NAME: &'static str = "search";

    fn steer(&self, board: &mut Board, context: &Context, lookahead: &mut Lookahead) {
        lookahead.steer(board, context.dt, self);
    }

    fn validate(&self) -> Result<(), InvalidSetting> {
        Search::validate(self, Self::NAME)
    }
}
