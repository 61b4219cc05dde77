//! Changing one setting by its name, as `--set` does.

use crate::Error;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;

/// Sets the field `key` of `settings`. The value is JSON, or else plain text. An error changes nothing.
pub(crate) fn assign<T: Serialize + DeserializeOwned>(
    settings: &mut T,
    section: &str,
    key: &str,
    value: &str,
) -> Result<(), Error> {
    let wrong =
        |error: serde_json::Error| Error::Key { key: format!("{section}.{key}"), cause: error.to_string() };
    let mut fields = serde_json::to_value(&*settings).map_err(wrong)?;
    fields[key] = serde_json::from_str(value).unwrap_or_else(|_| Value::from(value));
    *settings = serde_json::from_value(fields).map_err(wrong)?;
    Ok(())
}

/// The error for a section that has no settings.
pub(crate) fn none(section: &str, key: &str) -> Error {
    Error::Key { key: format!("{section}.{key}"), cause: format!("`{section}` has no settings") }
}
