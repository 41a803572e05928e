//! Counts the nodes of a proof with and without pruning by the shared incumbent.
//!
//! `cargo bench --bench tree -- GAP PROBLEM...`

use std::error::Error;
use std::time::Instant;

use phipack_model::{Problem, Solution};
use phipack_solver::Watch;
use phipack_solver::tree::{Counts, Descent, Tree};

/// A run without the shared best is given up after this many times the nodes of the one with it.
const PATIENCE: u64 = 20;
/// The pool is topped up to this many subtrees, and each task has this much work.
const POOL: usize = 64;
const WORK: u64 = 10_000;

struct Shared(Option<f64>);

impl Watch for Shared {
    fn best(&self) -> Option<f64> {
        self.0
    }

    fn found(&mut self, _solution: &Solution, value: f64) {
        self.0 = Some(value);
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    let Some(gap) = arguments.next() else { return Ok(()) };
    for path in arguments {
        let problem = phipack_formats::read_problem(&path)?;
        let run = |label: &str, best: Option<f64>, is_shared: bool, most: u64| -> Result<_, Box<dyn Error>> {
            let started = Instant::now();
            let (counts, best) = prove(&problem, gap.parse()?, best, is_shared, most)?;
            let seconds = started.elapsed().as_secs_f64();
            let note = if counts.solved > most { ", given up" } else { "" };
            println!("{:20} {label:22} {:9} nodes {seconds:7.2} s{note}", problem.name, counts.solved);
            Ok((counts.solved, best))
        };
        let (nodes, best) = run("best shared", None, true, u64::MAX)?;
        run("optimum known at once", best, true, u64::MAX)?;
        run("best not shared", None, false, PATIENCE * nodes)?;
    }
    Ok(())
}

/// Works through the tree as a study does. Unless the best `is_shared`, each task prunes by its own finds alone.
fn prove(
    problem: &Problem,
    gap: f64,
    best: Option<f64>,
    is_shared: bool,
    most_nodes: u64,
) -> Result<(Counts, Option<f64>), Box<dyn Error>> {
    let mut tree = Tree::new(problem)?;
    let mut pool = vec![tree.root()];
    let mut counts = Counts::default();
    let mut shared = Shared(best);
    while let Some(subtree) = pool.pop().filter(|_| counts.solved <= most_nodes) {
        let descent = Descent { subtree, gap, work: WORK, give_back: POOL.saturating_sub(pool.len()).min(8) };
        shared.0 = shared.0.filter(|_| is_shared);
        let explored = tree.explore(&descent, &mut shared)?;
        counts += explored.counts;
        pool.extend(explored.open);
        pool.sort_by(|a, b| b.bound.total_cmp(&a.bound));
    }
    Ok((counts, shared.0))
}
