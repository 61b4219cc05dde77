use pyo3::exceptions::PyValueError;
use pyo3::{PyErr, PyResult};

pub fn invalid(error: impl ToString) -> PyErr {
    PyValueError::new_err(error.to_string())
}

/// Settings from JSON, over their defaults. An unknown key is refused with the known ones.
pub fn settings<T: serde::de::DeserializeOwned>(json: &str) -> PyResult<T> {
    serde_json::from_str(json).and_then(serde_json::from_value).map_err(invalid)
}

/// The same over `base`.
pub fn settings_over<T: serde::Serialize + serde::de::DeserializeOwned>(base: &T, json: &str) -> PyResult<T> {
    let mut fields = serde_json::to_value(base).map_err(invalid)?;
    for (key, value) in settings::<serde_json::Map<_, _>>(json)? {
        fields[key] = value;
    }
    serde_json::from_value(fields).map_err(invalid)
}

/// Rows of `N` doubles.
pub fn rows<const N: usize>(bytes: &[u8]) -> impl Iterator<Item = [f64; N]> {
    bytes.as_chunks::<8>().0.as_chunks::<N>().0.iter().map(|row| row.map(f64::from_ne_bytes))
}

pub fn singles<const N: usize>(bytes: &[u8]) -> impl Iterator<Item = [f32; N]> {
    rows::<N>(bytes).map(|row| row.map(|value| value as f32))
}

pub fn ids(bytes: &[u8]) -> impl Iterator<Item = u64> {
    bytes.as_chunks::<8>().0.iter().map(|&id| u64::from_ne_bytes(id))
}

/// Doubles, which Python gets as `bytes`.
pub fn packed(values: impl IntoIterator<Item = impl Into<f64>>) -> Vec<u8> {
    values.into_iter().flat_map(|value| value.into().to_ne_bytes()).collect()
}
