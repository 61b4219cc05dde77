//! The methods for points. Each is a file that implements [`Algorithm`], and a line in the list below.

mod anneal;
mod custom;
mod greedy;
mod prl;
mod rl;
mod solve;

pub use anneal::Anneal;
pub use custom::{Arrange, Arrangement, CustomPoints};
pub use prl::Progressive;

use super::labelling::Labelling;
use crate::{Error, Policy, settings};
use label_env::Kind;

/// What a method does. It is implemented by the method's settings, or by a unit struct if it has none.
trait Algorithm {
    /// One line of help.
    fn summary(&self) -> &'static str;

    /// Changes one setting. `section` is the method's name.
    fn set(&mut self, section: &str, key: &str, _value: &str) -> Result<(), Error> {
        Err(settings::none(section, key))
    }

    /// Checks that its settings can be used.
    fn validate(&self) -> Result<(), Error> {
        Ok(())
    }

    /// Places labels in `labelling`, which starts empty.
    fn place(&self, labelling: &mut Labelling);
}

/// Makes [`PointMethod`], and all that matches on it, from one list. A line has one of two forms:
///
/// - `"name" => Variant = UnitStruct`
/// - `"name" => Variant(settings: Type = default)`
macro_rules! point_methods {
    ($(
        $(#[$attribute:meta])*
        $name:literal => $variant:ident $(($settings:ident: $type:ty = $default:expr))? $(= $unit:path)?,
    )*) => {
        /// How [`place_points`](crate::place_points) chooses. None lets labels overlap: what does not fit is
        /// hidden.
        #[derive(Clone, Debug, Default)]
        #[non_exhaustive]
        pub enum PointMethod {
            $($(#[$attribute])* $variant $(($type))?,)*
            /// A method of your own.
            Custom(CustomPoints),
        }

        impl PointMethod {
            const NAMES: &[&str] = &[$($name),*];

            fn with_defaults(name: &str) -> Option<Self> {
                match name {
                    $($name => Some(Self::$variant $(($default))?),)*
                    _ => None,
                }
            }

            /// Its name on the command line.
            pub fn name(&self) -> &'static str {
                match self {
                    $(Self::$variant { .. } => $name,)*
                    Self::Custom(custom) => custom.0.name(),
                }
            }

            /// Changes the setting `key`. Whether the value is in range is up to [`validate`](Self::validate).
            pub fn set(&mut self, key: &str, value: &str) -> Result<(), Error> {
                match self {
                    $(Self::$variant $(($settings))? => {
                        Algorithm::set($($settings)? $(&mut $unit)?, $name, key, value)
                    })*
                    Self::Custom(custom) => Err(settings::none(custom.0.name(), key)),
                }
            }

            fn algorithm(&self) -> &dyn Algorithm {
                match self {
                    $(Self::$variant $(($settings))? => $($settings)? $(&$unit)?,)*
                    Self::Custom(custom) => custom,
                }
            }
        }
    };
}

point_methods! {
    /// In order of priority, each label takes its first free position. The quickest.
    "greedy" => Greedy = greedy::Greedy,
    /// Simulated annealing.
    "anneal" => Anneal(settings: Anneal = Anneal::default()),
    /// Progressive RL: Q-learning over single-label moves.
    "prl" => Prl(settings: Progressive = Progressive::default()),
    /// Reinforced Labels: each label slides around its anchor under a learned policy.
    "rl" => Rl(policy: Policy = Policy::shipped(Kind::Points)),
    /// Reduction rules and local search on the conflict graph, then leaders for what is left. The best.
    #[default]
    "solve" => Solve = solve::Solve,
}

impl PointMethod {
    /// Every method, with its default settings and the shipped policy.
    pub fn all() -> Vec<Self> {
        Self::NAMES.iter().filter_map(|name| Self::with_defaults(name)).collect()
    }

    /// The method called `name` with its usual settings. `rl` takes `policy` if there is one. An empty name
    /// means `rl` if there is a policy, and else `solve`.
    pub fn named(name: &str, policy: Option<Policy>) -> Result<Self, Error> {
        match (name, policy) {
            ("" | "rl", Some(policy)) => Ok(Self::Rl(policy)),
            ("", None) => Ok(Self::default()),
            _ => Self::with_defaults(name).ok_or_else(|| {
                let known = format!("one of {}", Self::NAMES.join(", "));
                Error::unknown_method(name, &known)
            }),
        }
    }

    /// One line of help.
    pub fn summary(&self) -> &'static str {
        self.algorithm().summary()
    }

    /// Checks that its settings can be used.
    pub fn validate(&self) -> Result<(), Error> {
        self.algorithm().validate()
    }

    pub(super) fn place(&self, labelling: &mut Labelling) {
        self.algorithm().place(labelling);
    }
}
