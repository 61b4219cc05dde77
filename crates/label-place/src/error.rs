use crate::PolicyError;
use label_env::{InvalidSetting, Kind, RepeatedId};

/// Why labels could not be placed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting is out of range.
    #[error(transparent)]
    Setting(#[from] InvalidSetting),
    /// Two objects in one frame had the same id.
    #[error(transparent)]
    RepeatedId(#[from] RepeatedId),
    /// A policy file cannot be used.
    #[error("the policy is unusable: {0}")]
    Policy(#[from] PolicyError),
    /// The method, or its policy, is for another kind of input.
    #[error("this `{method}` is not for input of the kind `{kind}`")]
    Kind {
        /// The method's name.
        method: &'static str,
        /// The kind that it was given.
        kind: Kind,
    },
    /// There is no such setting, or its value is of the wrong type.
    #[error("`{key}`: {cause}")]
    Key {
        /// The setting's name, with its section.
        key: String,
        /// What is wrong.
        cause: String,
    },
    /// The method waits for later frames, and this placer must answer at once.
    #[error(
        "`{method}` gives each frame back {seconds} s late, but this placer answers at once; use the delayed placer, or a live method"
    )]
    Late {
        /// The method's name.
        method: &'static str,
        /// Its delay.
        seconds: f32,
    },
}

impl Error {
    pub(crate) fn unknown_method(name: &str, known: &str) -> Self {
        InvalidSetting { key: "method".into(), value: format!("`{name}`"), wanted: known.into() }.into()
    }
}
