//! Keeps labels from standing where a reader could take them for another dot's.

use super::labelling::{Candidate, Labelling};
use super::leaders::{self, Reach};
use glam::DVec2;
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

/// Where another named dot would make a label doubtful.
#[derive(Clone, Copy)]
enum Zone {
    /// As near to a label with no leader as its own dot.
    Beside(Doubt),
    /// On its leader, which would seem to start there. The first pixels are `spared`: dots on one spot cannot
    /// be kept off each other's leaders.
    OnLeader { line: [DVec2; 2], radius: f64, spared: f64 },
}

impl Zone {
    fn bounds(self) -> Bounds {
        match self {
            Self::Beside(doubt) => doubt.bounds(),
            Self::OnLeader { line: [from, to], radius, .. } => Bounds::between(from, to).grown(radius),
        }
    }

    fn includes(self, dot: DVec2) -> bool {
        match self {
            Self::Beside(doubt) => doubt.includes(dot),
            Self::OnLeader { line, radius, spared } => {
                Bounds::between(dot, dot).grown(radius).is_cut_by(line) && dot.distance(line[0]) > spared
            }
        }
    }
}

impl Labelling<'_> {
    /// The other labelled points whose dots could be taken for that of `point`, with its label at `claim`.
    pub fn rivals(&self, point: usize, claim: Bounds) -> impl Iterator<Item = usize> {
        self.zone(Candidate { point, claim }).into_iter().flat_map(move |zone| {
            self.near(zone.bounds()).map(|other| other.point).filter(move |&other| self.is_in(zone, other))
        })
    }

    /// The labels that could be taken for that of `point`, once its dot is named.
    pub fn confused_by(&self, point: usize) -> impl Iterator<Item = usize> {
        let around = self.dot(point).grown(Doubt::margin(&self.instance.config));
        let is_confused =
            move |label: &Candidate| self.zone(*label).is_some_and(|zone| self.is_in(zone, point));
        self.near(around).filter(is_confused).map(|label| label.point)
    }

    /// There is none for a label that names an area, or stands where it was put.
    fn zone(&self, Candidate { point, claim }: Candidate) -> Option<Zone> {
        let instance = self.instance;
        let own = &instance.chart.points[point];
        if instance.chart.areas.contains_key(&point)
            || own.pinned.is_some()
            || instance.start(point) == Some(claim)
        {
            return None;
        }
        Some(match instance.leader(point, &claim) {
            Some(line) => Zone::OnLeader { line, radius: instance.config.radius, spared: instance.usual.y },
            None => Zone::Beside(Doubt::new(claim.grown(-instance.config.padding), own.anchor)),
        })
    }

    fn is_in(&self, zone: Zone, point: usize) -> bool {
        let chart = &self.instance.chart;
        zone.includes(chart.points[point].anchor) && !chart.areas.contains_key(&point)
    }
}
