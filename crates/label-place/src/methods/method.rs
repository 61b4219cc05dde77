//! [`Method`]: any one of the methods, with its settings.

use super::{Method, Steer, Steering, every_tuned, steer::AnySteer};
use crate::{Error, Policy, WorldConfig};
use label_env::Kind;
use std::sync::Arc;

/// What a method needs besides [`Steer`] to be known by name, in every binding and on the command line.
pub(super) trait BuiltIn: Steer {
    /// Its usual settings for `kind`.
    fn tuned(kind: Kind) -> Self;

    /// Changes one setting.
    fn set(&mut self, key: &str, value: &str) -> Result<(), Error>;

    /// Its policy, if it is a learned method.
    fn policy_mut(&mut self) -> Option<&mut Policy> {
        None
    }
}

/// A method from outside this crate. [`Method::custom`] makes one.
#[derive(Clone, Debug)]
pub struct Custom(pub(super) Arc<dyn AnySteer>);

/// Makes [`Method`] from the list of methods, with all that would otherwise list them again.
macro_rules! methods {
    ($($variant:ident($module:ident::$settings:ident): $summary:literal,)*) => {
        $(pub use $module::$settings;)*

        /// How a placer moves labels.
        #[derive(Clone, Debug)]
        #[non_exhaustive]
        pub enum Method {
            /// Each label stays above its object
            None,
            $(#[doc = $summary] $variant($settings),)*
            /// A method of your own
            Custom(Custom),
        }

        // Direct calls, through which a linker sees which kinds' policies a program needs.
        fn every_tuned(kind: crate::Kind) -> Vec<Method> {
            vec![Method::None, $(Method::$variant($settings::tuned(kind)),)*]
        }

        impl Method {
            /// What it does, in one line.
            pub fn summary(&self) -> &'static str {
                match self {
                    Self::None => "Each label stays above its object",
                    $(Self::$variant(_) => $summary,)*
                    Self::Custom(_) => "A method of your own",
                }
            }

            /// Changes the setting `key` to `value`, which is JSON or plain text.
            pub fn set(&mut self, key: &str, value: &str) -> Result<(), crate::Error> {
                match self {
                    $(Self::$variant(method) => method.set(key, value),)*
                    Self::None | Self::Custom(_) => Err(crate::settings::none(self.name(), key)),
                }
            }

            /// Its policy, to replace it, if it is a learned method.
            pub fn policy_mut(&mut self) -> Option<&mut Policy> {
                match self {
                    $(Self::$variant(method) => method.policy_mut(),)*
                    Self::None | Self::Custom(_) => None,
                }
            }

            /// Shows `visitor` the memory of `steering`, which is this method at work.
            pub(crate) fn visit_memory<V: crate::StateVisitor>(
                &self,
                steering: &mut dyn Steering,
                visitor: &mut V,
            ) -> Result<(), V::Error> {
                match self {
                    $(Self::$variant(_) => {
                        let memory = steering.memory().downcast_mut::<<$settings as Steer>::Memory>();
                        memory.map_or(Ok(()), |memory| visitor.visit(memory))
                    })*
                    Self::None | Self::Custom(_) => Ok(()),
                }
            }

            fn erased(&self) -> &dyn steer::AnySteer {
                match self {
                    Self::None => &Idle,
                    $(Self::$variant(method) => method,)*
                    Self::Custom(custom) => &*custom.0,
                }
            }
        }
    };
}

pub(super) use methods;

impl Method {
    /// A method of your own. `examples/own_method.rs` of `label-eval` writes and measures one.
    pub fn custom(method: impl Steer) -> Self {
        Self::Custom(Custom(Arc::new(method)))
    }

    /// The force method with its tuned settings for `kind`.
    pub fn force(kind: Kind) -> Self {
        Self::Force(BuiltIn::tuned(kind))
    }

    /// The planner with its tuned settings for `kind`.
    pub fn plan(kind: Kind) -> Self {
        Self::Plan(BuiltIn::tuned(kind))
    }

    /// The shipped policy for `kind`, a world or tracks. Points have [`PointMethod`](crate::PointMethod).
    pub fn rl(kind: Kind) -> Self {
        Self::Rl(BuiltIn::tuned(kind))
    }

    /// The search with its tuned settings for `kind`.
    pub fn search(kind: Kind) -> Self {
        Self::Search(BuiltIn::tuned(kind))
    }

    /// The search with the shipped policy that it guides.
    pub fn guided(kind: Kind) -> Self {
        Self::Guided(BuiltIn::tuned(kind))
    }

    /// The search that waits two seconds to see what happens.
    pub fn hindsight(kind: Kind) -> Self {
        Self::Hindsight(BuiltIn::tuned(kind))
    }

    /// The method without a delay that measures best on `kind`, a world or tracks.
    pub fn best(kind: Kind) -> Self {
        match kind {
            Kind::World => Self::guided(kind),
            Kind::Tracks => Self::search(kind),
            Kind::Points => Self::rl(kind),
        }
    }

    /// Every built-in method, with its usual settings for `kind`. Not all [serve](Method::serves) every kind.
    pub fn all(kind: Kind) -> Vec<Self> {
        every_tuned(kind)
    }

    /// The method called `name` with its usual settings for `kind`. A learned one takes `policy` if there is
    /// one. An empty name means `rl` if there is a policy, and else the best.
    pub fn named(name: &str, kind: Kind, policy: Option<Policy>) -> Result<Self, Error> {
        if name.is_empty() {
            return Ok(policy.map_or_else(|| Self::best(kind), Self::Rl));
        }
        let all = Self::all(kind);
        let Some(mut method) = all.iter().find(|method| method.name() == name).cloned() else {
            let known: Vec<&str> = all.iter().map(Self::name).collect();
            return Err(Error::unknown_method(name, &format!("one of {}", known.join(", "))));
        };
        if let Some((own, given)) = method.policy_mut().zip(policy) {
            *own = given;
        }
        Ok(method)
    }

    /// Its name on the command line.
    pub fn name(&self) -> &'static str {
        self.erased().name()
    }

    /// Seconds by which it gives each frame back late; zero for a live method.
    pub fn delay(&self) -> f32 {
        self.erased().delay()
    }

    /// Whether it can place labels on `kind`.
    pub fn serves(&self, kind: Kind) -> bool {
        self.erased().serves(kind)
    }

    /// Checks that its settings can be used, and on `kind`.
    pub fn validate(&self, kind: Kind) -> Result<(), Error> {
        if !self.serves(kind) {
            return Err(Error::Kind { method: self.name(), kind });
        }
        self.validate_settings()
    }

    /// Its policy, if it is a learned method.
    pub fn policy(&self) -> Option<Policy> {
        self.clone().policy_mut().cloned()
    }

    /// The world that its policy was trained in, or else the standard one.
    pub fn world(&self) -> Result<WorldConfig, Error> {
        match self.policy() {
            Some(policy) => Ok(policy.world()?),
            None => Ok(WorldConfig::default()),
        }
    }

    /// Checks that it can answer each frame at once.
    pub(crate) fn require_live(&self) -> Result<(), Error> {
        if self.delay() > 0.0 {
            Err(Error::Late { method: self.name(), seconds: self.delay() })
        } else {
            Ok(())
        }
    }

    pub(crate) fn validate_settings(&self) -> Result<(), Error> {
        Ok(self.erased().validate()?)
    }

    pub(crate) fn start(&self) -> Box<dyn Steering> {
        self.erased().start()
    }
}
