pub use label_env::Search;

use super::{BuiltIn, Context, Steer};
use crate::{Error, Method, Policy, settings};
use label_env::{Board, InvalidSetting, Kind, Lookahead};

impl Method {
    /// The method that measures best on tags: the search, with [their settings](Search::for_tags).
    pub fn best_for_tags() -> Self {
        Self::Search(Search::for_tags())
    }

    /// The settings of its search, if it has one.
    pub(crate) fn search_settings(&self) -> Option<Search> {
        match self {
            Self::Search(search) => Some(*search),
            Self::Hindsight(hindsight) => Some(hindsight.search),
            _ => self.policy()?.search().copied(),
        }
    }

    /// The same method, with the preset for tags in place of that for tracks. Any other search is kept.
    pub(crate) fn on_tags(mut self) -> Self {
        let search = match &mut self {
            Self::Search(search) => Some(search),
            method => method.policy_mut().and_then(Policy::search_mut),
        };
        if let Some(search) = search.filter(|search| search.is_for_tracks()) {
            *search = Search::for_tags();
        }
        self
    }
}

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
