//! A position for every label, overlaps and all, with the quality function that `anneal` and `prl` share.

use super::graph::Graph;
use super::labelling::Labelling;
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

/// The cost of a label's least liked position, where being overlapped costs 1. Progressive RL weighs these
/// two and leaves out its third term; our copy lost the weights, so this one is ours.
const PREFERENCE: f64 = 0.05;
/// The rank, from 0, of the least liked of eight positions.
const LAST_RANK: f64 = 7.0;

pub(super) struct Assignment {
    pub graph: Graph,
    /// Each label's vertex.
    pub choices: Vec<usize>,
    chosen: Vec<bool>,
    /// For each chosen vertex, how many others overlap it.
    overlaps: Vec<u32>,
}

impl Assignment {
    pub fn random(labelling: &Labelling, rng: &mut Xoshiro256PlusPlus) -> Self {
        let graph = Graph::new(labelling);
        let choices = graph.labels.iter().map(|vertices| rng.random_range(vertices.clone())).collect();
        let count = graph.vertices.len();
        let mut assignment = Self { graph, choices, chosen: vec![false; count], overlaps: vec![0; count] };
        for label in 0..assignment.choices.len() {
            assignment.add(assignment.choices[label]);
        }
        assignment
    }

    /// Any other of a label's vertices; its own if it has no other.
    pub fn another(&self, label: usize, rng: &mut Xoshiro256PlusPlus) -> usize {
        let vertices = &self.graph.labels[label];
        let rank = self.choices[label] - vertices.start;
        let step = rng.random_range(1..vertices.len().max(2));
        vertices.start + (rank + step) % vertices.len()
    }

    /// Moves a label, and returns by how much the cost rose.
    pub fn shift(&mut self, label: usize, to: usize) -> f64 {
        let from = std::mem::replace(&mut self.choices[label], to);
        let freed = self.remove(from);
        let overlapped = self.add(to);
        f64::from(overlapped - freed) + PREFERENCE * (to as f64 - from as f64) / LAST_RANK
    }

    /// Puts a label down, and returns how many more labels overlap.
    fn add(&mut self, vertex: usize) -> i32 {
        let mut met = 0;
        let mut overlapped = 0;
        for other in self.graph.edges.of(vertex) {
            if self.chosen[other] {
                overlapped += i32::from(self.overlaps[other] == 0);
                self.overlaps[other] += 1;
                met += 1;
            }
        }
        self.chosen[vertex] = true;
        self.overlaps[vertex] = met;
        overlapped + i32::from(met > 0)
    }

    /// Takes a label away, and returns how many fewer labels overlap.
    fn remove(&mut self, vertex: usize) -> i32 {
        let mut freed = i32::from(self.overlaps[vertex] > 0);
        for other in self.graph.edges.of(vertex) {
            if self.chosen[other] {
                self.overlaps[other] -= 1;
                freed += i32::from(self.overlaps[other] == 0);
            }
        }
        self.chosen[vertex] = false;
        freed
    }

    /// Shows labels by priority, and of equals the least overlapped first; then fills the gaps that are left.
    pub fn apply_to(mut self, labelling: &mut Labelling) {
        let points = &labelling.instance.chart.points;
        let priority = |vertex: usize| points[self.graph.vertices[vertex].point].priority;
        self.choices.sort_by(|&a, &b| {
            priority(b).total_cmp(&priority(a)).then(self.overlaps[a].cmp(&self.overlaps[b]))
        });
        for vertex in self.choices {
            labelling.place_if_free(self.graph.vertices[vertex]);
        }
        labelling.fill();
    }
}
