//! Which of a config's keys have no effect, given the others.

use super::keys::is_in;
use super::{Actor, Config, is_default};
use label_env::{Kind, RewardKind};

impl Config {
    /// Why `key` has no effect, if it has none.
    pub(super) fn idle_because(&self, key: &str) -> Option<&'static str> {
        // Each field is named, so that a new one cannot be left out.
        let Self {
            version: _,
            datasets: _,
            seed: _,
            validations: _,
            start_from: _,
            input: _,
            network: _,
            observation: _,
            own: _,
            step_seconds: _,
            framing: _,
            control: _,
            world: _,
            tracks: _,
            view: _,
            search: _,
            brake: _,
            kind,
            actor,
            ppo,
            augment,
            curriculum,
            reward,
            calm,
            clarity,
            forecaster,
            rough,
        } = self;
        let any = |parts: &[&str]| parts.iter().any(|part| is_in(key, part));
        let in_space = any(&["framing", "view", "world", "augment.views"])
            || key == "augment.shift" && augment.shift > 0.0;
        let is_weight = any(&["reward"]) && !any(&["reward.kind", "reward.scale"]);
        let for_kind = match kind {
            Kind::World => {
                let prices = ["overlap", "cover", "buried", "own", "astray", "pierced", "gap"];
                let is_for_boxes = key.strip_prefix("search.").is_some_and(|price| prices.contains(&price));
                (is_for_boxes || any(&["tracks"])).then_some("in a world")
            }
            Kind::Tracks => (in_space || key == "search.coarse").then_some("on tracks"),
            Kind::Points => {
                let moving = any(&[
                    "step_seconds",
                    "control",
                    "curriculum",
                    "augment",
                    "rough",
                    "tracks",
                    "reward.kind",
                ]);
                (in_space || moving || is_weight).then_some("on points")
            }
        };
        let scales_nothing = key == "reward.scale" && is_default(calm) && is_default(clarity);
        let rules = [
            (rough.is_none() && any(&["rough"]) && key != "rough.share", "while `rough.share` is 0"),
            (
                forecaster.is_none() && any(&["forecaster"]) && key != "forecaster.steps",
                "while `forecaster.steps` is 0",
            ),
            (
                reward.kind == RewardKind::Paper && (is_weight || scales_nothing),
                "while `reward.kind` is `paper`",
            ),
            (
                !curriculum.enabled && any(&["curriculum.labels", "curriculum.last_from"]),
                "without `curriculum.enabled`",
            ),
            (
                *actor == Actor::Rl && !ppo.learn_deviation && key == "ppo.entropy_weight",
                "without `ppo.learn_deviation`",
            ),
        ];
        for_kind.or(rules.into_iter().find(|(holds, _)| *holds).map(|(_, reason)| reason))
    }
}
