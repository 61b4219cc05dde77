//! `--method`, and the settings of the methods.

use super::{PointFlags, ViewerFlags, style};
use crate::failure::wrong_call;
use clap::builder::{PossibleValue, PossibleValuesParser};
use label_place::{Kind, Method, PointMethod, Policy, Positions, Tuning};
use label_train::Trained;

/// Every method of any kind, with what it does.
pub fn method_names() -> PossibleValuesParser {
    let mut values = Vec::new();
    let in_worlds = Tuning::new(Kind::World).names();
    for method in Method::all(Kind::Tracks) {
        let only = if in_worlds.contains(&method.name()) { "" } else { " (tracks)" };
        values.push(PossibleValue::new(method.name()).help(format!("{}{only}", method.summary())));
    }
    for method in PointMethod::all().iter().filter(|method| !in_worlds.contains(&method.name())) {
        values.push(PossibleValue::new(method.name()).help(format!("{} (points)", method.summary())));
    }
    PossibleValuesParser::new(values)
}

/// The one that measures best; or the policy, if the user named a checkpoint.
pub fn usual_method(kind: Kind, trained: &Trained) -> &'static str {
    match kind {
        _ if trained.policy().is_some_and(Policy::is_guided) => "guided",
        _ if trained.policy().is_some() => "rl",
        Kind::Points => PointMethod::Solve.name(),
        Kind::World | Kind::Tracks => Method::best(kind).name(),
    }
}

/// The method `name`, one of `asked`, with its settings, and with the policy of `trained` if that is for it.
pub fn method(name: &str, asked: &[&str], tuning: &Tuning, trained: &Trained) -> anyhow::Result<Method> {
    let mut method = tuning.method(name).ok_or_else(|| refusal(name, tuning))?;
    if let Some(policy) = method.policy_mut()
        && let Some(own) = trained.policy_for(tuning.kind())?
        && name == runner(own, asked)
    {
        *policy = own.clone();
        method.validate(tuning.kind()).map_err(|error| wrong_call(format!("{}: {error}", trained.name())))?;
    }
    Ok(method)
}

/// Which of the learned methods that were `asked` for runs `policy`. The other keeps the shipped one.
pub fn runner(policy: &Policy, asked: &[&str]) -> &'static str {
    let is_guided = asked.contains(&"guided") && (policy.is_guided() || !asked.contains(&"rl"));
    if is_guided { "guided" } else { "rl" }
}

/// The same for points.
pub fn point_method(name: &str, tuning: &Tuning, trained: &Trained) -> anyhow::Result<PointMethod> {
    let mut method = tuning.point_method(name).ok_or_else(|| refusal(name, tuning))?;
    if let PointMethod::Rl(policy) = &mut method
        && let Some(own) = trained.policy_for(Kind::Points)?
    {
        *policy = own.clone();
    }
    Ok(method)
}

fn refusal(name: &str, tuning: &Tuning) -> anyhow::Error {
    let known = tuning.names().join(", ");
    wrong_call(format!("`{name}` is not for input of the kind `{}`; use {known}", tuning.kind()))
}

/// Who asks for a few labels wants them all, even on longer leaders.
const REACH_OF_TOP: f64 = 6.0;

#[derive(clap::Args, Default)]
pub struct MethodFlags {
    /// The greatest gap between a label and its object, in label heights [default: 4 for tracks, 2 for points, 6 with --top]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    reach: Option<f32>,
    /// Where a label may stand around a still point [default: 8]
    #[arg(long, value_name = "4|8|slide")]
    positions: Option<Positions>,
    /// The distance to keep between the centres of boxes' labels, in pixels
    #[arg(long, value_name = "N")]
    least_distance: Option<f32>,
    /// Change a method's setting, such as search.travel=0.05, hindsight.seconds=1 or tracks.fade=false
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
}

impl MethodFlags {
    pub fn tuning(&self, kind: Kind) -> anyhow::Result<Tuning> {
        self.applied_to(Tuning::new(kind))
    }

    /// As `tuning`, for still points that `points` may choose from.
    pub fn tuning_of_points(&self, points: &PointFlags) -> anyhow::Result<Tuning> {
        let mut tuning = Tuning::new(Kind::Points);
        if points.top.is_some() {
            tuning.points.reach = REACH_OF_TOP;
        }
        self.applied_to(tuning)
    }

    /// Takes out the settings that are a style's.
    pub fn take_style(&mut self) -> Vec<String> {
        self.set.extract_if(.., |assignment| assignment.trim_start().starts_with(style::SECTION)).collect()
    }

    /// As `tuning`, for input of `kind`, which `view` may give tags.
    pub fn tuning_seen_by(&self, kind: Kind, view: &ViewerFlags) -> anyhow::Result<Tuning> {
        self.applied_to(if view.tags(kind).is_some() { Tuning::for_tags() } else { Tuning::new(kind) })
    }

    fn applied_to(&self, mut tuning: Tuning) -> anyhow::Result<Tuning> {
        if let Some(reach) = self.reach {
            tuning.tracks.reach = reach;
            tuning.points.reach = reach.into();
        }
        if let Some(positions) = self.positions {
            tuning.points.positions = positions;
        }
        if let Some(distance) = self.least_distance {
            tuning.tracks.least_distance = distance;
        }
        for assignment in &self.set {
            let wrong = |cause: &dyn std::fmt::Display| wrong_call(format!("--set {assignment}: {cause}"));
            let (name, value) =
                assignment.split_once('=').ok_or_else(|| wrong(&"expected METHOD.KEY=VALUE"))?;
            tuning.set(name.trim(), value.trim()).map_err(|error| wrong(&error))?;
        }
        tuning.validate().map_err(wrong_call)?;
        Ok(tuning)
    }
}
