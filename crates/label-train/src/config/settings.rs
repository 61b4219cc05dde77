use super::Config;
use crate::Error;
use std::path::Path;
use toml::{Table, Value};

/// A config being put together: the defaults, then files, then single keys. Each layer is checked as it
/// is added, so an error names the file or flag that caused it.
#[derive(Clone, Debug)]
pub struct Settings {
    table: Table,
    config: Config,
}

impl Default for Settings {
    fn default() -> Self {
        let table: Table = label_configs::DEFAULT.parse().expect("the tests parse the default config");
        Self { config: table.clone().try_into().expect("the tests parse the default config"), table }
    }
}

impl Settings {
    /// Adds a named config or a file.
    pub fn with_source(self, source: &str) -> Result<Self, Error> {
        if let Some((_, text)) = label_configs::NAMED.iter().find(|(name, _)| *name == source) {
            return self.with_text(text, source);
        }
        if !Path::new(source).exists() {
            let names = label_configs::NAMED.map(|(name, _)| name).join(", ");
            return Err(invalid(
                source,
                format!("there is no such file or config; the named configs are {names}"),
            ));
        }
        self.with_text(&label_data::read_text(Path::new(source))?, source)
    }

    /// Adds TOML text. `origin` says in errors where it came from.
    pub fn with_text(self, text: &str, origin: &str) -> Result<Self, Error> {
        let layer = text.parse().map_err(|error: toml::de::Error| {
            let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or("");
            invalid(&format!("{origin}, line {}", before.matches('\n').count() + 1), error.message())
        })?;
        self.with_table(layer, origin)
    }

    /// Sets keys from `KEY=VALUE`s, as one layer, since some only make sense together. A value is TOML, or
    /// else plain text.
    pub fn with_assignments(self, assignments: &[impl AsRef<str>]) -> Result<Self, Error> {
        let mut layer = Table::new();
        for assignment in assignments.iter().map(AsRef::as_ref) {
            let wrong = || invalid(&format!("--set {assignment}"), "expected KEY=VALUE");
            let (key, value) = assignment.split_once('=').ok_or_else(wrong)?;
            layer.insert(
                key.trim().into(),
                value.trim().parse().unwrap_or_else(|_| Value::from(value.trim())),
            );
        }
        self.with_table(layer, "--set")
    }

    /// Sets the dotted `key`.
    pub fn with_value(self, key: &str, value: impl Into<Value>, origin: &str) -> Result<Self, Error> {
        self.with_table(Table::from_iter([(key.to_owned(), value.into())]), origin)
    }

    /// Sets a whole section, such as `view`.
    pub fn with_part(self, key: &str, part: impl serde::Serialize) -> Result<Self, Error> {
        self.with_value(key, Value::try_from(part).map_err(|error| invalid(key, error))?, key)
    }

    /// The config so far.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// The first key but `ppo.steps` in which `other` differs, with both values.
    pub(crate) fn difference(ours: &Config, theirs: &Config) -> Option<String> {
        let [ours, theirs] =
            [ours, theirs].map(|config| leaves(config.to_toml().parse().unwrap_or_default(), ""));
        let ((key, ours), (_, theirs)) =
            ours.into_iter().zip(theirs).find(|(ours, theirs)| ours != theirs && ours.0 != "ppo.steps")?;
        Some(format!("it was started with `{key}` = {ours}, not {theirs}"))
    }

    fn with_table(mut self, layer: Table, origin: &str) -> Result<Self, Error> {
        if let Some(found) =
            layer.get("version").and_then(Value::as_integer).filter(|&found| found > Config::VERSION as i64)
        {
            return Err(invalid(
                origin,
                format!(
                    "format version {found} is newer than this program reads ({}); upgrade it",
                    Config::VERSION
                ),
            ));
        }
        for (key, value) in leaves(layer, "") {
            let Some(slot) = find(&mut self.table, &key) else {
                return Err(invalid(
                    origin,
                    format!("unknown key `{key}`; did you mean `{}`?", self.nearest(&key)),
                ));
            };
            *slot = match (&*slot, value) {
                (Value::Integer(_), Value::Float(number)) if number.fract() == 0.0 => {
                    Value::Integer(number as i64)
                }
                (Value::Array(_), Value::String(text)) => Value::Array(vec![text.into()]),
                (_, value) => value,
            };
            let typed = self.table.clone().try_into();
            self.config = typed
                .map_err(|error: toml::de::Error| invalid(origin, format!("`{key}`: {}", error.message())))?;
        }
        self.config.validate().map_err(|error| invalid(origin, error))?;
        self.config.ppo.validate().map_err(|error| invalid(origin, error))?;
        Ok(self)
    }

    fn nearest(&self, wrong: &str) -> String {
        let last = |key: &str| key.rsplit('.').next().unwrap_or(key).to_owned();
        let likeness = |key: &String| {
            let ours = last(key);
            let theirs = last(wrong);
            let shares_word = ours.split('_').any(|word| theirs.split('_').any(|other| other == word));
            strsim::normalized_damerau_levenshtein(key, wrong)
                + strsim::normalized_damerau_levenshtein(&ours, &theirs)
                + if shares_word { 0.3 } else { 0.0 }
        };
        let keys = leaves(self.table.clone(), "").into_iter().map(|(key, _)| key);
        keys.max_by(|a, b| likeness(a).total_cmp(&likeness(b))).unwrap_or_default()
    }
}

fn invalid(origin: &str, cause: impl ToString) -> Error {
    Error::Config { origin: origin.into(), cause: cause.to_string() }
}

/// Each value that is no table, under its dotted key.
fn leaves(table: Table, prefix: &str) -> Vec<(String, Value)> {
    let expand = |(key, value): (String, Value)| match value {
        Value::Table(inner) => leaves(inner, &format!("{prefix}{key}.")),
        value => vec![(format!("{prefix}{key}"), value)],
    };
    table.into_iter().flat_map(expand).collect()
}

fn find<'a>(table: &'a mut Table, key: &str) -> Option<&'a mut Value> {
    match key.split_once('.') {
        Some((section, rest)) => find(table.get_mut(section)?.as_table_mut()?, rest),
        None => table.get_mut(key).filter(|value| !value.is_table()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn named_configs_are_valid_and_survive_being_written() {
        for (name, _) in label_configs::NAMED {
            let config = Settings::default().with_source(name).unwrap().config;
            assert_eq!(Settings::default().with_text(&config.to_toml(), name).unwrap().config, config);
        }
    }

    #[test]
    fn the_default_is_the_standard_world() {
        let config = Settings::default().config;
        assert_eq!((config.world, config.view, config.reward), Default::default());
    }

    #[test]
    fn values_are_read_as_people_write_them() {
        let assignments = [
            "ppo.steps=2e6",
            "ppo.gamma = 1",
            "observation.features=paper",
            "curriculum.labels=[2,4]",
            "datasets=stu",
        ];
        let config = Settings::default().with_assignments(&assignments).unwrap().config;
        assert!(Settings::default().with_assignments(&["kind=points", "observation.features=rays"]).is_ok());
        assert_eq!((config.ppo.steps, config.ppo.gamma), (2_000_000, 1.0));
        assert_eq!((config.curriculum.labels, config.datasets), (vec![2, 4], vec!["stu".to_owned()]));
    }

    #[test]
    fn a_wrong_setting_is_refused_with_its_cause() {
        for (assignment, cause) in [
            ("ppo.gama=0.9", "did you mean `ppo.gamma`"),
            ("gamma=0.9", "did you mean `ppo.gamma`"),
            ("ppo.learning_rate=0.1", "did you mean `ppo.rate`"),
            ("ppo.gamma=1.5", "`ppo.gamma` is 1.5, but must be from 0 to 1"),
            ("world.reach=nan", "`world.reach` is NaN"),
            ("ppo.epochs=-1", "`ppo.epochs`: invalid value"),
            ("augment.scale=[2,1]", "`augment.scale`"),
            ("reward.kind=best", "`weighted` or `paper`"),
            ("version=2", "newer than this program reads"),
            ("ppo.epochs", "expected KEY=VALUE"),
        ] {
            let message = Settings::default().with_assignments(&[assignment]).unwrap_err().to_string();
            assert!(message.contains(cause), "{message}");
        }
        let message = Settings::default().with_text("seed = 1\n[ppo\n", "mine.toml").unwrap_err().to_string();
        assert!(message.starts_with("mine.toml, line 2: "), "{message}");
    }
}
