//! The defaults that depend on other keys. All others are as `configs/default.toml` has them.

use super::keys::{leaves, table_of};
use super::{Actor, Config};
use label_env::{Features, Kind, RewardKind, Search};
use toml::{Table, Value};

/// The format version that brought the calm `rl`, the forecaster, rough episodes, the quicker search and `buried`.
pub(super) const CALM_VERSION: u64 = 3;

/// What the keys of those are without them, as in a config of an earlier version.
pub(super) fn plain() -> Vec<(String, Value)> {
    let plain = toml::toml! {
        brake = false
        control.dead_zone = 0.05
        ppo.log_deviation = [-0.7, -2.0]
        reward.travel = 0.008
        reward.dist = 0.04
        calm.moving = 0.0
        calm.accel = 0.0
        forecaster.steps = 0
        rough.share = 0.0
        clarity.buried = 0.0
        search.buried = 0.0
        search.coarse = false
        search.trust_staying = false
    };
    leaves(plain, "")
}

/// What those keys are for `config`, unless a layer sets them.
pub(super) fn of_learner(config: &Config, usual: &Table) -> Vec<(String, Value)> {
    let is_ours =
        config.reward.kind == RewardKind::Weighted && config.observation.features != Features::Paper;
    let mut values = plain();
    match (config.kind, config.actor) {
        (Kind::World, Actor::Rl) if is_ours => {
            let is_one = |(key, _): &(String, Value)| values.iter().any(|(plain, _)| plain == key);
            return leaves(usual.clone(), "").into_iter().filter(is_one).collect();
        }
        (Kind::World, Actor::Guided) => {
            // A short trial should not wait for its forecaster.
            let steps = (config.ppo.steps / 25).clamp(1, 12_000) as i64;
            values.extend([("forecaster.steps".into(), steps.into()), ("rough.share".into(), 0.7.into())]);
        }
        _ => {}
    }
    values
}

/// The search that suits `config`.
pub(super) fn of_search(config: &Config) -> Vec<(String, Value)> {
    let is_learned = config.kind == Kind::World && config.forecaster.is_some();
    let search = if is_learned { Search::with_forecaster() } else { Search::for_kind(config.kind) };
    leaves(table_of(&search), "search.")
}
