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
const EFFORT: f64 = 1200.0;
const LEAST_EFFORT: f64 = 1.5e6;
const MOST_EFFORT: f64 = 2e8;
/// The temperature at the start and the end, in units of the weight of the vertex that moves in.
const FIRST_HEAT: f64 = 0.18;
const LAST_HEAT: f64 = 0.1;
/// Vertices are looked at in blocks, with a bit for each.
const BLOCK: usize = 64;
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

/// One kind of move: a vertex enters and throws out its neighbours. Even trades let labels shuffle until a
/// gap opens, and a loss is taken ever more rarely.
fn search(edges: &Edges, weights: &[f64], budget: f64, rng: &mut Xoshiro256PlusPlus) -> Vec<bool> {
    let mut set = Set::new(edges, weights);
    let mut best = set.chosen.clone();
    let mut best_total = 0.0;
    while (set.work as f64) < budget {
        let heat = FIRST_HEAT + (LAST_HEAT - FIRST_HEAT) * set.work as f64 / budget;
        for first in (0..weights.len()).step_by(BLOCK) {
            // Losses are so seldom taken that one vertex can try for its whole block, at better odds.
            let gambler = first + rng.next_u64() as usize % BLOCK;
            // Leading zeros are exponentially distributed, and cheaper than a logarithm.
            let luck = f64::from(rng.next_u64().leading_zeros() + BLOCK.ilog2()) - 0.5;
            if let Some(weight) = weights.get(gambler) {
                set.enter_if(gambler, luck * heat * LN_2 * weight);
            }
            // A quarter of them trade, at random.
            let mut traders = set.traders(first) & rng.next_u64() & rng.next_u64();
            while traders != 0 {
                set.enter_if(first + traders.trailing_zeros() as usize, 0.0);
                traders &= traders - 1;
            }
        }
        if set.total > best_total + ROUNDING {
            best_total = set.total;
            best.clone_from(&set.chosen);
        }
        set.work += weights.len().div_ceil(4);
    }
    best
}

/// An independent set that changes.
struct Set<'a> {
    edges: &'a Edges,
    weights: &'a [f64],
    chosen: Vec<bool>,
    /// What the set would lose if each vertex entered, less the rounding; infinite for those that are in it.
    losses: Vec<f64>,
    total: f64,
    work: usize,
    /// Scratch space.
    evicted: Vec<usize>,
}

impl<'a> Set<'a> {
    fn new(edges: &'a Edges, weights: &'a [f64]) -> Self {
        let mut losses: Vec<f64> = weights.iter().map(|weight| -weight - ROUNDING).collect();
        losses.resize(weights.len().next_multiple_of(BLOCK), f64::INFINITY);
        let chosen = vec![false; weights.len()];
        Self { edges, weights, chosen, losses, total: 0.0, work: 0, evicted: vec![0; weights.len()] }
    }

    /// A bit for each vertex of the block from `first` that could enter at no loss.
    fn traders(&self, first: usize) -> u64 {
        let block = self.losses[first..first + BLOCK].iter().enumerate();
        block.fold(0, |bits, (index, loss)| bits | u64::from(loss.is_sign_negative()) << index)
    }

    /// Lets `vertex` enter if that loses less than `most_loss`.
    #[inline]
    fn enter_if(&mut self, vertex: usize, most_loss: f64) {
        if self.losses[vertex] >= most_loss {
            return;
        }
        let Self { edges, weights, .. } = *self;
        let (losses, chosen, evicted) = (&mut self.losses[..], &mut self.chosen[..], &mut self.evicted[..]);
        let weight = weights[vertex];
        let mut count = 0;
        // Without a branch, which could not be predicted.
        for other in edges.of(vertex) {
            losses[other] += weight;
            evicted[count] = other;
            count += usize::from(chosen[other]);
        }
        for &other in &evicted[..count] {
            let lost = weights[other];
            edges.of(other).for_each(|third| losses[third] -= lost);
            chosen[other] = false;
            losses[other] = weight - lost - ROUNDING;
            self.total -= lost;
            self.work += edges.of(other).len();
        }
        chosen[vertex] = true;
        losses[vertex] = f64::INFINITY;
        self.total += weight;
        self.work += edges.of(vertex).len();
    }
}
