use super::{Bounds, Chart, Doubt, Instance, Point, PointLabel, PointsConfig};

/// How deep, in pixels, a leader may run through a label without piercing it.
const GRAZE: f64 = 0.5;

/// How good a placement on points was.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PointFigures {
    /// Charts counted.
    pub charts: usize,
    /// Those in which every label is clean.
    pub complete: usize,
    /// Points that ask for a label.
    pub points: usize,
    /// Labels shown inside the frame that overlap no label and cover no anchor.
    pub clean: usize,
    /// Labels shown but not clean.
    pub conflicts: usize,
    /// Clean labels that need no leader.
    pub adjacent: usize,
    /// Pairs of leaders that cross.
    pub leader_crossings: usize,
    /// Leaders that run through another label, by more than half a pixel.
    pub pierced: usize,
    /// Those of the conflicts whose only fault is to cover the dots of lesser points that have no label.
    pub over_dots: usize,
    /// Shown labels that have no leader, and another shown label's dot within 2 pixels of as near as their own.
    pub mistaken: usize,
    /// Each shown label's gap to its anchor, in label heights.
    gaps: Vec<f64>,
}

impl PointFigures {
    /// Counts one chart's labels.
    pub fn count(&mut self, chart: &Chart, labels: &[PointLabel]) {
        let instance = anchors_only(chart);
        let mut grid = instance.grid();
        for (index, label) in shown(labels) {
            grid.insert(index, &label.bounds);
        }
        let mut clean = 0;
        for (index, label) in shown(labels) {
            let bounds = &label.bounds;
            let overlaps = |other: usize| other != index && labels[other].bounds.overlaps(bounds);
            let is_alone = !grid.near(bounds).any(overlaps);
            if is_alone && instance.allows(bounds) {
                clean += 1;
                self.adjacent += usize::from(label.leader.is_none());
            } else {
                self.conflicts += 1;
                let spares_labelled = instance.covered(bounds).all(|other| !labels[other].shown);
                self.over_dots +=
                    usize::from(is_alone && spares_labelled && instance.allows_for(index, bounds));
            }
            if let Some(end) = label.leader {
                let anchor = chart.points[index].anchor;
                let is_pierced = |other: usize| {
                    let core = labels[other].bounds.grown(-GRAZE);
                    other != index && core.size().min_element() > 0.0 && core.is_cut_by([anchor, end])
                };
                self.pierced += usize::from(grid.near(&Bounds::between(anchor, end)).any(is_pierced));
            }
            self.gaps.push(bounds.distance(chart.points[index].anchor) / bounds.size().y);
        }
        let wanted = chart.points.iter().filter(|point| point.has_label()).count();
        self.charts += 1;
        self.complete += usize::from(clean == wanted);
        self.points += wanted;
        self.clean += clean;
        self.leader_crossings += leader_crossings(&instance, labels);
        self.mistaken += mistaken(&instance, labels);
    }

    /// Each figure's name and value, with the decimals that are worth showing.
    pub fn named(&self) -> Vec<(&'static str, f64, usize)> {
        let hidden = self.points - self.clean - self.conflicts;
        vec![
            ("points", self.points as f64, 0),
            ("clean", self.clean as f64, 0),
            ("hidden", hidden as f64, 0),
            ("conflicts", self.conflicts as f64, 0),
            ("adjacent", self.adjacent as f64, 0),
            ("leader_crossings", self.leader_crossings as f64, 0),
            ("gap_p95", self.gap_p95(), 2),
            ("complete", self.complete as f64 / self.charts.max(1) as f64, 2),
            ("pierced", self.pierced as f64, 0),
            ("over_dots", self.over_dots as f64, 0),
            ("mistaken", self.mistaken as f64 / (self.clean + self.conflicts).max(1) as f64, 3),
        ]
    }

    fn gap_p95(&self) -> f64 {
        let Some(last) = self.gaps.len().checked_sub(1) else { return 0.0 };
        *self.gaps.clone().select_nth_unstable_by((0.95 * last as f64) as usize, f64::total_cmp).1
    }
}

/// Adds the charts of other figures.
impl std::ops::AddAssign<&Self> for PointFigures {
    fn add_assign(&mut self, other: &Self) {
        let Self {
            charts,
            complete,
            points,
            clean,
            conflicts,
            adjacent,
            leader_crossings,
            pierced,
            over_dots,
            mistaken,
            gaps,
        } = other;
        self.charts += charts;
        self.complete += complete;
        self.points += points;
        self.clean += clean;
        self.conflicts += conflicts;
        self.adjacent += adjacent;
        self.leader_crossings += leader_crossings;
        self.pierced += pierced;
        self.over_dots += over_dots;
        self.mistaken += mistaken;
        self.gaps.extend(gaps);
    }
}

/// `chart` with nothing in the way but its frame and anchors, so that a pinned label is judged as any other.
fn anchors_only(chart: &Chart) -> Instance {
    let unpinned = chart.points.iter().map(|&point| Point { pinned: None, ..point });
    let bare = Chart { areas: chart.areas.clone(), ..Chart::new(chart.size, unpinned) };
    Instance::new(bare, PointsConfig::default())
}

fn shown(labels: &[PointLabel]) -> impl Iterator<Item = (usize, &PointLabel)> {
    labels.iter().enumerate().filter(|(_, label)| label.shown)
}

fn mistaken(instance: &Instance, labels: &[PointLabel]) -> usize {
    let anchor = |index: usize| instance.chart.points[index].anchor;
    let mut named = instance.grid();
    for (index, _) in shown(labels) {
        named.insert(index, &Bounds::between(anchor(index), anchor(index)));
    }
    let unled = shown(labels).filter(|(_, label)| label.leader.is_none());
    let doubts = unled.map(|(index, label)| Doubt::new(label.bounds, anchor(index)));
    doubts.filter(|doubt| named.near(&doubt.bounds()).any(|other| doubt.includes(anchor(other)))).count()
}

fn leader_crossings(instance: &Instance, labels: &[PointLabel]) -> usize {
    let leader = |index: usize| Some([instance.chart.points[index].anchor, labels[index].leader?]);
    let mut earlier = instance.grid();
    let mut near = Vec::new();
    let mut crossings = 0;
    for (index, _) in shown(labels) {
        let Some(line @ [from, to]) = leader(index) else { continue };
        let area = Bounds::between(from, to);
        earlier.gather(&area, &mut near);
        let others = near.iter().filter_map(|&other| leader(other));
        crossings += others.filter(|&other| Bounds::lines_cross(line, other)).count();
        earlier.insert(index, &area);
    }
    crossings
}
