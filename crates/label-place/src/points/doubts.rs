//! Keeps labels from standing where a reader could take them for another dot's.

use super::labelling::{Candidate, Labelling};
use super::leaders::{self, Reach};
use label_env::{Bounds, Doubt};

/// Whether a label had better be hidden than mistaken. It takes dots that can be seen, and leaders, which
/// bring most such labels back.
pub(super) fn may_hide(labelling: &Labelling) -> bool {
    let instance = labelling.instance;
    let has_leaders = instance.config.reach > 0.0 && instance.chart.only_move.is_none();
    has_leaders && instance.config.radius > 0.0 && !instance.chart.show_all
}

/// Hides the labels that are in doubt, and lets none be placed so again.
pub(super) fn forbid(labelling: &mut Labelling) {
    for point in in_doubt(labelling) {
        labelling.hide(point);
    }
    labelling.is_strict = true;
}

/// Moves the labels that are in doubt to positions that leave none, where there are such. It hides no label.
pub(super) fn lessen(labelling: &mut Labelling) {
    if labelling.instance.chart.only_move.is_some() {
        return;
    }
    let was_strict = std::mem::replace(&mut labelling.is_strict, true);
    let reach = Reach::new(labelling);
    let points = in_doubt(labelling);
    let longest = leaders::longest_chain(points.len());
    for point in points {
        let Some(claim) = doubtful_claim(labelling, point) else { continue };
        labelling.hide(point);
        leaders::make_room(labelling, &reach, point, longest);
        if !labelling.is_placed(point) {
            labelling.place(point, claim);
        }
    }
    labelling.is_strict = was_strict;
}

fn in_doubt(labelling: &Labelling) -> Vec<usize> {
    labelling.order.iter().copied().filter(|&point| doubtful_claim(labelling, point).is_some()).collect()
}

fn doubtful_claim(labelling: &Labelling, point: usize) -> Option<Bounds> {
    labelling.claim(point).filter(|&claim| labelling.rivals(point, claim).next().is_some())
}

impl Labelling<'_> {
    /// The other labelled points whose dots could be taken for that of `point`, with its label at `claim`.
    pub fn rivals(&self, point: usize, claim: Bounds) -> impl Iterator<Item = usize> {
        self.doubt(Candidate { point, claim }).into_iter().flat_map(move |doubt| {
            self.near(doubt.bounds()).map(|other| other.point).filter(move |&other| self.is_in(doubt, other))
        })
    }

    /// The labels that could be taken for that of `point`, once its dot is named.
    pub fn confused_by(&self, point: usize) -> impl Iterator<Item = usize> {
        let around = self.dot(point).grown(Doubt::margin(&self.instance.config));
        let is_confused =
            move |label: &Candidate| self.doubt(*label).is_some_and(|doubt| self.is_in(doubt, point));
        self.near(around).filter(is_confused).map(|label| label.point)
    }

    /// There is none about a label that has a leader, names an area, or stands where it was put.
    fn doubt(&self, Candidate { point, claim }: Candidate) -> Option<Doubt> {
        let instance = self.instance;
        let own = &instance.chart.points[point];
        let is_plain = instance.leader(point, &claim).is_some()
            || instance.chart.areas.contains_key(&point)
            || own.pinned.is_some()
            || instance.start(point) == Some(claim);
        (!is_plain).then(|| Doubt::new(claim.grown(-instance.config.padding), own.anchor))
    }

    fn is_in(&self, doubt: Doubt, point: usize) -> bool {
        let chart = &self.instance.chart;
        doubt.includes(chart.points[point].anchor) && !chart.areas.contains_key(&point)
    }
}
