//! The last step of reading boxes: those that the user wants are described, and the others go.

use crate::labelling::Sieve;
use crate::moving::descriptions::Description;
use crate::moving::samples::{Gaps, Sample, Samples, Ticks};
use crate::{Error, Input, Values};

/// `rows` has each sample's description, class and values. One that `lacks_text` is called by its class and id.
pub(super) fn sift<'a>(
    samples: &mut Samples,
    rows: impl Iterator<Item = (Description, &'a str, impl Values)>,
    lacks_text: impl Fn(&Sample) -> bool,
    input: &Input,
) -> Result<(), Error> {
    let mut sieve = Sieve::new(&input.labelling.filter);
    let mut kept = Vec::new();
    for (index, (mut description, class, values)) in rows.enumerate() {
        let sample = samples.all[index];
        kept.push(sieve.keeps(&values));
        if kept[index] {
            if lacks_text(&sample) && !class.is_empty() {
                description.text = format!("{class} {}", samples.objects.name(sample.object));
            }
            samples.describe(sample, description, &values, input)?;
        }
    }
    samples.warnings.extend(sieve.finish().map_err(|cause| Error::content(input.path, cause))?);
    // Where every frame had its boxes, none is made up for those that go.
    if kept.contains(&false) && matches!(samples.ticks, Ticks::Frames(_)) && !samples.skips_frames() {
        samples.gaps = Gaps::Kept;
    }
    let mut marks = kept.into_iter();
    samples.all.retain(|_| marks.next() == Some(true));
    Ok(())
}
