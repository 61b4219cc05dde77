//! Things of one name that touch, such as the pieces of a road, need only one label.

use super::PointSet;
use super::anchor::length;
use super::fit::bounds_of;
use super::pole::nearest_on;
use glam::DVec2;
use label_env::{Bounds, Chart, Grid};
use std::collections::BTreeMap;

/// A town and the district around it may share a name, and are still two things.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Form {
    Dot,
    Line,
    Area,
}

impl PointSet {
    /// Of the places, lines or areas that have one text and lie within `gap` pixels of each other, leaves only
    /// one its label. The others stay, with no size. Returns how many those are.
    pub fn name_once(&mut self, gap: f64) -> usize {
        let chart = &mut self.chart;
        let mut namesakes = BTreeMap::<_, Vec<usize>>::new();
        for (index, (point, identity)) in chart.points.iter().zip(&self.identities).enumerate() {
            if point.has_label() {
                namesakes.entry((&identity.text, form(chart, index))).or_default().push(index);
            }
        }
        let mut unnamed = 0;
        for ((_, form), mut members) in namesakes.into_iter().filter(|(_, members)| members.len() > 1) {
            members.sort_by(|&a, &b| chart.points[b].priority.total_cmp(&chart.points[a].priority));
            for group in touching(chart, &members, form, gap) {
                let named = bearer(chart, &group, form);
                chart.points[named].priority = chart.points[group[0]].priority;
                for index in group {
                    let point = &mut chart.points[index];
                    if index != named && point.pinned.is_none() {
                        point.size = DVec2::ZERO;
                        unnamed += 1;
                    }
                }
            }
        }
        unnamed
    }
}

fn form(chart: &Chart, index: usize) -> Form {
    match chart.basemap.features.get(index).map(|feature| &feature.geometry) {
        Some(geometry) if !geometry.polygons.is_empty() => Form::Area,
        Some(geometry) if !geometry.lines.is_empty() => Form::Line,
        _ => Form::Dot,
    }
}

/// A dot is one segment of no length.
fn segments(chart: &Chart, index: usize, form: Form) -> Vec<[DVec2; 2]> {
    if form == Form::Dot {
        return vec![[chart.points[index].anchor; 2]];
    }
    let paths = chart.basemap.features[index].geometry.paths();
    paths.flat_map(|path| path.array_windows().copied()).collect()
}

/// Divides `members` into groups, each with its earliest member first. Lines and areas join through one
/// another. Dots must touch the first, so that a long row of them keeps several names.
fn touching(chart: &Chart, members: &[usize], form: Form, gap: f64) -> Vec<Vec<usize>> {
    let shapes: Vec<_> = members.iter().map(|&index| segments(chart, index, form)).collect();
    let index = SegmentIndex::new(&shapes, gap);
    let mut is_grouped = vec![false; members.len()];
    let mut groups = Vec::new();
    for first in 0..members.len() {
        if std::mem::replace(&mut is_grouped[first], true) {
            continue;
        }
        let mut group = vec![members[first]];
        let mut waiting = vec![first];
        while let Some(shape) = waiting.pop() {
            for &segment in &shapes[shape] {
                for (other, theirs) in index.near(segment, gap) {
                    if !is_grouped[other] && distance(segment, theirs) <= gap {
                        is_grouped[other] = true;
                        group.push(members[other]);
                        waiting.extend((form != Form::Dot).then_some(other));
                    }
                }
            }
        }
        groups.push(group);
    }
    groups
}

/// The one of a group that keeps its label: a pinned one, or else the first dot, the line in the middle or
/// the largest area.
fn bearer(chart: &Chart, group: &[usize], form: Form) -> usize {
    let anchor = |index: usize| chart.points[index].anchor;
    let members = || group.iter().copied();
    let best = |merit: &dyn Fn(usize) -> f64| members().max_by(|&a, &b| merit(a).total_cmp(&merit(b)));
    let chosen = match form {
        Form::Dot => None,
        Form::Area => best(&|index| chart.areas.get(&index).map_or(0.0, |area| area.area())),
        Form::Line => {
            let lines = |index: usize| &chart.basemap.features[index].geometry.lines;
            let weight = |index: usize| lines(index).iter().map(|line| length(line)).sum::<f64>();
            let total: f64 = members().map(weight).sum();
            let middle = members().map(|index| anchor(index) * weight(index)).sum::<DVec2>() / total;
            best(&|index| -anchor(index).distance(middle))
        }
    };
    members().find(|&index| chart.points[index].pinned.is_some()).or(chosen).unwrap_or(group[0])
}

fn distance(first: [DVec2; 2], second: [DVec2; 2]) -> f64 {
    if Bounds::lines_cross(first, second) {
        return 0.0;
    }
    let gaps = |ends: [DVec2; 2], to: [DVec2; 2]| ends.map(|end| nearest_on(to, end).distance(end));
    gaps(first, second).into_iter().chain(gaps(second, first)).fold(f64::INFINITY, f64::min)
}

/// The segments of several shapes, each with its shape's number.
struct SegmentIndex {
    segments: Vec<(usize, [DVec2; 2])>,
    /// The grid covers only the shapes, from this corner.
    origin: DVec2,
    grid: Grid,
}

impl SegmentIndex {
    fn new(shapes: &[Vec<[DVec2; 2]>], cell: f64) -> Self {
        let numbered = shapes.iter().enumerate();
        let segments: Vec<_> =
            numbered.flat_map(|(shape, own)| own.iter().map(move |&ends| (shape, ends))).collect();
        let extents = shapes.iter().filter_map(|own| bounds_of(own.as_flattened()));
        let extent = extents.reduce(|all, next| all.union(&next)).unwrap_or_default().grown(1.0);
        let mut grid = Grid::new(extent.size(), DVec2::splat(cell), segments.len());
        for (number, &(_, [from, to])) in segments.iter().enumerate() {
            grid.insert(number, &Bounds::between(from, to).shifted(-extent.min));
        }
        Self { segments, origin: extent.min, grid }
    }

    /// At least those within `gap` of a segment.
    fn near(&self, [from, to]: [DVec2; 2], gap: f64) -> impl Iterator<Item = (usize, [DVec2; 2])> {
        let area = Bounds::between(from, to).shifted(-self.origin).grown(gap);
        self.grid.near(&area).map(|number| self.segments[number])
    }
}
