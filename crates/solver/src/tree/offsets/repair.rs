//! Turns the overlapping optimum of a relaxation into a valid packing, by linear programs that err on the safe side.

use phipack_model::Layout;

use super::figure::{Figure, placed};
use super::model::{Model, position};
use super::sector::HalfPlane;
use crate::tree::simplex::{Program, Proven};

const MOST_ROUNDS: usize = 30;
const MOST_TANGENT_ROUNDS: usize = 200;
/// What finding the line between two pieces counts as.
const LINE_OPERATIONS: u64 = 3000;

/// A packing near `start` that costs less than `best`, if one turns up. Its cost is added to `operations`.
pub fn repair(model: &Model, figures: &[&Figure], start: &[f64], best: f64, operations: &mut u64) -> Option<Layout> {
    let (mut point, mut height) = (start.to_vec(), f64::INFINITY);
    let wanted = model.frame.height(best);
    for _ in 0..MOST_ROUNDS {
        let mut program = separated(model, figures, &point);
        let solved = solve_inside(model, figures, &mut program);
        *operations += program.operations;
        let Some((next, lower)) = solved else { break };
        let gain = height - lower;
        (point, height) = (next, lower);
        if gain < 1e-13 || height - 4.0 * gain > wanted {
            break;
        }
    }
    (height < wanted - 1e-12).then(|| model.layout(figures, &point))
}

/// The program that holds every two pieces on either side of the line that separates them best at `point`.
fn separated(model: &Model, figures: &[&Figure], point: &[f64]) -> Program {
    let mut program = model.program();
    let motion = |copy: usize| placed(&figures[copy].motion, position(point, copy), model.scale(point).max(1e-9));
    for (second, figure) in figures.iter().enumerate() {
        program.rows.extend(model.wall_rows(second, std::slice::from_ref(figure)));
        for (first, other) in figures[..second].iter().enumerate() {
            let margin = model.clearance([first, second]);
            let far = margin + figure.bounds.1.distance(figure.bounds.0);
            for (a, b) in other.parts.iter().flat_map(|a| figure.parts.iter().map(move |b| (a, b))) {
                let normal = a.piece.separation(&motion(first), &b.piece, &motion(second), far).normal;
                let reach = normal.dot(a.support_point(normal) - b.support_point(-normal));
                program.rows.push(model.offset_row([first, second], HalfPlane { normal, reach, margin }));
                program.operations += LINE_OPERATIONS;
            }
        }
    }
    program
}

/// The optimum and its height, with tangents added until nothing sticks out of a round container.
fn solve_inside(model: &Model, figures: &[&Figure], program: &mut Program) -> Option<(Vec<f64>, f64)> {
    let mut basis = program.corner();
    for _ in 0..MOST_TANGENT_ROUNDS {
        let Proven::AtLeast(height) = program.solve(&mut basis, f64::INFINITY) else { return None };
        let rows = program.rows.len();
        if model.frame.is_round {
            let tangents = figures.iter().enumerate().map(|(copy, figure)| model.tangent(copy, figure, &basis.point));
            program.rows.extend(tangents.filter(|(excess, _)| *excess > 1e-11).map(|(_, row)| row));
        }
        if program.rows.len() == rows {
            return Some((basis.point, height));
        }
    }
    None
}
