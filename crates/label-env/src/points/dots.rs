//! Finds the markers near an area, however tightly they crowd.

use super::{Bounds, Chart, Grid};
use glam::DVec2;

/// A group of at most this many dots is not split.
const MOST_IN_LEAF: usize = 16;

/// The marker of all the points with one anchor.
#[derive(Clone, Copy, Debug)]
pub(super) struct Dot {
    pub anchor: DVec2,
    /// The greatest of them.
    pub point: usize,
}

/// A grid with a k-d tree in each cell. Most trees are one leaf, but a cluster can put thousands in a cell.
#[derive(Clone, Debug)]
pub(super) struct Dots {
    dots: Vec<Dot>,
    /// Each is followed by its descendants.
    nodes: Vec<Node>,
    roots: Grid,
}

#[derive(Clone, Debug)]
struct Node {
    bounds: Bounds,
    /// Empty unless it is a leaf.
    dots: std::ops::Range<usize>,
    /// The node after its last descendant.
    end: usize,
}

impl Dots {
    /// `cell` is about the size of the areas that will be searched.
    pub fn new(chart: &Chart, cell: DVec2) -> Self {
        let mut dots = distinct(chart);
        let mut roots = Grid::new(chart.size, cell, dots.len());
        dots.sort_by_cached_key(|dot| roots.cell_of(dot.anchor));
        let cells = dots.chunk_by(|a, b| roots.cell_of(a.anchor) == roots.cell_of(b.anchor));
        let counts: Vec<usize> = cells.map(<[Dot]>::len).collect();
        let mut nodes = Vec::new();
        let mut first = 0;
        for count in counts {
            let anchor = dots[first].anchor;
            roots.insert(nodes.len(), &Bounds::between(anchor, anchor));
            add_tree(&mut nodes, &mut dots[first..first + count], first);
            first += count;
        }
        Self { dots, nodes, roots }
    }

    /// At least the dots in `area`, each once.
    #[inline]
    pub fn near(&self, area: Bounds) -> impl Iterator<Item = &Dot> {
        self.roots.near(&area).flat_map(move |root| self.leaves(root, area)).flatten()
    }

    /// The dots of each leaf under `root` that touches `area`.
    #[inline]
    fn leaves(&self, root: usize, area: Bounds) -> impl Iterator<Item = &[Dot]> {
        let end = self.nodes[root].end;
        let mut next = root;
        std::iter::from_fn(move || {
            while next < end {
                let node = &self.nodes[next];
                let touches = node.bounds.shared(&area).min_element() >= 0.0;
                next = if touches { next + 1 } else { node.end };
                if touches && !node.dots.is_empty() {
                    return Some(&self.dots[node.dots.clone()]);
                }
            }
            None
        })
    }
}

/// Adds the nodes for `dots`, which start at the index `first`, halving them along their longer side.
fn add_tree(nodes: &mut Vec<Node>, dots: &mut [Dot], first: usize) {
    let spots = dots.iter().map(|dot| Bounds::between(dot.anchor, dot.anchor));
    let bounds = spots.reduce(|a, b| a.union(&b)).unwrap_or_default();
    let root = nodes.len();
    if dots.len() <= MOST_IN_LEAF {
        nodes.push(Node { bounds, dots: first..first + dots.len(), end: root + 1 });
        return;
    }
    nodes.push(Node { bounds, dots: 0..0, end: root });
    let axis = bounds.size().max_position();
    let middle = dots.len() / 2;
    dots.select_nth_unstable_by(middle, |a, b| a.anchor[axis].total_cmp(&b.anchor[axis]));
    add_tree(nodes, &mut dots[..middle], first);
    add_tree(nodes, &mut dots[middle..], first + middle);
    nodes[root].end = nodes.len();
}

fn distinct(chart: &Chart) -> Vec<Dot> {
    let points = &chart.points;
    let mut dots: Vec<Dot> =
        (0..points.len()).map(|point| Dot { anchor: points[point].anchor, point }).collect();
    dots.retain(|dot| dot.anchor.is_finite() && !chart.areas.contains_key(&dot.point));
    dots.sort_unstable_by(|a, b| {
        let greatest_first = || points[b.point].priority.total_cmp(&points[a.point].priority);
        a.anchor.x.total_cmp(&b.anchor.x).then(a.anchor.y.total_cmp(&b.anchor.y)).then_with(greatest_first)
    });
    dots.dedup_by_key(|dot| dot.anchor);
    dots
}
