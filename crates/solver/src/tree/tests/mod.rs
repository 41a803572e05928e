//! Proofs against known optima, plain enumeration and the packings that other methods find.

mod enumeration;
mod known;
mod random;
mod sampled;
mod simplex;
mod stock;

use phipack_model::{Problem, Solution, check};
use rand::{RngExt, SeedableRng};

use super::{Descent, Tree};
use crate::{Random, Watch};

fn parse(text: &str) -> Problem {
    phipack_formats::parse_problem(text, "test.toml").unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// How a proof ended, in costs. Both are infinite where there is no packing.
#[derive(Debug)]
struct Proved {
    best: f64,
    bound: f64,
    /// The highest bound claimed at any stop on the way.
    highest: f64,
}

struct Best<'a>(&'a Problem, Option<f64>);

impl Watch for Best<'_> {
    fn best(&self) -> Option<f64> {
        self.1
    }

    fn found(&mut self, solution: &Solution, value: f64) {
        assert_eq!(check(self.0, solution), Ok(value));
        self.1 = Some(value);
    }
}

/// Runs the tree to its end, in tasks of random lengths of which some are lost, on two trees that stand for workers.
fn prove(problem: &Problem, gap: f64, known: Option<f64>, seed: u64) -> Proved {
    let mut random = Random::seed_from_u64(seed);
    let mut best = Best(problem, known);
    let mut trees = [(); 2].map(|()| Tree::new(problem).unwrap());
    let mut pool = vec![trees[0].root()];
    let mut floor = f64::INFINITY;
    let mut nodes = 0;
    let mut highest = pool[0].bound;
    while let Some(subtree) = pool.pop() {
        let give_back = if pool.len() < 8 { random.random_range(0..4) } else { 0 };
        let descent = Descent { subtree, gap, work: 1 << random.random_range(0..12), give_back };
        let explored = trees[random.random_range(0..2)].explore(&descent, &mut best).unwrap();
        nodes += explored.counts.solved;
        assert!(nodes < 500_000, "the proof does not end: {problem:?}");
        if random.random_bool(0.1) {
            pool.push(descent.subtree);
            continue;
        }
        floor = floor.min(explored.floor.unwrap_or(f64::INFINITY));
        pool.extend(explored.open);
        pool.sort_by(|a, b| b.bound.total_cmp(&a.bound));
        highest = highest.max(pool.last().map_or(floor, |subtree| subtree.bound.min(floor)));
    }
    Proved { best: best.1.map_or(f64::INFINITY, |value| problem.objective.cost(value)), bound: floor, highest }
}

impl Proved {
    /// Asserts that the gap is closed, and that no bound ever cut off the packing found or one that costs `other`.
    #[track_caller]
    fn assert_sound(&self, gap: f64, other: f64, context: &str) {
        assert!(self.highest <= self.best.min(other), "{self:?} cuts off {other}\n{context}");
        assert!(self.bound == self.best || self.best - self.bound <= gap * self.best.abs(), "{self:?}\n{context}");
    }
}
