//! TOML tables, by dotted keys such as `ppo.rate`.

use toml::{Table, Value};

/// Each value that is no table, under its dotted key.
pub(super) fn leaves(table: Table, prefix: &str) -> Vec<(String, Value)> {
    let expand = |(key, value): (String, Value)| match value {
        Value::Table(inner) => leaves(inner, &format!("{prefix}{key}.")),
        value => vec![(format!("{prefix}{key}"), value)],
    };
    table.into_iter().flat_map(expand).collect()
}

/// The value at `key`, unless it is a table.
pub(super) fn find<'a>(table: &'a mut Table, key: &str) -> Option<&'a mut Value> {
    match key.split_once('.') {
        Some((section, rest)) => find(table.get_mut(section)?.as_table_mut()?, rest),
        None => table.get_mut(key).filter(|value| !value.is_table()),
    }
}

/// Puts `value` at `key`, unless one is there.
pub(super) fn add(table: &mut Table, key: &str, value: Value) {
    let Some((section, rest)) = key.split_once('.') else {
        table.entry(key).or_insert(value);
        return;
    };
    if let Value::Table(inner) = table.entry(section).or_insert(Table::new().into()) {
        add(inner, rest, value);
    }
}

/// Takes out a value or a whole section.
pub(super) fn remove(table: &mut Table, key: &str) -> Option<Value> {
    match key.split_once('.') {
        Some((section, rest)) => remove(table.get_mut(section)?.as_table_mut()?, rest),
        None => table.remove(key),
    }
}

/// Whether `key` is `part`, or lies in that section.
pub(super) fn is_in(key: &str, part: &str) -> bool {
    key.strip_prefix(part).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// `part` as a table. Going through text keeps an `f32` as short as it is written.
pub(super) fn table_of(part: &impl serde::Serialize) -> Table {
    toml::to_string(part).unwrap_or_default().parse().unwrap_or_default()
}
