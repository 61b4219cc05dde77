use super::bounds::TOUCH;
use super::{Bounds, Chart, Grid, Polygon};
use glam::{DVec2, dvec2};

/// All that lies within `radius` of a segment.
#[derive(Clone, Copy, Debug)]
struct Stroke {
    ends: [DVec2; 2],
    radius: f64,
}

impl Stroke {
    fn bounds(&self) -> Bounds {
        Bounds::between(self.ends[0], self.ends[1]).grown(self.radius)
    }

    fn distance(&self, point: DVec2) -> f64 {
        let [from, to] = self.ends;
        let along = (point - from).dot(to - from) / from.distance_squared(to).max(f64::MIN_POSITIVE);
        from.lerp(to, along.clamp(0.0, 1.0)).distance(point)
    }

    fn overlaps(&self, claim: &Bounds) -> bool {
        let Bounds { min, max } = *claim;
        let corners = [min, max, dvec2(min.x, max.y), dvec2(max.x, min.y)];
        claim.is_cut_by(self.ends)
            || self.ends.iter().any(|&end| claim.penetration(end, self.radius) > TOUCH)
            || corners.iter().any(|&corner| self.distance(corner) < self.radius - TOUCH)
    }
}

/// A chart's lines and polygons, indexed.
#[derive(Clone, Debug)]
pub(super) struct Outlines {
    strokes: Vec<Stroke>,
    stroke_grid: Grid,
    polygons: Vec<Polygon>,
    polygon_grid: Grid,
}

impl Outlines {
    pub fn new(chart: &Chart, cell: DVec2) -> Self {
        let mut strokes = Vec::new();
        for line in &chart.lines {
            strokes.extend(line.segments().map(|ends| Stroke { ends, radius: line.width / 2.0 }));
        }
        let mut polygon_grid = Grid::new(chart.size, cell, chart.polygons.len());
        for (index, polygon) in chart.polygons.iter().enumerate() {
            strokes.extend(polygon.edges().map(|ends| Stroke { ends, radius: 0.0 }));
            polygon_grid.insert(index, &polygon.bounds().unwrap_or_default());
        }
        let mut stroke_grid = Grid::new(chart.size, cell, strokes.len());
        for (index, stroke) in strokes.iter().enumerate() {
            stroke_grid.insert(index, &stroke.bounds());
        }
        Self { strokes, stroke_grid, polygons: chart.polygons.clone(), polygon_grid }
    }

    /// Whether `claim` does more than touch one.
    #[inline]
    pub fn overlaps(&self, claim: &Bounds) -> bool {
        !self.strokes.is_empty()
            && (self.stroke_grid.near(claim).any(|index| self.strokes[index].overlaps(claim))
                || self.contains(claim.centre()))
    }

    fn contains(&self, point: DVec2) -> bool {
        let spot = Bounds::between(point, point);
        self.polygon_grid.near(&spot).any(|index| self.polygons[index].contains(point))
    }
}
