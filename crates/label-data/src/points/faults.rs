//! The rows of a table of points that cannot be taken as they are.

/// Their lines, by what is wrong.
#[derive(Default)]
pub(super) struct Faults {
    pub unplaced: Vec<u64>,
    pub off_scale: Vec<u64>,
    pub badly_sized: Vec<u64>,
}

impl Faults {
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let warnings = [
            warning(&self.unplaced, "lacks a coordinate and is skipped", "lack a coordinate and are skipped"),
            warning(
                &self.off_scale,
                "has a value of 0 or less on a logarithmic axis and is skipped",
                "have a value of 0 or less on a logarithmic axis and are skipped",
            ),
            warning(
                &self.badly_sized,
                "has a font size that is no number from 1 to 1000, and gets the usual one",
                "have a font size that is no number from 1 to 1000, and get the usual one",
            ),
        ];
        warnings.into_iter().flatten()
    }
}

/// Says what `one` row does or `several` do, and where the first are.
fn warning(lines: &[u64], one: &str, several: &str) -> Option<String> {
    let first = Vec::from_iter(lines.iter().take(10).map(u64::to_string)).join(", ");
    match lines.len() {
        0 => None,
        1 => Some(format!("1 row {one}: line {first}")),
        count => Some(format!("{count} rows {several}: line {first}")),
    }
}
