//! When the flags that tune a method have an effect.

use super::effects::left_side;
use super::{Call, Effect, Effects, MethodFlags, Verdict, need, style};
use label_env::Kind::{Points, World};

impl Effects for MethodFlags {
    fn effect(&self, field: &str, call: &Call) -> Option<Effect> {
        let set = call.given.values("set");
        Some(match field {
            "reach" => Effect::When(reach(call).and(unset(call, set, "reach"))),
            "positions" => Effect::When(positions(call).and(unset(call, set, "positions"))),
            "least_distance" => {
                Effect::When(call.tracks().and(call.moves_labels()).and(unset(call, set, "least_distance")))
            }
            "set" => Effect::WhenValue(setting),
            _ => return None,
        })
    }
}

/// A style warns of its own keys.
fn setting(call: &Call, assignment: &str) -> Verdict {
    if left_side(assignment).starts_with(style::SECTION) { Ok(()) } else { call.setting(assignment) }
}

fn reach(call: &Call) -> Verdict {
    need(call.input.kind != World, "a world's is `reach` in the [world] of a --view file")?;
    need(
        call.input.kind != Points || call.runs("solve"),
        "on points, only the method `solve` draws leaders",
    )?;
    call.moves_labels()
}

fn positions(call: &Call) -> Verdict {
    call.points().and(need(call.methods != ["rl"], "the method `rl` always slides its labels"))
}

/// For a flag that is short for the setting `key`.
fn unset(call: &Call, set: &[String], key: &str) -> Verdict {
    let name = format!("{}.{key}", call.input.kind);
    need(set.iter().all(|assignment| left_side(assignment) != name), "--set overrides it")
}
