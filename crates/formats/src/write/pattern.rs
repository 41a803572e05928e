//! The containers of a solution, with those that are packed alike taken together.

use std::collections::HashMap;
use std::fmt;

use phipack_model::{Layout, Objective, Offcut, Placement, Problem, Solution};
use serde::Serialize;

/// A list of containers shows no more runs of numbers than this.
const MOST_RUNS: usize = 4;

/// One way of packing a kind of stock. Its serialised form is part of `status --json`.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Pattern {
    /// The indices of the containers that are packed this way, in ascending order.
    pub containers: Vec<usize>,
    pub stock: String,
    /// In each of them.
    pub copies: usize,
    pub fill: f64,
    /// Only where it counts in the cost.
    pub offcut: Option<Cut>,
}

/// The part of a container that lies beyond `from` on an axis.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Cut {
    pub axis: char,
    pub from: f64,
    pub share: f64,
}

impl Cut {
    /// The offcut that counts in the cost, with the index of its container.
    pub(super) fn of(problem: &Problem, solution: &Solution) -> Option<(usize, Self)> {
        let best = solution.best_offcut(problem).filter(|_| problem.objective == Objective::Cost);
        best.map(|(index, Offcut { axis, cut, share })| (index, Self { axis: ['x', 'y', 'z'][axis], from: cut, share }))
    }
}

/// In the order of their first containers; none for a problem without stock.
pub fn patterns(problem: &Problem, solution: &Solution) -> Vec<Pattern> {
    let mut patterns: Vec<Pattern> = Vec::new();
    let mut known = HashMap::new();
    let best = Cut::of(problem, solution);
    for (index, layout) in solution.layouts.iter().enumerate() {
        let Some(kind) = layout.stock else { continue };
        let place = *known.entry((kind, contents(layout))).or_insert(patterns.len());
        if place == patterns.len() {
            let stock = problem.stock[kind].name.clone();
            let (copies, fill) = (layout.placements.len(), layout.density(problem));
            patterns.push(Pattern { containers: Vec::new(), stock, copies, fill, offcut: None });
        }
        let pattern = &mut patterns[place];
        pattern.containers.push(index);
        pattern.offcut = pattern.offcut.or(best.filter(|best| best.0 == index).map(|best| best.1));
    }
    patterns
}

/// The same for layouts whose placements differ only in their order.
fn contents(layout: &Layout) -> Vec<(usize, bool, [u64; 3], [u64; 4])> {
    let bits = |&Placement { item, mirrored, pose }: &Placement| {
        let (position, rotation) = pose.in_space();
        (item, mirrored, position.to_array().map(f64::to_bits), rotation.to_array().map(f64::to_bits))
    };
    let mut contents: Vec<_> = layout.placements.iter().map(bits).collect();
    contents.sort_unstable();
    contents
}

impl Pattern {
    pub fn layout<'a>(&self, solution: &'a Solution) -> &'a Layout {
        &solution.layouts[self.containers[0]]
    }

    /// Such as "1-3, 7: 4 × sheet, 84.2 % full". People count containers from 1.
    pub fn caption(&self) -> String {
        let run = |run: &[usize]| match run {
            [first, .., last] => format!("{}-{}", first + 1, last + 1),
            _ => (run[0] + 1).to_string(),
        };
        let mut runs: Vec<_> = self.containers.chunk_by(|here, next| here + 1 == *next).map(run).collect();
        if runs.len() > MOST_RUNS {
            runs.splice(MOST_RUNS.., ["...".to_owned()]);
        }
        let times = if self.containers.len() > 1 { format!("{} × ", self.containers.len()) } else { String::new() };
        format!("{}: {times}{}, {:.1} % full", runs.join(", "), self.stock, 100.0 * self.fill)
    }
}

/// The caption, the copies and the offcut.
impl fmt::Display for Pattern {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "{} with {} {}",
            self.caption(),
            self.copies,
            if self.copies == 1 { "copy" } else { "copies" }
        )?;
        let Some(Cut { axis, from, share }) = self.offcut else { return Ok(()) };
        write!(formatter, "; offcut of {:.1} % beyond {axis} = {}", 100.0 * share, from as f32)
    }
}
