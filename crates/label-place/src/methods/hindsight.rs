use super::{BuiltIn, Context, Search, Steer};
use crate::{Error, settings};
use label_env::{Board, InvalidSetting, Kind, Lookahead, within};

/// The search's settings that only a forecast or a policy has a use for.
const UNUSED: [&str; 5] = ["ahead", "blur_travel", "noticing", "turning", "sharpness"];

/// Waits to see what happens, and then takes the cheapest path through that. It needs a
/// [`DelayedPlacer`](crate::DelayedPlacer).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hindsight {
    /// How long it waits.
    pub seconds: f32,
    /// What it pays for. It looks ahead for as long as it waits.
    pub search: Search,
}

impl BuiltIn for Hindsight {
    fn tuned(kind: Kind) -> Self {
        let search = Search::knowing(kind);
        Self { seconds: search.ahead, search }
    }

    fn set(&mut self, key: &str, value: &str) -> Result<(), Error> {
        let wrong = |cause: &str| Error::Key { key: format!("{}.{key}", Self::NAME), cause: cause.into() };
        if key == "seconds" {
            self.seconds = value.parse().map_err(|_| wrong("expected a number"))?;
            Ok(())
        } else if UNUSED.contains(&key) {
            Err(wrong("only a forecast has this setting; `hindsight.seconds` says how far to look"))
        } else {
            settings::assign(&mut self.search, Self::NAME, key, value)
        }
    }
}

impl Steer for Hindsight {
    type Memory = Lookahead;
    const NAME: &'static str = "hindsight";

    fn steer(&self, board: &mut Board, context: &Context, lookahead: &mut Lookahead) {
        let mut search = self.search;
        search.ahead = self.seconds;
        lookahead.steer_knowing(board, context.dt, &search, context.recording);
    }

    fn delay(&self) -> f32 {
        self.seconds
    }

    fn validate(&self) -> Result<(), InvalidSetting> {
        within("hindsight.seconds", self.seconds, 0.01..=60.0)?;
        self.search.validate(Self::NAME)
    }
}
