use std::{fmt::Display, ops::RangeInclusive};

/// A setting whose value cannot be used.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("`{key}` is {value}, but must be {wanted}")]
pub struct InvalidSetting {
    /// The setting's name, as in a config file.
    pub key: String,
    /// The value that was given.
    pub value: String,
    /// What would be accepted.
    pub wanted: String,
}

/// Checks that the setting `key` lies in `range`, which a NaN never does.
pub fn within<T: PartialOrd + Display>(
    key: &str,
    value: T,
    range: RangeInclusive<T>,
) -> Result<(), InvalidSetting> {
    if range.contains(&value) {
        return Ok(());
    }
    let wanted = format!("from {} to {}", range.start(), range.end());
    Err(InvalidSetting { key: key.into(), value: value.to_string(), wanted })
}

/// A setting that a later format version added is left out while it is zero, so that the earlier version still holds all.
pub(crate) fn is_zero(value: &f32) -> bool {
    *value == 0.0
}
