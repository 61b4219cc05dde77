//! Lines and outlines that step across the 180th meridian, as from 179 to -179, and would streak across a map.

use super::fit::{bounds_of, seam};
use super::geometry::signed_area;
use glam::{DVec2, dvec2};
use label_env::{Feature, Geometry};

const TURN: f64 = 360.0;
/// In degrees of longitude. A line takes the short way round.
const LONGEST_STEP: f64 = 180.0;
/// A box around most of the world has longer edges than that.
const LONGEST_EDGE: f64 = 270.0;

/// What becomes of a path that crosses.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mending {
    /// It stays whole, for a map that lies across the meridian.
    Join,
    /// It ends at one edge of the map, and goes on at the other.
    Cut,
}

impl Mending {
    /// The one that suits a map of `features`.
    pub fn for_map(features: &[Feature]) -> Self {
        let mut parts = Vec::new();
        for feature in features {
            parts.extend(Self::Cut.apply(&feature.geometry).paths().filter_map(bounds_of));
        }
        if seam(&parts).is_some() { Self::Join } else { Self::Cut }
    }

    pub fn apply(self, geometry: &Geometry) -> Geometry {
        Geometry {
            points: geometry.points.clone(),
            lines: geometry.lines.iter().flat_map(|line| self.line(line)).collect(),
            polygons: geometry.polygons.iter().flat_map(|rings| self.polygon(rings)).collect(),
        }
    }

    fn line(self, line: &[DVec2]) -> Vec<Vec<DVec2>> {
        let joined = joined(line, LONGEST_STEP);
        if self == Self::Join || joined == line {
            return vec![joined];
        }
        cut_line(&joined, west_edge(line))
    }

    fn polygon(self, rings: &[Vec<DVec2>]) -> Vec<Vec<Vec<DVec2>>> {
        let mut joined: Vec<_> = rings.iter().map(|ring| joined_ring(ring)).collect();
        if joined == rings {
            return vec![joined];
        }
        let outline_middle = middle(&joined[0]);
        for (index, ring) in joined.iter_mut().enumerate() {
            *ring = shifted(ring, ((outline_middle - middle(ring)) / TURN).round());
            if (signed_area(ring) < 0.0) != (index > 0) {
                ring.reverse();
            }
        }
        if self == Self::Join {
            return vec![joined];
        }
        let west = west_edge(&rings[0]);
        let piece = |turns: f64| {
            let mut rings = joined.iter().map(|ring| clipped(&shifted(ring, turns), west));
            let encloses = |ring: &Vec<DVec2>| signed_area(ring) != 0.0;
            let outline = rings.next().filter(encloses)?;
            Some(std::iter::once(outline).chain(rings.filter(encloses)).collect())
        };
        [0.0, -1.0, 1.0].into_iter().filter_map(piece).collect()
    }
}

/// `path` with whole turns added to its longitudes, so that no step is longer than `longest`.
fn joined(path: &[DVec2], longest: f64) -> Vec<DVec2> {
    let mut joined = path.to_vec();
    let mut turns = 0.0;
    for (index, [from, to]) in path.array_windows().enumerate() {
        let step = to.x - from.x;
        if step.abs() > longest && !spans_map(path, index) {
            turns -= (step / TURN).round();
        }
        joined[index + 1].x += turns * TURN;
    }
    joined
}

/// Whether the step from `index` runs from edge to edge of the map on purpose, as the equator does, or the
/// foot of an Antarctica that is cut already. The path then meets it along those edges.
fn spans_map(path: &[DVec2], index: usize) -> bool {
    let is_closed = path.first() == path.last();
    let before = path[..index].last().or(is_closed.then(|| &path[path.len() - 2]));
    let after = path.get(index + 2).or(is_closed.then(|| &path[1]));
    let [from, to] = [path[index], path[index + 1]];
    let is_near = |a: f64, b: f64| (a - b).abs() < 0.5;
    let keeps_to = |end: DVec2, next: Option<&DVec2>| next.is_none_or(|next| next.x == end.x);
    is_near((to.x - from.x).abs(), TURN) && keeps_to(from, before) && keeps_to(to, after)
}

/// One that goes round the globe is closed over the nearer pole.
fn joined_ring(ring: &[DVec2]) -> Vec<DVec2> {
    let mut path = joined(ring, LONGEST_EDGE);
    let last = path.len() - 1;
    let turns = ((path[last].x - path[0].x) / TURN).round();
    if turns == 0.0 {
        return path;
    }
    // Three laps, so that the map's edges cut it, and its own ends leave no seam.
    let pole = 90.0_f64.copysign(ring.iter().map(|at| at.y).sum());
    path = [-turns, 0.0, turns].into_iter().flat_map(|lap| shifted(&path, lap)).collect();
    let [start, end] = [path[0], path[path.len() - 1]];
    path.extend([dvec2(end.x, pole), dvec2(start.x, pole), start]);
    clipped(&path, west_edge(ring))
}

/// The longitude at which the map begins: some files count from 0 to 360.
fn west_edge(path: &[DVec2]) -> f64 {
    if path.iter().any(|at| at.x > 181.0) { 0.0 } else { -180.0 }
}

fn middle(path: &[DVec2]) -> f64 {
    bounds_of(path).unwrap_or_default().centre().x
}

fn shifted(path: &[DVec2], turns: f64) -> Vec<DVec2> {
    path.iter().map(|at| at + DVec2::X * TURN * turns).collect()
}

/// Where a step meets a meridian.
fn meeting([from, to]: [DVec2; 2], longitude: f64) -> DVec2 {
    from.lerp(to, (longitude - from.x) / (to.x - from.x)).with_x(longitude)
}

/// The pieces of a joined line, each moved into the turn that begins at `west`.
fn cut_line(line: &[DVec2], west: f64) -> Vec<Vec<DVec2>> {
    let lap = |at: DVec2| ((at.x - west) / TURN).floor();
    let mut pieces = Vec::new();
    let mut piece = vec![line[0]];
    for &[from, to] in line.array_windows() {
        if lap(from) != lap(to) {
            let edge = meeting([from, to], west + TURN * lap(from).max(lap(to)));
            piece.push(edge);
            pieces.push(shifted(&piece, -lap(from)));
            piece = vec![edge];
        }
        piece.push(to);
    }
    pieces.push(shifted(&piece, -lap(line[line.len() - 1])));
    pieces
}

/// The part of a closed ring in the turn that begins at `west`, by Sutherland and Hodgman's method.
fn clipped(ring: &[DVec2], west: f64) -> Vec<DVec2> {
    let mut ring = ring.to_vec();
    for (edge, inwards) in [(west, 1.0), (west + TURN, -1.0)] {
        let is_inside = |at: DVec2| (at.x - edge) * inwards >= 0.0;
        let mut kept = Vec::new();
        for &[from, to] in ring.array_windows() {
            if is_inside(from) != is_inside(to) {
                kept.push(meeting([from, to], edge));
            }
            kept.extend(is_inside(to).then_some(to));
        }
        kept.extend(kept.first().copied());
        ring = kept;
    }
    ring
}

#[cfg(test)]
mod tests {
    use super::*;

    fn path(corners: &[[i32; 2]]) -> Vec<DVec2> {
        corners.iter().map(|&[x, y]| dvec2(x.into(), y.into())).collect()
    }

    /// The west, the east and the area of each piece of a polygon.
    fn pieces(mending: Mending, rings: &[&[[i32; 2]]]) -> Vec<[f64; 3]> {
        let closed = rings.iter().map(|ring| path(&[ring, &ring[..1]].concat()));
        let measures = |rings: &Vec<Vec<DVec2>>| {
            let bounds = bounds_of(&rings[0]).unwrap();
            [bounds.min.x, bounds.max.x, rings.iter().map(|ring| signed_area(ring)).sum()]
        };
        mending.polygon(&Vec::from_iter(closed)).iter().map(measures).collect()
    }

    #[test]
    fn a_polygon_and_its_hole_are_joined_or_cut() {
        let outline = [[170, 0], [-160, 0], [-160, 10], [170, 10]];
        let hole = [[-175, 2], [175, 2], [175, 4], [-175, 4]];
        assert_eq!(pieces(Mending::Join, &[&outline, &hole]), [[170.0, 200.0, 280.0]]);
        assert_eq!(pieces(Mending::Cut, &[&outline, &hole]), [[170.0, 180.0, 90.0], [-180.0, -160.0, 190.0]]);
    }

    #[test]
    fn a_ring_round_a_pole_is_closed_over_it_and_wide_boxes_stay() {
        let cap = [[-50, -70], [50, -70], [150, -70], [-150, -70]];
        assert_eq!(pieces(Mending::Cut, &[&cap]), [[-180.0, 180.0, 7200.0]]);
        for east in [100, 180] {
            let band = [[-east, 0], [east, 0], [east, 1], [-east, 1]];
            assert_eq!(pieces(Mending::Cut, &[&band]), [[-east, east, 2 * east].map(f64::from)]);
        }
    }

    #[test]
    fn a_line_takes_the_short_way_but_the_equator_stays() {
        let halves = [path(&[[140, 0], [180, 4]]), path(&[[-180, 4], [-140, 8]])];
        assert_eq!(Mending::Cut.line(&path(&[[140, 0], [-140, 8]])), halves);
        let equator = path(&[[-180, 0], [180, 0]]);
        assert_eq!(Mending::Cut.line(&equator), [equator]);
    }
}
