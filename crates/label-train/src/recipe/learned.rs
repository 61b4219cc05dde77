//! What a run's weights are as a method.

use super::Recipe;
use label_env::{Board, Kind};
use label_place::{Arrange, Arrangement, Context, Decision, Guided, Method, PointMethod, Policy, Steer};
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

/// Appends, for each row, the mean of its action or the logits of its moves.
pub(crate) type Forward = Box<dyn Fn(&[f32], &mut Vec<f32>) + Send + Sync>;

pub(crate) enum Learned {
    /// Our network on our observation, which needs no Burn.
    Policy(Policy),
    Own(Own),
}

impl Learned {
    pub fn own(recipe: &Recipe, forward: Forward) -> Self {
        Self::Own(Own { recipe: Arc::new(recipe.clone()), forward: Arc::new(AssertUnwindSafe(forward)) })
    }

    pub fn into_method(self) -> Method {
        match self {
            Self::Policy(policy) if policy.is_guided() => Method::Guided(Guided(policy)),
            Self::Policy(policy) => Method::Rl(policy),
            Self::Own(own) => Method::custom(own),
        }
    }

    pub fn into_point_method(self) -> PointMethod {
        match self {
            Self::Policy(policy) => PointMethod::Rl(policy),
            Self::Own(own) => PointMethod::custom(own),
        }
    }
}

/// A network that Burn runs on the CPU.
#[derive(Clone)]
pub(crate) struct Own {
    recipe: Arc<Recipe>,
    forward: Arc<AssertUnwindSafe<Forward>>,
}

impl std::fmt::Debug for Own {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.recipe.config.own.fmt(formatter)
    }
}

impl Steer for Own {
    type Memory = Decision;
    const NAME: &'static str = "own";

    fn steer(&self, board: &mut Board, context: &Context, decision: &mut Decision) {
        let agent = self.recipe.agent(self.recipe.config.control.interval);
        agent.steer(board, context.dt, decision, &self.forward.0);
    }

    fn serves(&self, kind: Kind) -> bool {
        self.recipe.config.kind == kind
    }
}

impl Arrange for Own {
    fn name(&self) -> &'static str {
        Self::NAME
    }

    fn arrange(&self, labels: &mut Arrangement) {
        labels.slide(&self.forward.0);
    }
}
