//! Turns the overlapping optimum of a relaxation into a valid packing, by linear programs that err on the safe side.

use phipack_model::Layout;

use super::formulation::{Formulation, position};
use super::orientation::{Orientation, placed};
use super::sector::HalfPlane;
use crate::tree::simplex::{LinearProgram, Proven};

const MOST_ROUNDS: usize = 30;
const MOST_TANGENT_ROUNDS: usize = 200;
/// A repair ends when it gains less than this, or when this many more such gains would not beat the incumbent.
const NO_GAIN: f64 = 1e-13;
const PATIENCE: f64 = 4.0;
/// A packing counts as better only by this much of the level.
const LEAST_LEAD: f64 = 1e-12;
/// A copy that sticks out of a round container by less than this passes the check.
const INSIDE: f64 = 1e-11;
/// What finding the line between two pieces counts as.
const LINE_OPERATIONS: u64 = 3000;

/// A packing near `start` that costs less than `best`, if one turns up. The effort is added to `operations`.
pub fn repair(
    formulation: &Formulation,
    orientations: &[&Orientation],
    start: &[f64],
    best: f64,
    operations: &mut u64,
) -> Option<Layout> {
    let mut point = start.to_vec();
    let mut signed_level = f64::INFINITY;
    let wanted = formulation.sizing.signed_level(best);
    for _ in 0..MOST_ROUNDS {
        let mut program = separated(formulation, orientations, &point);
        let solved = solve_inside(formulation, orientations, &mut program);
        *operations += program.operations;
        let Some((next, lower)) = solved else { break };
        let gain = signed_level - lower;
        point = next;
        signed_level = lower;
        if gain < NO_GAIN || signed_level - PATIENCE * gain > wanted {
            break;
        }
    }
    (signed_level < wanted - LEAST_LEAD).then(|| formulation.layout(orientations, &point))
}

/// The program that holds every two pieces on either side of the line that separates them best at `point`.
fn separated(formulation: &Formulation, orientations: &[&Orientation], point: &[f64]) -> LinearProgram {
    let mut program = formulation.program();
    let motion =
        |copy: usize| placed(&orientations[copy].motion, position(point, copy), formulation.scale(point).max(1e-9));
    for (second, orientation) in orientations.iter().enumerate() {
        program.rows.extend(formulation.wall_rows(second, std::slice::from_ref(orientation)));
        for (first, other) in orientations[..second].iter().enumerate() {
            let margin = formulation.clearance([first, second]);
            let far = margin + orientation.bounds.1.distance(orientation.bounds.0);
            for (a, b) in other.pieces.iter().flat_map(|a| orientation.pieces.iter().map(move |b| (a, b))) {
                let normal = a.piece.separation(&motion(first), &b.piece, &motion(second), far).normal;
                let reach = normal.dot(a.support_point(normal) - b.support_point(-normal));
                program.rows.push(formulation.offset_row([first, second], HalfPlane { normal, reach, margin }));
                program.operations += LINE_OPERATIONS;
            }
        }
    }
    program
}

/// The optimum and its signed level, with tangents added until nothing sticks out of a round container.
fn solve_inside(
    formulation: &Formulation,
    orientations: &[&Orientation],
    program: &mut LinearProgram,
) -> Option<(Vec<f64>, f64)> {
    let mut basis = program.corner();
    for _ in 0..MOST_TANGENT_ROUNDS {
        let Proven::AtLeast(signed_level) = program.solve(&mut basis, f64::INFINITY) else { return None };
        let rows = program.rows.len();
        if formulation.sizing.is_round {
            let tangents = orientations
                .iter()
                .enumerate()
                .map(|(copy, orientation)| formulation.tangent(copy, orientation, &basis.point));
            program.rows.extend(tangents.filter(|(excess, _)| *excess > INSIDE).map(|(_, row)| row));
        }
        if program.rows.len() == rows {
            return Some((basis.point, signed_level));
        }
    }
    None
}
