//! One round's program: the container's variables, the objective, the move limits and the near pairs.

use phipack_model::{ContainerShape, Layout, Objective, Problem};

use super::Shapes;
use crate::measures::{extent_of, widest_gap};
use crate::nlp::{Program, Term};

pub struct Round<'a> {
    pub problem: &'a Problem,
    /// The centre of the move limits.
    pub layout: &'a Layout,
    pub program: Program,
    /// How far an item may shift along each axis, and how far turning or scaling may carry any point of it.
    pub reach: f64,
    /// Added to every least distance.
    pub margin: f64,
    pub sizes: Vec<Term>,
    pub scale: Term,
    /// False once a choice was made that another round, about the solution, could make better.
    pub is_exact: bool,
    /// The variables with move limits, and those limits.
    limits: Vec<(Term, [f64; 2])>,
}

impl<'a> Round<'a> {
    pub fn new(problem: &'a Problem, shapes: &dyn Shapes, layout: &'a Layout, reach: f64, margin: f64) -> Self {
        let (program, sizes, scale) = (Program::default(), Vec::new(), Term::Fixed(layout.scale));
        let mut round =
            Self { problem, layout, program, reach, margin, sizes, scale, is_exact: true, limits: Vec::new() };
        for (fixed, size) in problem.container.sizes.iter().zip(&layout.sizes) {
            let term =
                fixed.map_or_else(|| round.limited(*size, round.size_reach(), [0.0, f64::INFINITY]), Term::Fixed);
            round.sizes.push(term);
        }
        if problem.objective == Objective::Scale {
            let largest = (0..problem.items.len()).map(|kind| shapes.radius(kind)).fold(0.0, f64::max);
            round.scale =
                round.limited(layout.scale, reach / largest, [1e-6, problem.max_scale.unwrap_or(f64::INFINITY)]);
        }
        round.add_objective();
        round
    }

    /// How far a free size may change.
    pub fn size_reach(&self) -> f64 {
        2.0 * self.reach
    }

    /// A variable that stays within `step` of `value`, and within the problem's own `bounds`.
    pub fn limited(&mut self, value: f64, step: f64, [least, most]: [f64; 2]) -> Term {
        let value = value.max(least).min(most);
        let term = self.program.variable(value, [least.max(value - step), most.min(value + step)]);
        self.limits.push((term, [value - 0.999 * step, value + 0.999 * step]));
        term
    }

    /// How far any point of an item can travel in this round, if it has this many ways to turn.
    pub fn sweep(&self, turns: usize) -> f64 {
        let scaling = if self.problem.objective == Objective::Scale { 1.0 } else { 0.0 };
        self.reach * ((self.problem.dimension() as f64).sqrt() + (turns as f64).sqrt() + scaling)
    }

    /// The pairs of items that could come too close, each with its least distance. `reaches` are the radii about their
    /// positions that they stay within.
    pub fn near_pairs(&self, reaches: &[f64]) -> Vec<(usize, usize, f64)> {
        let kinds: Vec<usize> = self.problem.copies().collect();
        let positions: Vec<_> = self.layout.placements.iter().map(|placement| placement.pose.in_space().0).collect();
        let widest = widest_gap(self.problem);
        let axis = positions.iter().map(|position| (position - positions[0]).abs()).sum::<glam::DVec3>().max_position();
        let front = |item: usize| positions[item][axis] - reaches[item];
        let mut order: Vec<usize> = (0..positions.len()).collect();
        order.sort_by(|&a, &b| front(a).total_cmp(&front(b)));
        let mut pairs = Vec::new();
        for (place, &first) in order.iter().enumerate() {
            let back = positions[first][axis] + reaches[first] + widest;
            for &second in order[place + 1..].iter().take_while(|&&second| front(second) < back) {
                let room = positions[first].distance(positions[second]) - reaches[first] - reaches[second];
                if room < widest {
                    let gap = self.problem.distances_between(kinds[first], kinds[second]).min;
                    pairs.extend((room < gap).then_some((first, second, gap + self.margin)));
                }
            }
        }
        pairs
    }

    /// Whether a solution lies against a move limit.
    pub fn is_held(&self, point: &[f64]) -> bool {
        self.limits.iter().any(|(term, [low, high])| !(*low..*high).contains(&term.at(point)))
    }

    /// The round's layout with a solution's sizes and scale.
    pub fn resized(&self, point: &[f64]) -> Layout {
        Layout {
            sizes: self.sizes.iter().map(|size| size.at(point)).collect(),
            scale: self.scale.at(point),
            ..self.layout.clone()
        }
    }

    /// Every objective is weighted to change about as the content does, so that contact forces are near 1.
    /// A hull's is added with its corners.
    fn add_objective(&mut self) {
        let (shape, dimension) = (&self.problem.container.shape, self.problem.dimension());
        let count = self.layout.placements.len() as f64;
        match self.problem.objective {
            _ if matches!(shape, ContainerShape::Hull { .. }) => {}
            Objective::Scale => self.program.minimise([self.scale], move |[scale]| scale * (-count * dimension as f64)),
            Objective::Perimeter if self.sizes.len() == 2 => {
                self.program
                    .minimise([self.sizes[0], self.sizes[1]], move |[width, height]| (width + height) * count.sqrt());
            }
            _ => {
                let indices = extent_of(shape, &[1.0; 3]).1;
                let sides =
                    [0, 1, 2].map(|axis| if axis < dimension { self.sizes[indices[axis]] } else { Term::Fixed(1.0) });
                let unit = shape.content(&[1.0; 3][..self.sizes.len()]);
                self.program.minimise(sides, move |[x, y, z]| x * y * z * unit);
            }
        }
    }
}

/// The pairs of items that have a greatest distance, each with that distance.
pub fn tethered_pairs(problem: &Problem) -> Vec<(usize, usize, f64)> {
    let copies = |kind: usize| problem.copies().enumerate().filter(move |copy| copy.1 == kind).map(|copy| copy.0);
    let mut pairs = Vec::new();
    for rule in &problem.distances {
        let ([a, b], Some(most)) = (rule.between, rule.max) else { continue };
        for first in copies(a) {
            pairs.extend(copies(b).filter(|second| a != b || *second > first).map(|second| (first, second, most)));
        }
    }
    pairs
}
