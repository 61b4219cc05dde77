//! What is in a label's way whichever other labels show: the frame, dots, obstacles, lines and polygons.

use super::NEVER;
use super::index::Index;
use super::span::Span;
use glam::DVec2;
use label_env::{Bounds, Instance, Polygon};
use std::collections::HashMap;

#[derive(Clone, Copy)]
enum Thing {
    Rectangle(Bounds),
    /// All within a radius of a segment, which is a dot if its ends are the same.
    Stroke([DVec2; 2], f64),
}

impl Thing {
    fn place(&self) -> Bounds {
        match *self {
            Self::Rectangle(bounds) => bounds,
            Self::Stroke([from, to], _) => Bounds::between(from, to),
        }
    }

    fn extent(&self) -> Bounds {
        match *self {
            Self::Rectangle(_) => Bounds::default(),
            Self::Stroke(_, radius) => Bounds::default().grown(radius),
        }
    }

    fn under(&self, anchor: DVec2, claim: &Bounds) -> Span {
        match *self {
            Self::Rectangle(bounds) => Span::on_rectangle(claim, &bounds.shifted(-anchor)),
            Self::Stroke([from, to], radius) if from == to => Span::on_dot(claim, from - anchor, radius),
            Self::Stroke(ends, radius) => {
                Span::on_segment(&claim.grown(radius), ends.map(|end| end - anchor))
            }
        }
    }
}

pub(super) struct Ground<'a> {
    instance: &'a Instance,
    zoom: f64,
    things: Vec<Thing>,
    index: Index,
    /// The dots that labels may still cover, each as a point and its thing; the greatest comes last.
    yielding: Vec<(usize, usize)>,
    polygons: Vec<(Bounds, &'a Polygon)>,
}

impl<'a> Ground<'a> {
    pub fn new(instance: &'a Instance, zoom: f64) -> Self {
        let chart = &instance.chart;
        let mut things: Vec<Thing> = chart.obstacles.iter().copied().map(Thing::Rectangle).collect();
        for line in &chart.lines {
            let segments =
                line.points.array_windows().filter(|[from, to]| from.is_finite() && to.is_finite());
            things.extend(segments.map(|&ends| Thing::Stroke(ends, line.width / 2.0)));
        }
        things.extend(chart.polygons.iter().flat_map(edges).map(|ends| Thing::Stroke(ends, 0.0)));
        let shapes = things.len();
        let dots = dots(instance);
        let dot = |&point: &usize| Thing::Stroke([chart.points[point].anchor; 2], instance.config.radius);
        things.extend(dots.iter().map(dot));
        let mut index = Index::new(things.iter().map(Thing::place).collect());
        for (number, thing) in things[..shapes].iter().enumerate() {
            index.show(number, thing.extent(), 1.0);
        }
        let yielding = dots.into_iter().zip(shapes..).collect();
        let polygons =
            chart.polygons.iter().filter_map(|polygon| Some((polygon.bounds()?, polygon))).collect();
        Self { instance, zoom, things, index, yielding, polygons }
    }

    /// The magnification from which the label of `point` has room at `claim`, which is seen from its anchor.
    /// Points must come by priority, the greatest first.
    pub fn clear_from(&mut self, point: usize, claim: &Bounds) -> f64 {
        let instance = self.instance;
        while let Some((_, dot)) = self.yielding.pop_if(|(other, _)| !instance.yields(*other, point)) {
            self.index.show(dot, self.things[dot].extent(), 1.0);
        }
        let anchor = instance.chart.points[point].anchor;
        // Once no edge cuts it, it is on the same side of each as at the last magnification.
        let last = anchor + claim.centre() / self.zoom;
        if self
            .polygons
            .iter()
            .any(|(bounds, polygon)| bounds.nearest(last) == last && polygon.contains(last))
        {
            return NEVER;
        }
        let frame = Bounds::between(-anchor, instance.chart.size - anchor);
        let framed =
            Span::out_of(claim, &frame).into_iter().map(|span| span.over_at(self.zoom)).fold(1.0, f64::max);
        let over_at = |thing: usize| self.things[thing].under(anchor, claim).over_at(self.zoom);
        self.index.last_in_way(anchor, &claim.union(&Bounds::default()), [framed, NEVER], over_at).0
    }

    /// The magnification from which `label`, which is seen from `anchor`, lies wholly in `area`.
    pub fn inside_from(&self, area: &Polygon, anchor: DVec2, label: &Bounds) -> f64 {
        if !area.contains(anchor + label.centre() / self.zoom) {
            return NEVER;
        }
        let cuts = edges(area).map(|ends| Span::on_segment(label, ends.map(|end| end - anchor)));
        cuts.map(|span| span.over_at(self.zoom)).fold(1.0, f64::max)
    }
}

fn edges(polygon: &Polygon) -> impl Iterator<Item = [DVec2; 2]> {
    let rings = polygon.rings.iter();
    rings.flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| [from, to]))
}

/// The greatest point on each spot that has a dot, the least first.
fn dots(instance: &Instance) -> Vec<usize> {
    let chart = &instance.chart;
    let has_dot = |point: &usize| chart.points[*point].anchor.is_finite() && !chart.areas.contains_key(point);
    let mut points: Vec<usize> = (0..chart.points.len()).filter(has_dot).collect();
    points.sort_by(|&a, &b| chart.points[a].priority.total_cmp(&chart.points[b].priority));
    let spot = |point: usize| chart.points[point].anchor.to_array().map(f64::to_bits);
    let greatest: HashMap<_, _> = points.iter().map(|&point| (spot(point), point)).collect();
    points.retain(|&point| greatest[&spot(point)] == point);
    points
}
