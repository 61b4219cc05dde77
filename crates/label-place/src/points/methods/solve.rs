use super::Algorithm;
use crate::points::graph::Graph;
use crate::points::labelling::Labelling;
use crate::points::{areas, doubts, independent_set, leaders, ranks, stacks};

/// A heavy independent set of the conflict graph, then leaders for the labels that are left.
pub(super) struct Solve;

impl Algorithm for Solve {
    fn summary(&self) -> &'static str {
        "Reduction and local search, then leaders"
    }

    fn place(&self, labelling: &mut Labelling) {
        let graph = Graph::new(labelling);
        let by_point = &labelling.weights;
        let weights: Vec<f64> = graph.vertices.iter().map(|candidate| by_point[candidate.point]).collect();
        for vertex in independent_set::heaviest(&graph.edges, &weights) {
            labelling.place_if_free(graph.vertices[vertex]);
        }
        ranks::promote(labelling);
        labelling.fill();
        labelling.improve_sides();
        if doubts::may_hide(labelling) {
            doubts::forbid(labelling);
        }
        leaders::add(labelling);
        areas::leave_neighbours(labelling);
        stacks::add(labelling);
        doubts::lessen(labelling);
    }
}
