use super::bounds::TOUCH;
use super::dots::Dots;
use super::outlines::Outlines;
use super::{Bounds, Chart, Grid, Point, PointLabel, PointsConfig, areas};
use glam::DVec2;

/// A label that is further than this many pixels from where it would touch its marker has a leader.
const LEAST_LEADER: f64 = 1e-3;

/// One labelling problem: a chart with its config. It knows what labels may cover, and where each can stand.
///
/// It deals in *claims*: labels with their padding.
#[derive(Clone, Debug)]
pub struct Instance {
    /// The points.
    pub chart: Chart,
    /// How labels keep to them.
    pub config: PointsConfig,
    /// The size of the median label.
    pub usual: DVec2,
    dots: Dots,
    dots_yield: bool,
    pub(super) outlines: Outlines,
    /// Obstacles and pinned labels.
    pub(super) fixed: Vec<Bounds>,
    pub(super) fixed_grid: Grid,
}

impl Instance {
    /// Indexes `chart`, whose size must be finite and above zero.
    pub fn new(mut chart: Chart, config: PointsConfig) -> Self {
        for point in &mut chart.points {
            point.pinned = point.pinned.filter(|centre| centre.is_finite());
        }
        let usual = median_size(&chart.points);

        chart.starts.retain(|_, centre| centre.is_finite());
        let dots = Dots::new(&chart, usual);
        let is_ranked = chart.points.windows(2).any(|pair| pair[0].priority != pair[1].priority);
        let dots_yield = is_ranked && !chart.keep_dots_clear;
        if !is_ranked {
            areas::rank_by_size(&mut chart);
        }
        let outlines = Outlines::new(&chart, usual);

        let mut fixed = chart.obstacles.clone();
        fixed.extend(chart.points.iter().filter_map(|point| pinned_claim(point, config.padding)));
        let mut fixed_grid = Grid::new(chart.size, usual, fixed.len());
        for (index, area) in fixed.iter().enumerate() {
            fixed_grid.insert(index, area);
        }
        Self { chart, config, usual, dots, dots_yield, outlines, fixed, fixed_grid }
    }

    /// An empty grid that suits its labels.
    pub fn grid(&self) -> Grid {
        Grid::new(self.chart.size, self.usual, self.chart.points.len())
    }

    /// The points whose labels are to be placed, the most important first, and equals in their order.
    pub fn movable(&self) -> Vec<usize> {
        let points = &self.chart.points;
        let is_movable = |&index: &usize| points[index].has_label() && points[index].pinned.is_none();
        let mut order: Vec<usize> = (0..points.len()).filter(is_movable).collect();
        order.sort_by(|&a, &b| points[b].priority.total_cmp(&points[a].priority));
        order
    }

    /// The side that a point's label likes best.
    pub fn preferred(&self, point: usize) -> DVec2 {
        let upper_right = DVec2::new(1.0, -1.0);
        self.chart.points[point].preferred.filter(|side| side.is_finite()).unwrap_or(upper_right)
    }

    /// The claim of a point's label on `side` of it, which is a point on the outline of the square from -1
    /// to 1.
    #[inline]
    pub fn claim(&self, point: usize, side: DVec2) -> Bounds {
        let PointsConfig { radius, offset, padding, .. } = self.config;
        let point = &self.chart.points[point];
        let size = point.size + 2.0 * padding;
        let outwards = side.trunc().normalize_or_zero();
        let contact = point.anchor + outwards * (radius + offset);
        let min = contact + (side - 1.0) / 2.0 * size;
        Bounds { min, max: min + size }
    }

    /// Whether `claim` lies in the frame, and covers no marker, obstacle or pinned label.
    #[inline]
    pub fn allows(&self, claim: &Bounds) -> bool {
        self.covered(claim).next().is_none() && self.has_room(claim)
    }

    /// The same for the label of `point`, to which lesser dots may yield.
    #[inline]
    pub fn allows_for(&self, point: usize, claim: &Bounds) -> bool {
        // At its start, a label may stand right on its anchor, as on a bar.
        let body = if self.start(point) == Some(*claim) { claim.grown(-self.config.padding) } else { *claim };
        self.covered(&body).all(|other| self.yields(other, point))
            && self.has_room(claim)
            && self.finds_its_area(point, claim)
    }

    /// Whether `claim` lies in the frame, and covers no obstacle or pinned label.
    #[inline]
    pub fn has_room(&self, claim: &Bounds) -> bool {
        self.overhang(claim) <= TOUCH
            && (self.fixed.is_empty()
                || !self.fixed_grid.near(claim).any(|area| claim.overlaps(&self.fixed[area])))
            && !self.outlines.overlaps(claim)
    }

    /// Whether the label of `to` may cover the dot of `point`, if that gets no label.
    #[inline]
    pub fn yields(&self, point: usize, to: usize) -> bool {
        let covered = &self.chart.points[point];
        let is_kept_clear = self.chart.keep_named_dots_clear && covered.has_label();
        self.dots_yield && !is_kept_clear && covered.priority < self.chart.points[to].priority
    }

    /// Whether a label may cover the dots of lesser points.
    pub fn dots_yield(&self) -> bool {
        self.dots_yield
    }

    /// For each dot that `claim` covers, its greatest point.
    #[inline]
    pub fn covered(&self, claim: &Bounds) -> impl Iterator<Item = usize> {
        let near = self.dots.near(claim.grown(self.config.radius));
        near.filter(|dot| claim.penetration(dot.anchor, self.config.radius) > TOUCH).map(|dot| dot.point)
    }

    /// Whether `claim` covers the dot of `point`.
    #[inline]
    pub fn covers(&self, claim: &Bounds, point: usize) -> bool {
        claim.penetration(self.chart.points[point].anchor, self.config.radius) > TOUCH
            && !self.chart.areas.contains_key(&point)
    }

    /// The claim at which a point's label would like to stay.
    #[inline]
    pub fn start(&self, point: usize) -> Option<Bounds> {
        let centre = *self.chart.starts.get(&point)?;
        Some(Bounds::around(centre, self.chart.points[point].size).grown(self.config.padding))
    }

    /// The claim of a point's label, if that is pinned.
    pub fn pinned(&self, point: usize) -> Option<Bounds> {
        pinned_claim(&self.chart.points[point], self.config.padding)
    }

    /// The line from a point's anchor to its label at `claim`, if that stands apart from its dot or area.
    #[inline]
    pub fn leader(&self, point: usize, claim: &Bounds) -> Option<[DVec2; 2]> {
        let PointsConfig { radius, offset, padding, .. } = self.config;
        let anchor = self.chart.points[point].anchor;
        let label = claim.grown(-padding);
        let is_apart =
            claim.distance(anchor) > radius + offset + LEAST_LEADER && !self.is_in_area(point, claim);
        is_apart.then(|| [anchor, label.nearest(anchor)])
    }

    /// How far `claim` reaches out of the frame; below zero if it is well inside.
    #[inline]
    pub(super) fn overhang(&self, claim: &Bounds) -> f64 {
        -claim.min.min(self.chart.size - claim.max).min_element()
    }

    /// How far `claim` reaches into each marker near it.
    #[inline]
    pub(super) fn marker_depths(&self, claim: &Bounds) -> impl Iterator<Item = f64> {
        let radius = self.config.radius;
        self.anchors_near(claim.grown(radius)).map(move |anchor| claim.penetration(anchor, radius))
    }

    /// At least the anchors in `area`.
    #[inline]
    pub(super) fn anchors_near(&self, area: Bounds) -> impl Iterator<Item = DVec2> {
        self.dots.near(area).map(|dot| dot.anchor)
    }

    /// Each point's label, given the claims of those that found room.
    pub fn labels(&self, claims: &[Option<Bounds>]) -> Vec<PointLabel> {
        let indices = 0..self.chart.points.len();
        indices.zip(claims).map(|(index, &claim)| self.label(index, claim)).collect()
    }

    fn label(&self, index: usize, claim: Option<Bounds>) -> PointLabel {
        let Some(claim) = claim.or(self.pinned(index)) else {
            return self.hidden_label(index);
        };
        let leader = self.leader(index, &claim).map(|[_, end]| end);
        PointLabel { bounds: claim.grown(-self.config.padding), shown: true, leader, ..PointLabel::default() }
    }

    fn hidden_label(&self, index: usize) -> PointLabel {
        let bounds = if self.chart.points[index].has_label() {
            self.claim(index, self.preferred(index)).grown(-self.config.padding)
        } else {
            Bounds::default()
        };
        PointLabel { bounds, ..PointLabel::default() }
    }
}

fn median_size(points: &[Point]) -> DVec2 {
    let median = |axis: usize| {
        let labelled = points.iter().filter(|point| point.has_label());
        let mut sides: Vec<f64> = labelled.map(|point| point.size[axis]).collect();
        // So that a chart with no labels has a median too.
        sides.push(1.0);
        let middle = sides.len() / 2;
        let (_, median, _) = sides.select_nth_unstable_by(middle, f64::total_cmp);
        *median
    };
    DVec2::new(median(0), median(1))
}

fn pinned_claim(point: &Point, padding: f64) -> Option<Bounds> {
    let centre = point.pinned?;
    point.has_label().then(|| Bounds::around(centre, point.size).grown(padding))
}
