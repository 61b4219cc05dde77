use super::Bounds;
use glam::DVec2;

/// A path drawn with a round pen.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Polyline {
    /// Its corners. One that is not finite leaves a gap.
    pub points: Vec<DVec2>,
    /// The pen's diameter.
    pub width: f64,
}

impl Polyline {
    /// The path through `points`.
    pub fn new(points: impl IntoIterator<Item = impl Into<DVec2>>, width: f64) -> Self {
        Self { points: points.into_iter().map(Into::into).collect(), width }
    }

    /// A disc, such as a marker: a path that goes nowhere.
    pub fn disc(centre: impl Into<DVec2>, radius: f64) -> Self {
        Self::new([centre.into(); 2], 2.0 * radius)
    }

    pub(super) fn segments(&self) -> impl Iterator<Item = [DVec2; 2]> {
        let pairs = self.points.windows(2).map(|pair| [pair[0], pair[1]]);
        pairs.filter(|ends| ends.iter().all(|end| end.is_finite()))
    }
}

/// An area with holes.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Polygon {
    /// Its outline, and then its holes. Each may run either way, and need not repeat its first corner.
    pub rings: Vec<Vec<DVec2>>,
}

impl Polygon {
    /// The area inside the first ring and outside the others.
    pub fn new(rings: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<DVec2>>>) -> Self {
        Self { rings: rings.into_iter().map(|ring| ring.into_iter().map(Into::into).collect()).collect() }
    }

    /// The smallest rectangle around it, if it has a corner.
    pub fn bounds(&self) -> Option<Bounds> {
        self.edges().map(|[from, to]| Bounds::between(from, to)).reduce(|a, b| a.union(&b))
    }

    /// How much it encloses, without its holes.
    pub fn area(&self) -> f64 {
        let within = |ring: &Vec<DVec2>| edges(ring).map(|[from, to]| from.perp_dot(to)).sum::<f64>().abs();
        let mut doubled = self.rings.iter().map(within);
        let outline = doubled.next().unwrap_or(0.0);
        (outline - doubled.sum::<f64>()).max(0.0) / 2.0
    }

    /// Whether `point` is inside it. One on an edge may count as either.
    pub fn contains(&self, point: DVec2) -> bool {
        let passes_right = |&[from, to]: &[DVec2; 2]| {
            (from.y > point.y) != (to.y > point.y)
                && point.x < from.x + (point.y - from.y) / (to.y - from.y) * (to.x - from.x)
        };
        self.edges().filter(passes_right).count() % 2 == 1
    }

    /// How much of `bounds` lies inside it, from 0 to 1.
    pub fn share_of(&self, bounds: &Bounds) -> f64 {
        let within = |ring: &Vec<DVec2>| edges(ring).map(|edge| area_above(edge, bounds)).sum::<f64>().abs();
        let mut areas = self.rings.iter().map(within);
        let outline = areas.next().unwrap_or(0.0);
        ((outline - areas.sum::<f64>()) / bounds.size().element_product()).clamp(0.0, 1.0)
    }

    pub(super) fn edges(&self) -> impl Iterator<Item = [DVec2; 2]> {
        self.rings.iter().flat_map(|ring| edges(ring))
    }
}

fn edges(ring: &[DVec2]) -> impl Iterator<Item = [DVec2; 2]> {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

/// The area of `bounds` that lies above an edge; below zero if the edge runs to the left.
fn area_above([from, to]: [DVec2; 2], bounds: &Bounds) -> f64 {
    let [start, end] = [from, to].map(|corner| bounds.nearest(corner).x);
    if start == end {
        return 0.0;
    }
    let slope = (to.y - from.y) / (to.x - from.x);
    let [first, last] = [start, end].map(|x| from.y + slope * (x - from.x) - bounds.min.y);
    let height = bounds.size().y;
    let within = |depth: f64| depth.max(0.0).min(height);
    let integral = |depth: f64| within(depth) * (depth - within(depth) / 2.0);
    let is_level = (last - first).abs() < 1e-6;
    let mean = if is_level { within(first) } else { (integral(last) - integral(first)) / (last - first) };
    mean * (end - start)
}
