use super::sides::sides;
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

/// The labels that have been placed, which never overlap.
pub(super) struct Labelling<'a> {
    pub instance: &'a Instance,
    /// The points to label, the most important first.
    pub order: Vec<usize>,
    /// By point.
    claims: Vec<Option<Bounds>>,
    sides: Vec<DVec2>,
    grid: Grid,
}

impl<'a> Labelling<'a> {
    /// One with no label placed.
    pub fn new(instance: &'a Instance) -> Self {
        let order = instance.movable();
        let sides = sides(instance.config.positions, order.len());
        let claims = vec![None; instance.chart.points.len()];
        Self { instance, order, claims, sides, grid: instance.grid() }
    }

    /// Each point's label, as things stand.
    pub fn labels(&self) -> Vec<PointLabel> {
        self.instance.labels(&self.claims)
    }

    pub fn is_placed(&self, point: usize) -> bool {
        self.claims[point].is_some()
    }

    /// The claims beside a point, the best liked first. Some may cover what they must not.
    pub fn positions(&self, point: usize) -> impl Iterator<Item = Bounds> + '_ {
        let sides = self.sides_of(point);
        (0..sides.len()).map(move |rank| self.instance.claim(point, sides[rank]))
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

    /// The points whose labels overlap `claim`; one may come twice.
    pub fn blockers(&self, claim: Bounds) -> impl Iterator<Item = usize> + '_ {
        self.near(claim).filter(move |other| other.claim.overlaps(&claim)).map(|other| other.point)
    }

    /// Whether `point` could have `claim`.
    pub fn is_free(&self, point: usize, claim: Bounds) -> bool {
        self.blockers(claim).all(|other| other == point) && self.instance.allows(&claim)
    }

    /// Puts a point's label at `claim`, which must be free.
    pub fn place(&mut self, point: usize, claim: Bounds) {
        self.hide(point);
        self.claims[point] = Some(claim);
        self.grid.insert(point, &claim);
    }

    pub fn hide(&mut self, point: usize) {
        if let Some(claim) = self.claims[point].take() {
            self.grid.remove(point, &claim);
        }
    }

    pub fn place_if_free(&mut self, Candidate { point, claim }: Candidate) {
        if self.is_free(point, claim) {
            self.place(point, claim);
        }
    }

    /// Moves a point's label to its best liked free position, if it has one. Says whether it moved.
    pub fn move_to_best(&mut self, point: usize) -> bool {
        let best = self.positions(point).find(|&claim| self.is_free(point, claim));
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

    /// What showing each point's label is worth: 1 for the least important. It rises steeply with rank, so
    /// that a capital outweighs the several towns that it displaces.
    pub fn weights(&self) -> Vec<f64> {
        let points = &self.instance.chart.points;
        let same_priority =
            |&a: &usize, &b: &usize| points[a].priority.total_cmp(&points[b].priority).is_eq();
        let mut weights = vec![1.0; points.len()];
        let mut rank = 0;
        for equals in self.order.chunk_by(same_priority) {
            rank += equals.len();
            let weight = (self.order.len() as f64 / rank as f64).powi(2);
            for &point in equals {
                weights[point] = weight;
            }
        }
        weights
    }

    /// The points that are worth a search, the most important first. Few labels fit around one spot, so
    /// only the first few of each spot take part; a cluster then costs no more than its outline.
    pub fn points_to_search(&self) -> Vec<usize> {
        let instance = self.instance;
        let spot_size = instance.usual.y / 2.0;
        let mut counts = HashMap::new();
        let mut points = Vec::new();
        for &point in &self.order {
            let spot = (instance.chart.points[point].anchor / spot_size).as_i64vec2();
            let count = counts.entry(spot).or_insert(0);
            if *count < MOST_PER_SPOT && self.positions(point).any(|claim| instance.allows(&claim)) {
                *count += 1;
                points.push(point);
            }
        }
        points
    }
}
