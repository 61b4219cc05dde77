use super::Algorithm;
use crate::points::labelling::Labelling;

/// In order of priority, each label takes its first free position.
pub(super) struct Greedy;

impl Algorithm for Greedy {
    fn summary(&self) -> &'static str {
        "The first free position, by priority"
    }

    fn place(&self, labelling: &mut Labelling) {
        labelling.fill();
    }
}
