use super::labelling::{Candidate, Labelling};
use label_env::{Bounds, Grid};
use std::ops::Range;

/// The conflict graph: a vertex for each candidate, and an edge between two that overlap or belong to one
/// label. A labelling is an independent set.
pub(super) struct Graph {
    /// A label's vertices are together, the best liked first.
    pub vertices: Vec<Candidate>,
    /// The vertices of each label that has any, the most important label first.
    pub labels: Vec<Range<usize>>,
    pub edges: Edges,
}

/// Each vertex's neighbours, in one array.
pub(super) struct Edges {
    /// Where each vertex's neighbours start, and where the last one's end.
    starts: Vec<usize>,
    neighbours: Vec<u32>,
}

impl Edges {
    pub fn new() -> Self {
        Self { starts: vec![0], neighbours: Vec::new() }
    }

    /// Adds a vertex.
    pub fn push(&mut self, neighbours: impl IntoIterator<Item = usize>) {
        self.neighbours.extend(neighbours.into_iter().map(|other| other as u32));
        self.starts.push(self.neighbours.len());
    }

    #[inline]
    pub fn of(&self, vertex: usize) -> impl ExactSizeIterator<Item = usize> {
        let range = self.starts[vertex]..self.starts[vertex + 1];
        self.neighbours[range].iter().map(|&other| other as usize)
    }
}

impl Graph {
    pub fn new(labelling: &Labelling) -> Self {
        let mut vertices = Vec::new();
        let mut labels = Vec::new();
        for point in labelling.points_to_search() {
            let start = vertices.len();
            let allowed = labelling.positions(point).filter(|&claim| labelling.is_clear(point, claim));
            vertices.extend(allowed.map(|claim| Candidate { point, claim }));
            labels.push(start..vertices.len());
        }
        let edges = conflicts(&vertices, &labels, labelling.instance.grid());
        Self { vertices, labels, edges }
    }
}

/// `grid` starts empty.
fn conflicts(vertices: &[Candidate], labels: &[Range<usize>], mut grid: Grid) -> Edges {
    let extent = |label: &Range<usize>| {
        let claims = vertices[label.clone()].iter().map(|candidate| candidate.claim);
        claims.reduce(|a, b| a.union(&b)).unwrap_or_default()
    };
    for (index, label) in labels.iter().enumerate() {
        grid.insert(index, &extent(label));
    }
    let mut edges = Edges::new();
    let mut near_labels = Vec::new();
    let mut near_vertices = Vec::new();
    for label in labels {
        let meets =
            |other: usize, area: &Bounds| label.contains(&other) || vertices[other].claim.overlaps(area);
        let area = extent(label);
        grid.gather(&area, &mut near_labels);
        near_vertices.clear();
        for &other in &near_labels {
            near_vertices.extend(labels[other].clone().filter(|&vertex| meets(vertex, &area)));
        }
        for vertex in label.clone() {
            let claim = &vertices[vertex].claim;
            edges.push(near_vertices.iter().copied().filter(|&other| other != vertex && meets(other, claim)));
        }
    }
    edges
}
