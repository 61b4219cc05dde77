use serde::{Deserialize, Serialize};

/// The names of the parts that a [`Recipe`](crate::Recipe) has in place of ours; empty for ours.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct OwnParts {
    /// In place of `[observation]`.
    pub observation: String,
    /// In place of `[reward]`, `[calm]` and `[clarity]`.
    pub reward: String,
    /// In place of `[network]`.
    pub network: String,
}

impl OwnParts {
    /// Those that placing needs, in words. With any, a run has no policy file.
    pub(crate) fn in_policy(&self) -> Option<String> {
        let parts = [("network", &self.network), ("observation", &self.observation)];
        let own = parts.iter().filter(|(_, name)| !name.is_empty());
        own.map(|(part, name)| format!("the {part} `{name}`"))
            .reduce(|first, second| format!("{first} and {second}"))
    }
}
