use super::bounds::TOUCH;
use super::{Bounds, Chart, Grid, Point, PointLabel, PointsConfig};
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
    /// Each distinct anchor once.
    anchors: Vec<DVec2>,
    anchor_grid: Grid,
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

        let anchors = distinct_anchors(&chart.points);
        let mut anchor_grid = Grid::new(chart.size, usual, anchors.len());
        for (index, &anchor) in anchors.iter().enumerate() {
            anchor_grid.insert(index, &Bounds::between(anchor, anchor));
        }

        let mut fixed = chart.obstacles.clone();
        fixed.extend(chart.points.iter().filter_map(|point| pinned_claim(point, config.padding)));
        let mut fixed_grid = Grid::new(chart.size, usual, fixed.len());
        for (index, area) in fixed.iter().enumerate() {
            fixed_grid.insert(index, area);
        }
        Self { chart, config, usual, anchors, anchor_grid, fixed, fixed_grid }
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
        self.overhang(claim) <= TOUCH
            && !self.marker_depths(claim).any(|depth| depth > TOUCH)
            && !self.fixed_grid.near(claim).any(|area| claim.overlaps(&self.fixed[area]))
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
        self.anchor_grid.near(&area).map(|index| self.anchors[index])
    }

    /// Each point's label, given the claims of those that found room.
    pub fn labels(&self, claims: &[Option<Bounds>]) -> Vec<PointLabel> {
        let indices = 0..self.chart.points.len();
        indices.zip(claims).map(|(index, &claim)| self.label(index, claim)).collect()
    }

    fn label(&self, index: usize, claim: Option<Bounds>) -> PointLabel {
        let PointsConfig { radius, offset, padding, .. } = self.config;
        let point = &self.chart.points[index];
        let Some(claim) = claim.or(pinned_claim(point, padding)) else {
            return self.hidden_label(index);
        };
        let bounds = claim.grown(-padding);
        let is_apart = claim.distance(point.anchor) > radius + offset + LEAST_LEADER;
        PointLabel { bounds, shown: true, leader: is_apart.then(|| bounds.nearest(point.anchor)) }
    }

    fn hidden_label(&self, index: usize) -> PointLabel {
        let bounds = if self.chart.points[index].has_label() {
            self.claim(index, self.preferred(index)).grown(-self.config.padding)
        } else {
            Bounds::default()
        };
        PointLabel { bounds, shown: false, leader: None }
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

fn distinct_anchors(points: &[Point]) -> Vec<DVec2> {
    let mut anchors: Vec<DVec2> = points.iter().map(|point| point.anchor).collect();
    anchors.retain(|anchor| anchor.is_finite());
    anchors.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    anchors.dedup();
    anchors
}

fn pinned_claim(point: &Point, padding: f64) -> Option<Bounds> {
    let centre = point.pinned?;
    point.has_label().then(|| Bounds::around(centre, point.size).grown(padding))
}
