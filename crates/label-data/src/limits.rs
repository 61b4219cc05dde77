//! What is refused, however small the file that asks for it. `docs/limits.md` lists these too.

/// The longest stretch without a pause: 46 hours at 25 frames a second.
pub(crate) const MAX_FRAMES: f64 = 4_194_304.0;
/// The most objects in one frame.
pub(crate) const MAX_AT_ONCE: usize = 20_000;
/// The most points on one map or plot.
pub(crate) const MAX_POINTS: usize = 2_000_000;
/// Positions further from the origin than this many metres or pixels are taken for a mistake.
pub(crate) const MAX_COORDINATE: f64 = 1e9;

/// The most positions that resampling may make of this many rows.
pub(crate) fn max_positions(rows: usize) -> f64 {
    (1e6 + 2000.0 * rows as f64).min(1e8)
}
