use super::keys::{add, find, is_in, leaves, table_of};
use super::{Actor, Config, defaults};
use crate::Error;
use label_env::Search;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::LazyLock;
use toml::{Table, Value};

/// A config being put together: the defaults, then files, then single keys. Each layer is checked as it
/// is added, so an error names the file or flag that caused it.
#[derive(Clone, Debug)]
pub struct Settings {
    table: Table,
    /// The keys that a layer has set.
    given: BTreeSet<String>,
    /// Those that the user chose, with where: by `--set`, or by a file that changed them.
    chosen: BTreeMap<String, String>,
    config: Config,
}

const PARSED: &str = "the tests parse the default config";
static USUAL: LazyLock<Table> = LazyLock::new(|| label_configs::DEFAULT.parse().expect(PARSED));

impl Default for Settings {
    fn default() -> Self {
        let mut table = USUAL.clone();
        table.insert("search".into(), table_of(&Search::default()).into());
        defaults::plain().into_iter().for_each(|(key, value)| add(&mut table, &key, value));
        Self {
            config: config_of(&table).expect(PARSED),
            table,
            given: BTreeSet::new(),
            chosen: BTreeMap::new(),
        }
    }
}

impl Settings {
    /// Adds a named config or a file.
    pub fn with_source(self, source: &str) -> Result<Self, Error> {
        if source == "default" {
            return Ok(self);
        }
        if let Some((_, text)) = label_configs::ALL.iter().find(|(name, _)| *name == source) {
            return Ok(Self { chosen: self.chosen.clone(), ..self.with_text(text, source)? });
        }
        if !Path::new(source).exists() {
            let names = Vec::from_iter(label_configs::ALL.iter().map(|&(name, _)| name)).join(", ");
            return Err(invalid(
                source,
                format!("there is no such file or config; the named configs are {names}"),
            ));
        }
        self.with_text(&label_data::read_text(Path::new(source))?, source)
    }

    /// Adds TOML text. `origin` says in errors where it came from. Text without a `version` is of the first.
    pub fn with_text(self, text: &str, origin: &str) -> Result<Self, Error> {
        let mut layer: Table = text.parse().map_err(|error: toml::de::Error| {
            let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or("");
            invalid(&format!("{origin}, line {}", before.matches('\n').count() + 1), error.message())
        })?;
        layer.entry("version").or_insert(1.into());
        let settings = self.of_version(&layer, origin)?;
        let before = BTreeMap::from_iter(leaves(settings.table.clone(), ""));
        let changes =
            leaves(layer.clone(), "").into_iter().filter(|(key, value)| before.get(key) != Some(value));
        settings.choosing(changes.map(|(key, _)| key), origin).with_table(layer, origin)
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
        self.choosing(layer.keys().cloned(), "--set").with_table(layer, "--set")
    }

    fn choosing(mut self, keys: impl Iterator<Item = String>, origin: &str) -> Self {
        self.chosen.extend(keys.map(|key| (key, origin.to_owned())));
        self
    }

    /// One for each key that the user chose, and that has no effect.
    pub fn warnings(&self) -> Vec<String> {
        let warning = |(key, origin): (&String, &String)| {
            Some(format!("{origin}: `{key}` has no effect {}", self.config.idle_because(key)?))
        };
        self.chosen.iter().filter_map(warning).collect()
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
        let [ours, theirs] = [ours, theirs].map(|config| {
            let written = config.to_toml().parse().unwrap_or_default();
            let mut whole = BTreeMap::from_iter(leaves(Self::default().table, ""));
            whole.extend(defaults::plain());
            whole.extend(leaves(written, ""));
            whole
        });
        let ((key, ours), (_, theirs)) =
            ours.into_iter().zip(theirs).find(|(ours, theirs)| ours != theirs && ours.0 != "ppo.steps")?;
        Some(format!("it was started with `{key}` = {ours}, not {theirs}"))
    }

    /// With the defaults of the version that `layer` names, for all that no layer has set.
    fn of_version(mut self, layer: &Table, origin: &str) -> Result<Self, Error> {
        match layer.get("version").and_then(Value::as_integer) {
            Some(found) if found > Config::VERSION as i64 => {
                let newest = Config::VERSION;
                let cause =
                    format!("format version {found} is newer than this program reads ({newest}); upgrade it");
                return Err(invalid(origin, cause));
            }
            Some(found) if found < defaults::CALM_VERSION as i64 => {
                self.fall_back_on(defaults::plain());
                self.given.extend(defaults::plain().into_iter().map(|(key, _)| key));
            }
            _ => {}
        }
        Ok(self)
    }

    fn with_table(mut self, layer: Table, origin: &str) -> Result<Self, Error> {
        self = self.of_version(&layer, origin)?;
        let mut changed = Vec::new();
        for (key, value) in leaves(layer, "") {
            let Some(slot) = find(&mut self.table, &key) else {
                return Err(invalid(
                    origin,
                    format!("unknown key `{key}`; did you mean `{}`?", self.nearest(&key)),
                ));
            };
            let value = match (&*slot, value) {
                (Value::Integer(_), Value::Float(number)) if number.fract() == 0.0 => {
                    Value::Integer(number as i64)
                }
                (Value::Array(_), Value::String(text)) => Value::Array(vec![text.into()]),
                (_, value) => value,
            };
            if *slot != value {
                changed.push(key.clone());
            }
            *slot = value;
            self.given.insert(key.clone());
            self.resolve().map_err(|error| invalid(origin, format!("`{key}`: {}", error.message())))?;
        }
        let actor = self.config.actor;
        if let Some(key) = changed.iter().find(|key| actor.unused().iter().any(|part| is_in(key, part))) {
            return Err(invalid(origin, format!("`{key}` has no effect while `actor` is `{actor}`")));
        }
        self.config.validate().map_err(|error| invalid(origin, error))?;
        self.config.ppo.validate().map_err(|error| invalid(origin, error))?;
        Ok(self)
    }

    /// Brings the config up to date, with the defaults that depend on other keys.
    fn resolve(&mut self) -> Result<(), toml::de::Error> {
        self.fall_back_on(defaults::of_learner(&config_of(&self.table)?, &USUAL));
        self.fall_back_on(defaults::of_search(&config_of(&self.table)?));
        self.config = config_of(&self.table)?;
        Ok(())
    }

    /// Takes those of `values` whose keys no layer has set.
    fn fall_back_on(&mut self, values: Vec<(String, Value)>) {
        for (key, value) in values {
            if let Some(slot) = find(&mut self.table, &key).filter(|_| !self.given.contains(&key)) {
                *slot = value;
            }
        }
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

fn config_of(table: &Table) -> Result<Config, toml::de::Error> {
    let config: Config = table.clone().try_into()?;
    let search = config.search.filter(|_| config.actor == Actor::Guided);
    let forecaster = config.forecaster.filter(|forecaster| search.is_some() && forecaster.steps > 0);
    let rough = config.rough.filter(|rough| rough.share != 0.0);
    let config = Config { search, forecaster, rough, ..config };
    Ok(Config { version: config.oldest_version(), ..config })
}

fn invalid(origin: &str, cause: impl ToString) -> Error {
    Error::Config { origin: origin.into(), cause: cause.to_string() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn named_configs_are_valid_and_survive_being_written() {
        for (name, _) in label_configs::ALL {
            let config = Settings::default().with_source(name).unwrap().config;
            assert_eq!(Settings::default().with_text(&config.to_toml(), name).unwrap().config, config);
        }
    }

    #[test]
    fn the_default_is_the_standard_world() {
        let config = Settings::default().config;
        assert_eq!((config.world, config.view), Default::default());
    }

    #[test]
    fn a_guided_config_holds_the_whole_search_and_nothing_that_it_ignores() {
        let guided = Settings::default().with_source("guided").unwrap();
        let config = guided.clone().with_assignments(&["search.travel=7"]).unwrap().config;
        let mut search = Search::with_forecaster();
        search.travel = 7.0;
        assert_eq!(config.search, Some(search));
        let written: Table = config.to_toml().parse().unwrap();
        let mut whole = table_of(&search);
        // Alone, a search leaves out what older versions lack.
        whole.insert("buried".into(), 0.0.into());
        assert_eq!(written["search"], whole.into());
        assert!(!written.contains_key("control") && !written.contains_key("step_seconds"));
        for (assignment, cause) in [
            ("step_seconds=0.2", "no effect while `actor` is `guided`"),
            ("control.interval=0.2", "no effect"),
            ("search.interval=0", "`search.interval` is 0"),
            ("search.travl=1", "did you mean `search.travel`"),
        ] {
            let message = guided.clone().with_assignments(&[assignment]).unwrap_err().to_string();
            assert!(message.contains(cause), "{message}");
        }
        let points = Settings::default().with_source("points").unwrap();
        for assignment in ["actor=guided", "calm.moving=1"] {
            let message = points.clone().with_assignments(&[assignment]).unwrap_err().to_string();
            assert!(message.contains("for points"), "{message}");
        }
    }

    #[test]
    fn a_config_has_the_oldest_version_that_holds_it() {
        for (assignment, version) in
            [("version=2", 1), ("seed=1", 2), ("actor=guided", 3), ("rough.share=1", 3)]
        {
            assert_eq!(Settings::default().with_assignments(&[assignment]).unwrap().config.version, version);
        }
    }

    #[test]
    fn an_earlier_config_keeps_the_defaults_that_it_had() {
        let read = |text: &str| Settings::default().with_text(text, "mine.toml").unwrap();
        for version in ["", "version = 1\n", "version = 2\n"] {
            let config = read(version).config;
            assert_eq!((config.brake, config.calm, config.reward), Default::default());
            assert_eq!((config.control.dead_zone, config.ppo.log_deviation), (0.05, [-0.7, -2.0]));
            let guided = read(&format!("{version}actor = 'guided'"));
            // As when a run is resumed by the command that began it.
            let config = guided.with_source("guided").unwrap().config;
            assert_eq!(
                (config.forecaster, config.rough, config.search),
                (None, None, Some(Search::default()))
            );
        }
        assert_eq!(read("version = 3").config, Settings::default().config);
        let plain = read("version = 2\nrough.share = 0.5").config;
        assert_eq!((plain.version, plain.brake), (3, false));
        assert_eq!(read(&plain.to_toml()).config, plain);
    }

    #[test]
    fn a_key_without_effect_is_named_and_the_named_configs_have_none() {
        for (name, _) in label_configs::ALL {
            let settings = Settings::default().with_source(name).unwrap();
            let again = Settings::default().with_text(&settings.config.to_toml(), name).unwrap();
            assert_eq!([settings.warnings(), again.warnings()], [[""; 0]; 2], "{name}");
        }
        for (config, assignment, reason) in [
            ("points", "reward.overlap=1", "on points"),
            ("paper-nba", "reward.travel=0.1", "while `reward.kind` is `paper`"),
            ("tracks", "view.pitch=10", "on tracks"),
            ("guided", "search.astray=1", "in a world"),
            ("default", "rough.noise=0.1", "while `rough.share` is 0"),
            ("guided-tracks", "forecaster.width=8", "while `forecaster.steps` is 0"),
            ("default", "curriculum.labels=[2]", "without `curriculum.enabled`"),
        ] {
            let settings = Settings::default().with_source(config).unwrap();
            let key = assignment.split('=').next().unwrap();
            let warnings = settings.with_assignments(&[assignment]).unwrap().warnings();
            assert_eq!(warnings, [format!("--set: `{key}` has no effect {reason}")]);
        }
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
            ("version=4", "newer than this program reads"),
            ("search.travel=7", "`search.travel` has no effect while `actor` is `rl`"),
            ("calm.accel=-1", "`calm.accel` is -1"),
            ("ppo.epochs", "expected KEY=VALUE"),
        ] {
            let message = Settings::default().with_assignments(&[assignment]).unwrap_err().to_string();
            assert!(message.contains(cause), "{message}");
        }
        let message = Settings::default().with_text("seed = 1\n[ppo\n", "mine.toml").unwrap_err().to_string();
        assert!(message.starts_with("mine.toml, line 2: "), "{message}");
    }
}
