//! A chordal graph that holds given cliques, by eliminating a vertex of least degree at each step.
//!
//! The graph is kept as its cliques, as in George and Liu, "The evolution of the minimum degree ordering
//! algorithm", SIAM Review 31 (1989).

use std::collections::BTreeSet;

use crate::run::{Control, Result, cost};

/// Vertices that are eliminated together, and their neighbours at that time. Both lists increase.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Clique {
    pub own: Vec<usize>,
    /// These are eliminated later, and lie together in one later clique.
    pub shared: Vec<usize>,
}

impl Clique {
    /// All its vertices, in increasing order.
    pub fn vertices(&self) -> Vec<usize> {
        let mut all = [&self.own[..], &self.shared].concat();
        all.sort_unstable();
        all
    }
}

/// Cliques in the order of elimination. Each of the given sets lies within one, and each vertex is owned by one.
pub(crate) fn chordal_cliques(vertices: usize, sets: &[&[usize]], control: &Control) -> Result<Vec<Clique>> {
    let mut graph = Hypergraph::new(vertices, sets);
    let mut degrees = Vec::with_capacity(vertices);
    for vertex in 0..vertices {
        degrees.push(graph.neighbourhood(vertex, control)?.len());
    }
    let mut queue: BTreeSet<(usize, usize)> = degrees.iter().copied().zip(0..).collect();
    let mut cliques = Vec::new();
    while let Some(&(_, pivot)) = queue.first() {
        let mut members = graph.neighbourhood(pivot, control)?;
        members.sort_unstable();
        graph.join(&members);
        let mut clique = Clique { own: Vec::new(), shared: Vec::new() };
        for &vertex in &members {
            queue.remove(&(degrees[vertex], vertex));
            degrees[vertex] = graph.neighbourhood(vertex, control)?.len();
            if degrees[vertex] == members.len() {
                clique.own.push(vertex);
            } else {
                clique.shared.push(vertex);
            }
        }
        graph.eliminate(&clique);
        for &vertex in &clique.shared {
            degrees[vertex] -= clique.own.len();
            queue.insert((degrees[vertex], vertex));
        }
        cliques.push(clique);
    }
    Ok(cliques)
}

struct Hypergraph {
    /// A set that has been absorbed is empty.
    sets: Vec<Vec<usize>>,
    /// The sets that each vertex lies in.
    incident: Vec<Vec<usize>>,
    seen: Vec<bool>,
}

impl Hypergraph {
    fn new(vertices: usize, sets: &[&[usize]]) -> Self {
        let mut graph =
            Self { sets: Vec::new(), incident: vec![Vec::new(); vertices], seen: vec![false; vertices] };
        sets.iter().for_each(|set| graph.join(set));
        graph
    }

    fn join(&mut self, set: &[usize]) {
        for &vertex in set {
            self.incident[vertex].push(self.sets.len());
        }
        self.sets.push(set.to_vec());
    }

    /// A vertex and its neighbours.
    fn neighbourhood(&mut self, vertex: usize, control: &Control) -> Result<Vec<usize>> {
        self.incident[vertex].retain(|&set| !self.sets[set].is_empty());
        let mut found = vec![vertex];
        self.seen[vertex] = true;
        for &set in &self.incident[vertex] {
            for &other in &self.sets[set] {
                if !std::mem::replace(&mut self.seen[other], true) {
                    found.push(other);
                }
            }
        }
        found.iter().for_each(|&other| self.seen[other] = false);
        control.spend(cost::scan(self.incident[vertex].iter().map(|&set| self.sets[set].len()).sum()))?;
        Ok(found)
    }

    /// Replaces every set that meets the clique's own vertices by its shared ones.
    fn eliminate(&mut self, clique: &Clique) {
        for &vertex in &clique.own {
            for set in std::mem::take(&mut self.incident[vertex]) {
                self.sets[set] = Vec::new();
            }
        }
        self.join(&clique.shared);
    }
}
