use super::sides::sides;
use super::{areas, wishes};
use glam::DVec2;
use label_env::{Bounds, Grid, Instance, PointLabel};
use std::borrow::Cow;
use std::collections::HashMap;

/// Of the points that crowd on one spot, at most this many take part in a search.
const MOST_PER_SPOT: u32 = 6;

/// A position that a point's label could take.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub point: usize,
    pub claim: Bounds,
}

/// The labels that have been placed. None overlaps another or covers its dot, and no leader runs through a
/// label or a leader.
pub(super) struct Labelling<'a> {
    pub instance: &'a Instance,
    /// The points to label, the most important first.
    pub order: Vec<usize>,
    /// By point, what showing its label is worth.
    pub weights: Vec<f64>,
    /// Whether labels are in each other's way, too, if one could be taken for that of the other's dot.
    pub is_strict: bool,
    /// By point, with the pinned ones.
    claims: Vec<Option<Bounds>>,
    leaders: Vec<Option<[DVec2; 2]>>,
    has_had_leaders: bool,
    /// By point, the claims that it tries first.
    wishes: Vec<Vec<Bounds>>,
    sides: Vec<DVec2>,
    /// Holds each label with its leader and dot.
    grid: Grid,
}

impl<'a> Labelling<'a> {
    /// One with only the pinned labels placed.
    pub fn new(instance: &'a Instance) -> Self {
        let order = instance.movable();
        let count = instance.chart.points.len();
        let mut labelling = Self {
            instance,
            weights: weights(instance, &order),
            is_strict: false,
            claims: vec![None; count],
            leaders: vec![None; count],
            has_had_leaders: false,
            wishes: vec![Vec::new(); count],
            sides: sides(instance.config.positions, order.len()),
            grid: instance.grid(),
            order,
        };
        for point in 0..count {
            if let Some(claim) = instance.pinned(point) {
                labelling.place(point, claim);
            } else if instance.chart.points[point].has_label() {
                labelling.wishes[point] = wishes::positions(instance, point);
            }
        }
        labelling
    }

    /// Places the labels that have a start, an area or an axis: first all whose first wish is free.
    pub fn grant_wishes(&mut self) {
        let mut wishful = self.order.clone();
        wishful.retain(|&point| self.has_wishes(point));
        for &point in &wishful {
            // A small area's first wish must not come before a large one's second.
            if self.instance.start(point).is_some() || !self.instance.chart.areas.contains_key(&point) {
                self.place_if_free(Candidate { point, claim: self.wishes[point][0] });
            }
        }
        areas::settle(self);
        // One that lost no more than its start is left to the method.
        for point in wishful {
            if !self.is_placed(point) && self.wishes[point].len() > 1 {
                self.move_to_best(point);
            }
        }
    }

    /// Each point's label, as things stand.
    pub fn labels(&self) -> Vec<PointLabel> {
        self.instance.labels(&self.claims)
    }

    pub fn is_placed(&self, point: usize) -> bool {
        self.claims[point].is_some()
    }

    pub fn claim(&self, point: usize) -> Option<Bounds> {
        self.claims[point]
    }

    pub fn has_leader(&self, point: usize) -> bool {
        self.is_placed(point) && self.leaders[point].is_some()
    }

    /// Whether its label has a start, an area or an axis.
    pub fn has_wishes(&self, point: usize) -> bool {
        !self.wishes[point].is_empty()
    }

    /// The points that still lack their label.
    pub fn hidden(&self) -> impl Iterator<Item = usize> {
        self.order.iter().copied().filter(|&point| !self.is_placed(point))
    }

    /// Whether some labels are worth more than others.
    pub fn is_ranked(&self) -> bool {
        self.order.first().is_some_and(|&greatest| self.weights[greatest] > 1.0)
    }

    /// Whether a label may give way: it is neither pinned nor at its start.
    pub fn may_move(&self, point: usize) -> bool {
        self.instance.chart.points[point].pinned.is_none() && self.claims[point] != self.instance.start(point)
    }

    /// A point's wishes and the claims beside it, the best liked first. Some may cover what they must not.
    pub fn positions(&self, point: usize) -> impl Iterator<Item = Bounds> + '_ {
        let sides = self.sides_of(point);
        let chart = &self.instance.chart;
        // Beside its anchor, an area's name would seem to be a neighbour's.
        let has_only_wishes = chart.only_move.is_some() || chart.areas.contains_key(&point);
        let count = if has_only_wishes { 0 } else { sides.len() };
        let beside = (0..count).map(move |rank| self.instance.claim(point, sides[rank]));
        self.wishes[point].iter().copied().chain(beside)
    }

    fn sides_of(&self, point: usize) -> Cow<'_, [DVec2]> {
        let mut sides = Cow::from(&self.sides);
        if self.instance.chart.points[point].preferred.is_some() {
            let preferred = self.instance.preferred(point);
            sides.to_mut().sort_by(|a, b| a.distance(preferred).total_cmp(&b.distance(preferred)));
        }
        sides
    }

    /// At least the labels that touch `area`; one may come twice.
    pub fn near(&self, area: Bounds) -> impl Iterator<Item = Candidate> + '_ {
        self.grid.near(&area).filter_map(|point| Some(Candidate { point, claim: self.claims[point]? }))
    }

    /// Whether `is_wanted` holds for any label that is in the way of `point` at `claim`. One may come twice.
    #[inline]
    pub fn any_blocker(&self, point: usize, claim: Bounds, mut is_wanted: impl FnMut(usize) -> bool) -> bool {
        let instance = self.instance;
        // Most claims fail on an overlap, which is the quickest to find.
        if self
            .near(claim)
            .any(|other| other.point != point && other.claim.overlaps(&claim) && is_wanted(other.point))
        {
            return true;
        }
        if self.is_strict && self.rivals(point, claim).chain(self.confused_by(point)).any(&mut is_wanted) {
            return true;
        }
        let leader = instance.leader(point, &claim);
        if leader.is_none() && !self.has_had_leaders && !instance.dots_yield() {
            return false;
        }
        let cuts = |line, claim: Bounds| claim.grown(-instance.config.padding).is_cut_by(line);
        self.near(self.extent(point, claim)).any(|other| {
            let other_leader = self.leaders[other.point];
            let clashes = leader.is_some_and(|line| cuts(line, other.claim))
                || other_leader.is_some_and(|line| cuts(line, claim))
                || leader.zip(other_leader).is_some_and(|(a, b)| Bounds::lines_cross(a, b))
                || self.buries(Candidate { point, claim }, other.point)
                || self.buries(other, point);
            other.point != point && clashes && is_wanted(other.point)
        })
    }

    /// The labels that are in the way of `point` at `claim`, each once.
    pub fn blockers(&self, point: usize, claim: Bounds) -> Vec<usize> {
        let mut blockers = Vec::new();
        self.any_blocker(point, claim, |other| {
            blockers.push(other);
            false
        });
        blockers.sort_unstable();
        blockers.dedup();
        blockers
    }

    /// Whether a greater label covers a point's dot.
    pub fn is_buried(&self, point: usize) -> bool {
        self.near(self.dot(point)).any(|other| self.buries(other, point))
    }

    fn buries(&self, label: Candidate, point: usize) -> bool {
        self.instance.yields(point, label.point) && self.instance.covers(&label.claim, point)
    }

    pub fn dot(&self, point: usize) -> Bounds {
        let anchor = self.instance.chart.points[point].anchor;
        Bounds::between(anchor, anchor).grown(self.instance.config.radius)
    }

    fn extent(&self, point: usize, claim: Bounds) -> Bounds {
        claim.union(&self.dot(point))
    }

    /// Whether `point` could have `claim`.
    pub fn is_free(&self, point: usize, claim: Bounds) -> bool {
        !self.any_blocker(point, claim, |_| true) && self.instance.allows_for(point, &claim)
    }

    /// Whether it could, and would cover no dot at all.
    pub fn is_clear(&self, point: usize, claim: Bounds) -> bool {
        self.instance.allows(&claim) && !self.any_blocker(point, claim, |_| true)
    }

    /// Puts a point's label at `claim`, which should be free.
    pub fn place(&mut self, point: usize, claim: Bounds) {
        self.hide(point);
        self.claims[point] = Some(claim);
        self.leaders[point] = self.instance.leader(point, &claim);
        self.has_had_leaders |= self.leaders[point].is_some();
        self.grid.insert(point, &self.extent(point, claim));
    }

    /// Puts it there, and hides the labels that are in the way.
    pub fn displace(&mut self, point: usize, claim: Bounds) {
        for blocker in self.blockers(point, claim) {
            self.hide(blocker);
        }
        self.place(point, claim);
    }

    pub fn hide(&mut self, point: usize) {
        if let Some(claim) = self.claims[point].take() {
            self.grid.remove(point, &self.extent(point, claim));
        }
    }

    /// Hides the labels of `points`, and returns where they were.
    pub fn take(&mut self, points: &[usize]) -> Vec<Candidate> {
        let placed = |&point: &usize| Some(Candidate { point, claim: self.claims[point]? });
        let labels: Vec<Candidate> = points.iter().filter_map(placed).collect();
        for label in &labels {
            self.hide(label.point);
        }
        labels
    }

    pub fn put_back(&mut self, labels: Vec<Candidate>) {
        for Candidate { point, claim } in labels {
            self.place(point, claim);
        }
    }

    pub fn place_if_free(&mut self, Candidate { point, claim }: Candidate) {
        if self.is_free(point, claim) {
            self.place(point, claim);
        }
    }

    /// Moves a point's label to its best liked free position, if it has one. Says whether it moved.
    /// Beside its anchor, it covers a dot only if it must.
    pub fn move_to_best(&mut self, point: usize) -> bool {
        let wish = self.wishes[point].iter().copied().find(|&claim| self.is_free(point, claim));
        let will_do = |&claim: &Bounds| Some(claim) == self.claims[point] || self.is_clear(point, claim);
        let mut best = wish.or_else(|| self.positions(point).find(will_do));
        if best.is_none() && !self.is_placed(point) && self.instance.dots_yield() {
            best = self.positions(point).find(|&claim| self.is_free(point, claim));
        }
        match best {
            Some(claim) if best != self.claims[point] => {
                self.place(point, claim);
                true
            }
            _ => false,
        }
    }

    /// Places each hidden label that has a free position, the most important first.
    pub fn fill(&mut self) {
        for rank in 0..self.order.len() {
            let point = self.order[rank];
            if !self.is_placed(point) {
                self.move_to_best(point);
            }
        }
    }

    /// Lets labels move to sides that they like better, until none can.
    pub fn improve_sides(&mut self) {
        let mut waiting = self.order.clone();
        while !waiting.is_empty() {
            let mut next = Vec::new();
            for point in waiting {
                if let Some(vacated) = self.claims[point]
                    && self.move_to_best(point)
                {
                    let around = vacated.grown(vacated.size().x);
                    next.extend(self.near(around).map(|other| other.point));
                }
            }
            next.sort_unstable();
            next.dedup();
            waiting = next;
        }
    }

    /// The points that are worth a search, the most important first. Few labels fit around one spot, so
    /// only the first few of each spot take part; a cluster then costs no more than its outline.
    pub fn points_to_search(&self) -> Vec<usize> {
        let instance = self.instance;
        let spot_size = instance.usual.y / 2.0;
        let mut counts = HashMap::new();
        let mut points = Vec::new();
        for point in self.hidden().filter(|_| instance.chart.only_move.is_none()) {
            let spot = (instance.chart.points[point].anchor / spot_size).as_i64vec2();
            let count = counts.entry(spot).or_insert(0);
            if *count < MOST_PER_SPOT && self.positions(point).any(|claim| self.is_clear(point, claim)) {
                *count += 1;
                points.push(point);
            }
        }
        points
    }
}

/// What showing each point's label is worth: 1 for the least important. It rises steeply with rank, so that a
/// capital outweighs the several towns that it displaces.
pub(super) fn weights(instance: &Instance, order: &[usize]) -> Vec<f64> {
    let points = &instance.chart.points;
    let same_priority = |&a: &usize, &b: &usize| points[a].priority.total_cmp(&points[b].priority).is_eq();
    let mut weights = vec![1.0; points.len()];
    let mut rank = 0;
    for equals in order.chunk_by(same_priority) {
        rank += equals.len();
        let weight = (order.len() as f64 / rank as f64).powi(2);
        for &point in equals {
            weights[point] = weight;
        }
    }
    weights
}
