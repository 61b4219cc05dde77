//! Reports that a file holds twice, as when two receivers heard one ship.

use super::samples::{Sample, Samples};

/// Fixes of one time that lie within this many metres are taken for one object's: a clock that counts whole
/// seconds gives the same time to places that an aircraft passes so far apart.
const SAME_FIX: f64 = 500.0;

/// Keeps the first of an object's sorted `samples` that have one time and place, and says how many went.
/// One time at two places is left to be refused, as it may be two objects or two scenes.
pub(super) fn drop_repeats(samples: &mut Samples) {
    if samples.are_boxes() || samples.form.is_published() {
        return;
    }
    let same_time = |a: &Sample, b: &Sample| (a.scene, a.object, a.tick) == (b.scene, b.object, b.tick);
    let elsewhere = samples.steps().filter(|[a, b]| same_time(a, b) && a.position != b.position).count();
    // If that is the rule, several objects share an id.
    let is_rare = 4 * elsewhere <= samples.all.len();
    let tolerance = if samples.projection.is_some() && is_rare { SAME_FIX } else { 0.0 };
    let mut lines = Vec::new();
    samples.all.dedup_by(|again, first| {
        let repeats = same_time(first, again) && first.position.distance(again.position) <= tolerance;
        if repeats {
            lines.extend(again.line);
        }
        repeats
    });
    let Some(first) = lines.iter().min() else { return };
    samples.warnings.push(match lines.len() {
        1 => format!("1 row repeats an earlier report and is left out, on line {first}"),
        count => format!("{count} rows repeat an earlier report and are left out, the first on line {first}"),
    });
}
