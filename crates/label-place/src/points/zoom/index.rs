//! Finds what may be in a label's way at any magnification from a given one on.

use super::NEVER;
use super::span::meeting;
use glam::DVec2;
use label_env::Bounds;

/// One thing, or all below a branch.
#[derive(Clone, Copy)]
struct Node {
    /// Where it lies on the map.
    place: Bounds,
    /// How far it reaches from there on the screen.
    extent: Bounds,
    /// The magnification from which it shows.
    from: f64,
}

impl Node {
    const ABSENT: Self = {
        let nowhere = Bounds { min: DVec2::INFINITY, max: DVec2::NEG_INFINITY };
        Self { place: nowhere, extent: nowhere, from: NEVER }
    };

    fn joined(&self, other: &Self) -> Self {
        Self {
            place: self.place.union(&other.place),
            extent: self.extent.union(&other.extent),
            from: self.from.min(other.from),
        }
    }
}

/// A k-d tree in which each branch knows when its first thing shows. A grid would not do: the places that
/// crowd one cell at 1 are screens apart at 64, and only a few of them show early.
pub(super) struct Index {
    /// A full binary tree. The root is at 1, and the children of `n` are at `2n` and `2n + 1`.
    nodes: Vec<Node>,
    places: Vec<Bounds>,
    /// By thing.
    leaves: Vec<usize>,
    /// By leaf, from the first.
    things: Vec<usize>,
}

impl Index {
    /// For things at `places`, of which none shows yet.
    pub fn new(places: Vec<Bounds>) -> Self {
        let width = places.len().next_power_of_two();
        let mut things: Vec<usize> = (0..places.len()).collect();
        arrange(&mut things, width, &places);
        let mut leaves = vec![0; places.len()];
        for (rank, &thing) in things.iter().enumerate() {
            leaves[thing] = width + rank;
        }
        Self { nodes: vec![Node::ABSENT; 2 * width], places, leaves, things }
    }

    /// Shows `thing` from a magnification on. Its `extent` must hold the origin.
    pub fn show(&mut self, thing: usize, extent: Bounds, from: f64) {
        self.set(thing, Node { place: self.places[thing], extent, from });
    }

    pub fn hide(&mut self, thing: usize) {
        self.set(thing, Node::ABSENT);
    }

    fn set(&mut self, thing: usize, leaf: Node) {
        let mut node = self.leaves[thing];
        self.nodes[node] = leaf;
        while node > 1 {
            node /= 2;
            self.nodes[node] = self.nodes[2 * node].joined(&self.nodes[2 * node + 1]);
        }
    }

    /// The magnification, `from` or later, after which nothing that shows is in the way of a label, and the
    /// thing that is so last. The label's `extent` holds its `anchor`, and is seen from there.
    ///
    /// `over_at` says until when a thing is in the way. The search gives up at `enough`.
    #[inline]
    pub fn last_in_way(
        &self,
        anchor: DVec2,
        extent: &Bounds,
        [mut from, enough]: [f64; 2],
        over_at: impl Fn(usize) -> f64,
    ) -> (f64, Option<usize>) {
        let width = self.nodes.len() / 2;
        let mut last = None;
        let mut node = 1;
        while node > 0 && from < enough {
            let Node { place, extent: other, from: shown } = &self.nodes[node];
            // Things only move outwards, so what is out of reach at one magnification stays so.
            let zoom = from.max(*shown);
            let reach = meeting(extent, other);
            let is_near = *shown < NEVER
                && ((place.min - anchor) * zoom).cmple(reach.max).all()
                && ((place.max - anchor) * zoom).cmpge(reach.min).all();
            if is_near && node < width {
                node *= 2;
                continue;
            }
            if is_near {
                let thing = self.things[node - width];
                let end = over_at(thing);
                if end > zoom {
                    (from, last) = (end, Some(thing));
                }
            }
            // On to the next branch to the right; past the root, that is 0.
            node >>= node.trailing_ones();
            node += usize::from(node > 0);
        }
        (from, last)
    }
}

/// Orders `things` as the leaves of a branch that has `width` of them.
fn arrange(things: &mut [usize], width: usize, places: &[Bounds]) {
    if things.len() < 2 {
        return;
    }
    let half = width / 2;
    if things.len() > half {
        let all = things.iter().fold(Node::ABSENT.place, |all, &thing| all.union(&places[thing]));
        // Labels are wide, and so are the branches that suit them.
        let axis = usize::from(all.size().x < 3.0 * all.size().y);
        let middle = |thing: usize| places[thing].centre()[axis];
        things.select_nth_unstable_by(half, |&a, &b| middle(a).total_cmp(&middle(b)));
    }
    let (left, right) = things.split_at_mut(half.min(things.len()));
    arrange(left, half, places);
    arrange(right, half, places);
}
