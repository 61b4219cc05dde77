//! The heaviest independent set of a graph: exact reduction, then annealed local search on each component
//! that is left.

use super::graph::Edges;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};
use std::collections::VecDeque;
use std::f64::consts::LN_2;
use std::mem::take;

/// The search's effort for each vertex, in neighbours updated; and the least and most for a whole graph.
/// Counting work rather than time keeps the result the same on every machine.
const EFFORT: f64 = 9000.0;
const LEAST_EFFORT: f64 = 1e7;
const MOST_EFFORT: f64 = 6e8;
/// The temperature at the start and the end, in units of the weight of the vertex that moves in.
const FIRST_HEAT: f64 = 0.2;
const LAST_HEAT: f64 = 0.09;
/// A move that loses more, in the same units, is not considered.
const MOST_LOSS: f64 = 1.5;
/// Sums of weights that differ by less are equal.
const ROUNDING: f64 = 1e-9;
/// A vertex with more neighbours is too costly to compare with them, and unlikely to be simpler than any.
const MOST_COMPARED: usize = 64;

/// The vertices of the heaviest independent set that is found.
pub(super) fn heaviest(edges: &Edges, weights: &[f64]) -> Vec<usize> {
    let kept = reduce(edges, weights);
    let count = kept.iter().filter(|&&kept| kept).count() as f64;
    let effort = (EFFORT * count).clamp(LEAST_EFFORT, MOST_EFFORT) / count;
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut unvisited = kept.clone();
    let mut index_in_component = vec![0; weights.len()];
    let mut set = Vec::new();
    for start in 0..weights.len() {
        if !unvisited[start] {
            continue;
        }
        let component = visit_component(edges, &mut unvisited, start);
        for (index, &vertex) in component.iter().enumerate() {
            index_in_component[vertex] = index;
        }
        let mut local_edges = Edges::new();
        for &vertex in &component {
            let neighbours = edges.of(vertex).filter(|&other| kept[other]);
            local_edges.push(neighbours.map(|other| index_in_component[other]));
        }
        let local_weights: Vec<f64> = component.iter().map(|&vertex| weights[vertex]).collect();
        // A small component is soon searched through.
        let enough = 40.0 * component.len().pow(2) as f64;
        let budget = component.len() as f64 * effort.min(enough);
        let chosen = search(&local_edges, &local_weights, budget, &mut rng);
        set.extend(component.into_iter().filter(|&vertex| chosen[index_in_component[vertex]]));
    }
    set
}

/// Which vertices are kept once each is dropped that a neighbour makes needless: one that weighs as much
/// and conflicts with nothing more. Some heaviest set lies among them.
fn reduce(edges: &Edges, weights: &[f64]) -> Vec<bool> {
    let count = weights.len();
    let mut kept = vec![true; count];
    let mut queue = VecDeque::from_iter(0..count);
    let mut queued = vec![true; count];
    let mut bits = vec![0_u64; count];
    let mut neighbours = Vec::new();
    while let Some(vertex) = queue.pop_front() {
        queued[vertex] = false;
        neighbours.clear();
        neighbours.extend(edges.of(vertex).filter(|&other| kept[other]));
        if !kept[vertex] || neighbours.is_empty() || neighbours.len() > MOST_COMPARED {
            continue;
        }
        // Each neighbour has a bit, so that one pass over another's neighbours shows which it shares.
        for (index, &other) in neighbours.iter().enumerate() {
            bits[other] = 1 << index;
        }
        let mut all = u64::MAX >> (64 - neighbours.len());
        for &other in neighbours.iter().filter(|&&other| weights[other] <= weights[vertex]) {
            let shared = edges.of(other).fold(bits[other], |shared, third| shared | bits[third]);
            if shared & all != all {
                continue;
            }
            kept[other] = false;
            all &= !bits[other];
            for third in edges.of(other) {
                if kept[third] && !queued[third] {
                    queued[third] = true;
                    queue.push_back(third);
                }
            }
        }
        for &other in &neighbours {
            bits[other] = 0;
        }
    }
    kept
}

/// Visits `start` and the unvisited vertices that it is connected to, and returns them in order.
fn visit_component(edges: &Edges, unvisited: &mut [bool], start: usize) -> Vec<usize> {
    unvisited[start] = false;
    let mut component = vec![start];
    let mut done = 0;
    while let Some(&vertex) = component.get(done) {
        component.extend(edges.of(vertex).filter(|&other| take(&mut unvisited[other])));
        done += 1;
    }
    component.sort_unstable();
    component
}

/// One kind of move: a vertex enters and throws out its neighbours. An even trade is taken half of the
/// time, which lets labels shuffle until a gap opens, and a loss ever more rarely.
fn search(edges: &Edges, weights: &[f64], budget: f64, rng: &mut Xoshiro256PlusPlus) -> Vec<bool> {
    let mut chosen = vec![false; weights.len()];
    // The weight of each vertex's chosen neighbours.
    let mut in_the_way = vec![0.0; weights.len()];
    let mut total = 0.0;
    let mut best = chosen.clone();
    let mut best_total = 0.0;
    let mut work = 0;
    while (work as f64) < budget {
        let heat = FIRST_HEAT + (LAST_HEAT - FIRST_HEAT) * work as f64 / budget;
        work += weights.len();
        for (vertex, &weight) in weights.iter().enumerate() {
            let loss = (in_the_way[vertex] - weight) / weight;
            if chosen[vertex] || loss > MOST_LOSS || !accepts(loss, heat, rng) {
                continue;
            }
            let mut add_weight = |vertex: usize, weight: f64| {
                for other in edges.of(vertex) {
                    in_the_way[other] += weight;
                }
                total += weight;
                work += edges.of(vertex).len();
            };
            for other in edges.of(vertex) {
                if take(&mut chosen[other]) {
                    add_weight(other, -weights[other]);
                }
            }
            add_weight(vertex, weight);
            chosen[vertex] = true;
        }
        if total > best_total + ROUNDING {
            best_total = total;
            best.clone_from(&chosen);
        }
    }
    best
}

fn accepts(loss: f64, heat: f64, rng: &mut Xoshiro256PlusPlus) -> bool {
    // Leading zeros are exponentially distributed, and cheaper than a logarithm.
    let draw = f64::from(rng.next_u64().leading_zeros()) - 0.5;
    loss < -ROUNDING || loss < draw * heat * LN_2
}
