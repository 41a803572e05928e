//! The phi-functions against brute force and finite differences, and the polish against known optima.

mod fitting;
mod optima;
mod planar;
mod smooth;
mod spatial;
mod subsets;

use phipack_geometry::{DQuat, DVec3};
use phipack_model::{Layout, Placement, Pose, Problem};
use rand::RngExt;

use super::subproblem::{Leeway, Subproblem};
use super::{Polisher, Shapes, shapes};
use crate::frame::Frame;
use crate::nlp::Sparse;
use crate::pins::Pin;
use crate::rotation::allowed_pose;
use crate::run::Run;
use crate::{Backend, Random, Unwatched};

fn parse(text: &str) -> Problem {
    phipack_formats::parse_problem(text, "test.toml").unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// A copy that is not turned.
fn place(problem: &Problem, item: usize, position: DVec3) -> Placement {
    Placement::new(item, allowed_pose(&problem.items[item], position, DQuat::IDENTITY))
}

/// Calls `act` with a polisher and a run as the solver has them, and the layout in the solver's units.
fn in_frame<T>(problem: &Problem, layout: &Layout, act: impl FnOnce(&Polisher, Layout, &mut Run) -> T) -> T {
    let frame = Frame::new(problem).unwrap();
    let shapes = prepared(&frame.problem);
    let backend = Backend::Embedded.load().unwrap();
    let polisher =
        Polisher { problem: &frame.problem, pins: frame.pins(layout.stock), shapes: &*shapes, backend: &*backend };
    act(&polisher, frame.normalised(layout, problem).unwrap(), &mut Run::new(problem, &frame, &mut Unwatched))
}

/// Takes the layout's last copy out, and pins it where it lies.
fn pin_last(layout: &mut Layout, at_size: Option<f64>) -> [Pin; 1] {
    let Placement { item, pose, .. } = layout.placements.pop().unwrap();
    [Pin { item, pose, at_size }]
}

fn prepared(problem: &Problem) -> Box<dyn Shapes> {
    shapes(problem.items.iter().map(|item| &item.shape)).unwrap()
}

/// Every copy at a pose that `pose` gives, in a container whose sizes are all `size`.
fn layout_of(problem: &Problem, size: f64, mut pose: impl FnMut() -> Pose) -> Layout {
    let placements = problem.copies().map(|item| Placement::new(item, pose())).collect();
    Layout::new(vec![size; problem.container.sizes.len()], placements)
}

fn program(problem: &Problem, pins: &[Pin], layout: &Layout, move_limit: f64) -> Sparse {
    let shapes = prepared(problem);
    let leeway = Leeway { move_limit, margin: 0.0, may_grow: true };
    let mut subproblem = Subproblem::new(problem, pins, layout, leeway, |item| shapes.radius(item));
    drop(shapes.constrain(&mut subproblem));
    Sparse::new(subproblem.program, 100.0, 0.0)
}

/// By how much the layout misses the worst of its requirements.
fn shortfall(problem: &Problem, pins: &[Pin], layout: &Layout) -> f64 {
    let mut program = program(problem, pins, layout, 1e-3);
    program.shortfall(&program.start.clone())
}

/// Holds the gradient and the Hessian of the Lagrangian against central differences, near the program's start.
fn assert_derivatives(mut program: Sparse, random: &mut Random, case: usize) {
    const STEP: f64 = 1e-7;
    let mut draws = |count: usize| (0..count).map(|_| random.random_range(-1.0..1.0)).collect::<Vec<f64>>();
    let variables = program.start.len();
    let rows = program.rows;
    let [nudge, direction, multipliers] = [variables, variables, rows].map(&mut draws);
    let point: Vec<f64> = program.start.iter().zip(nudge).map(|(value, nudge)| value + 0.01 * nudge).collect();

    // The Lagrangian and its gradient, `step` along the direction.
    let mut lagrangian = |step: f64| {
        let point: Vec<f64> = point.iter().zip(&direction).map(|(value, along)| value + step * along).collect();
        let [mut rooms, mut gradient, mut entries] =
            [rows, variables, program.jacobian.len()].map(|count| vec![0.0; count]);
        program.constraints(&point, &mut rooms);
        program.objective_gradient(&point, &mut gradient);
        program.jacobian_values(&point, &mut entries);
        for ([row, column], entry) in program.jacobian.iter().zip(entries) {
            gradient[*column as usize] += multipliers[*row as usize] * entry;
        }
        (program.objective(&point) + dot(&rooms, &multipliers), gradient)
    };
    let (before, here, after) = (lagrangian(-STEP), lagrangian(0.0), lagrangian(STEP));
    let close = |exact: f64, estimate: f64| (exact - estimate).abs() < 1e-4 * (1.0 + exact.abs());
    assert!(close(dot(&here.1, &direction), (after.0 - before.0) / (2.0 * STEP)), "case {case}: gradient");
    let mut entries = vec![0.0; program.hessian.len()];
    let mut product = vec![0.0; variables];
    program.hessian_values(&point, 1.0, &multipliers, &mut entries);
    for ([row, column], entry) in program.hessian.iter().map(|pair| pair.map(|index| index as usize)).zip(entries) {
        product[row] += entry * direction[column];
        product[column] += if row == column { 0.0 } else { entry * direction[row] };
    }
    for (index, exact) in product.into_iter().enumerate() {
        assert!(close(exact, (after.1[index] - before.1[index]) / (2.0 * STEP)), "case {case}: Hessian row {index}");
    }
}

fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}
