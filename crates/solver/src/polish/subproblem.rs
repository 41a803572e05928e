//! The program of one step: the container's variables, the objective and the move limits.

use phipack_model::{Layout, Objective, Problem};

use crate::container::Boundary;
use crate::nlp::{ANYWHERE, Program, Term};
use crate::pins::Pin;

/// Added to a squared distance, so that its root has derivatives at 0.
pub const SMOOTHING: f64 = 1e-24;
/// The distance has no derivative at 0, so a greatest distance under this is held along each axis instead.
pub const SHORTEST_TETHER: f64 = 1e-3;
const LEAST_SCALE: f64 = 1e-6;
/// A variable that has gone this share of the way to its move limit is held by it.
const AT_LIMIT: f64 = 0.999;
/// At size 1, no corner of a polygon around the origin is farther out than this.
const FARTHEST_CORNER: f64 = 4.0;
/// In stock a variable is drawn back to its start, by this force at its move limit.
const RESTORING_FORCE: f64 = 0.02;

/// How far one step may go.
#[derive(Clone, Copy)]
pub struct Leeway {
    /// How far a copy may shift along each axis, and how far turning or scaling may carry any point of it.
    pub move_limit: f64,
    /// Added to every least distance.
    pub margin: f64,
    /// Whether the scale may rise.
    pub may_grow: bool,
}

/// The least distance between two bodies.
#[derive(Clone, Copy)]
pub struct Gap {
    pub term: Term,
    /// At the step's start, and the most that it can come to in the step.
    pub start: f64,
    pub most: f64,
}

impl Gap {
    pub fn fixed(distance: f64) -> Self {
        Self { term: Term::Fixed(distance), start: distance, most: distance }
    }

    /// What each of the bodies keeps from a line or a plane between them.
    pub fn half(self) -> Self {
        Self { term: self.term.times(0.5), start: self.start / 2.0, most: self.most / 2.0 }
    }
}

pub struct Subproblem<'a> {
    pub problem: &'a Problem,
    pub pins: &'a [Pin],
    pub boundary: Boundary,
    /// The centre of the move limits.
    pub layout: &'a Layout,
    pub program: Program,
    /// As in [`Leeway`].
    pub move_limit: f64,
    pub margin: f64,
    /// How far a free size may change.
    pub size_limit: f64,
    pub sizes: Vec<Term>,
    pub scale: Term,
    /// Between copies that no rule gives a least distance. It includes the margin.
    pub clearance: Gap,
    /// False once a choice was made that another step, about the solution, could make better.
    pub is_exact: bool,
    /// The variables with move limits, and those limits.
    limits: Vec<(Term, [f64; 2])>,
}

impl<'a> Subproblem<'a> {
    /// `radius` gives that of a ball around an item, by its index.
    pub fn new(
        problem: &'a Problem,
        pins: &'a [Pin],
        layout: &'a Layout,
        leeway: Leeway,
        radius: impl Fn(usize) -> f64,
    ) -> Self {
        let Leeway { move_limit, margin, may_grow } = leeway;
        let container = layout.container(problem);
        let boundary = Boundary::new(&container.shape);
        // A polygon far from the origin shifts as it grows, and its copies must keep up.
        let farthest = boundary.corners.iter().map(|corner| corner.length()).fold(FARTHEST_CORNER, f64::max);
        let mut subproblem = Self {
            problem,
            pins,
            boundary,
            layout,
            program: Program::default(),
            move_limit,
            margin,
            size_limit: 2.0 * move_limit * (FARTHEST_CORNER / farthest),
            sizes: Vec::new(),
            scale: Term::Fixed(layout.scale),
            clearance: Gap::fixed(problem.clearance + margin),
            is_exact: true,
            limits: Vec::new(),
        };
        for (fixed, size) in container.sizes.iter().zip(&layout.sizes) {
            let term = match fixed {
                Some(fixed) => Term::Fixed(*fixed),
                None => subproblem.limited(*size, subproblem.size_limit, [0.0, f64::INFINITY]),
            };
            subproblem.sizes.push(term);
        }
        if problem.objective == Objective::Scale {
            let largest = layout.placements.iter().map(|placement| radius(placement.item)).fold(0.0, f64::max);
            let ceiling = if may_grow { f64::INFINITY } else { layout.scale };
            let most = problem.max_scale.map_or(ceiling, |most| most.min(ceiling));
            subproblem.scale = subproblem.limited(layout.scale, move_limit / largest, [LEAST_SCALE, most]);
            subproblem.is_exact = may_grow;
        }
        if problem.objective == Objective::Clearance {
            subproblem.free_clearance();
        }
        // A hull's objective is added with its corners.
        if subproblem.boundary.hull.is_none() {
            subproblem.add_objective();
        }
        subproblem
    }

    /// The clearance may rise by what two copies can move apart. It may fall by any amount, which brings no pair near.
    fn free_clearance(&mut self) {
        let start = self.layout.clearance.max(0.0) + self.margin;
        let rise = 2.0 * self.move_limit;
        let term = self.program.variable(start, [self.margin, start + rise]);
        self.limits.push((term, [f64::NEG_INFINITY, start + AT_LIMIT * rise]));
        self.clearance = Gap { term, start, most: start + rise };
    }

    /// How far the size with this index can change.
    pub fn size_travel(&self, size: usize) -> f64 {
        if self.sizes[size].is_free() { self.size_limit } else { 0.0 }
    }

    /// The factor on a pin's shape and position, and how far it can change.
    pub fn growth(&self, pin: &Pin) -> (Term, f64) {
        match pin.at_size {
            Some(size) => (self.sizes[0].times(size.recip()), self.size_travel(0) / size),
            None => (Term::Fixed(1.0), 0.0),
        }
    }

    /// A variable that stays within `step` of `value`.
    pub fn near(&mut self, value: f64, step: f64) -> Term {
        self.limited(value, step, ANYWHERE)
    }

    /// A variable that stays within `step` of `value`, and within the problem's own bounds.
    pub fn limited(&mut self, value: f64, step: f64, [least, most]: [f64; 2]) -> Term {
        let value = value.max(least).min(most);
        let term = self.program.variable(value, [least.max(value - step), most.min(value + step)]);
        self.limits.push((term, [value - AT_LIMIT * step, value + AT_LIMIT * step]));
        // Stock has nothing to shrink, so the nearest valid layout is sought.
        if self.layout.stock.is_some() && term.is_free() {
            let stiffness = RESTORING_FORCE * self.move_limit / (step * step);
            self.program.minimise([term], move |[variable]| (variable - value).square() * (stiffness / 2.0));
        }
        term
    }

    /// How far any point of a copy can travel in this step, if it has this many ways to turn.
    pub fn sweep(&self, turns: usize) -> f64 {
        let scaling = if self.problem.objective == Objective::Scale { 1.0 } else { 0.0 };
        self.move_limit * ((self.problem.dimension() as f64).sqrt() + (turns as f64).sqrt() + scaling)
    }

    /// Whether a solution lies against a move limit.
    pub fn is_held(&self, point: &[f64]) -> bool {
        self.limits.iter().any(|(term, [low, high])| !(*low..*high).contains(&term.at(point)))
    }

    /// The layout with a solution's sizes, scale and clearance.
    pub fn resized(&self, point: &[f64]) -> Layout {
        let clearance = self.clearance.term;
        Layout {
            clearance: if clearance.is_free() { clearance.at(point) - self.margin } else { self.layout.clearance },
            sizes: self.sizes.iter().map(|size| size.at(point)).collect(),
            scale: self.scale.at(point),
            ..self.layout.clone()
        }
    }

    /// Every objective is weighted to change about as the content does, so that contact forces are near 1.
    fn add_objective(&mut self) {
        let dimension = self.problem.dimension();
        let count = self.layout.placements.len() as f64;
        let growth = count * dimension as f64;
        match self.problem.objective {
            Objective::Scale => self.program.minimise([self.scale], move |[scale]| scale * -growth),
            Objective::Clearance => self.program.minimise([self.clearance.term], move |[gap]| gap * -growth),
            // Which copies lie in which container is settled before the polish.
            Objective::Cost | Objective::Value => {}
            Objective::Perimeter if self.sizes.len() == 2 => {
                self.program
                    .minimise([self.sizes[0], self.sizes[1]], move |[width, height]| (width + height) * count.sqrt());
            }
            // With one free size, each of these is least where the content is.
            Objective::Size | Objective::Perimeter | Objective::Area | Objective::Volume => {
                let Boundary { size_behind, unit_content, .. } = self.boundary;
                let side =
                    |axis: usize| if axis < dimension { self.sizes[size_behind[axis]] } else { Term::Fixed(1.0) };
                let sides = [0, 1, 2].map(side);
                self.program.minimise(sides, move |[x, y, z]| x * y * z * unit_content);
            }
        }
    }
}
