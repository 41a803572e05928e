//! A loose but valid packing in no time: bounding boxes in rows. It stands in until the search has something better.

use std::f64::consts::FRAC_PI_2;

use phipack_geometry::{DQuat, DVec3};
use phipack_model::{Layout, Objective, Pose};

use crate::container::Boundary;
use crate::frame::moved_to;
use crate::polish::Polisher;
use crate::rotation::allowed_pose;
use crate::run::Run;

/// Keeps rounding from making neighbours overlap.
const HAIR: f64 = 1e-9;

/// One kind's pose, and the corners of its bounding box at scale 1.
struct Boxed {
    pose: Pose,
    low: DVec3,
    high: DVec3,
}

/// Offers the run a packing in rows, if one fits.
pub fn pack(polisher: &Polisher, run: &mut Run) {
    let problem = polisher.problem;
    let attempts = if problem.objective == Objective::Scale { 20 } else { 1 };
    let first = problem.max_scale.map_or(1.0, |most| most.min(1.0));
    let mut layouts = (0..attempts).filter_map(|attempt| in_rows(polisher, first * 0.8_f64.powi(attempt)));
    layouts.any(|layout| run.offer(&layout).is_ok());
}

fn in_rows(polisher: &Polisher, scale: f64) -> Option<Layout> {
    let problem = polisher.problem;
    let boundary = Boundary::new(&problem.container.shape);
    let dimension = problem.dimension();
    let flat = if dimension == 2 { DVec3::new(1.0, 1.0, 0.0) } else { DVec3::ONE };
    let wall = problem.items.iter().map(|item| item.wall).fold(0.0, f64::max);
    let gap = problem.widest_gap() + HAIR;

    // The block of rows goes where the walls are straight, or else inside the largest ball.
    let fixed: Vec<f64> = problem.container.sizes.iter().map(|size| size.unwrap_or(f64::INFINITY)).collect();
    let (unit, indices, centre) = (boundary.unit_extent, boundary.size_behind, boundary.unit_centre);
    let rooms = boundary.flat_walls.iter().map(|wall| wall.factor - wall.normal.dot(centre));
    let inradius = if boundary.corners.is_empty() { 1.0 } else { rooms.fold(f64::INFINITY, f64::min) };
    let round = DVec3::select(unit.cmpeq(DVec3::ONE), DVec3::ONE, DVec3::ZERO);
    let limits = DVec3::from([0, 1, 2].map(|axis| match fixed.get(indices[axis]) {
        Some(size) if round[axis] == 1.0 => 2.0 * (size * inradius - wall) / round.length(),
        Some(size) if axis < dimension => size - 2.0 * wall,
        _ => f64::INFINITY,
    }));

    let boxes: Vec<Boxed> =
        (0..problem.items.len()).map(|kind| boxed(polisher, kind, limits / scale)).collect::<Option<_>>()?;
    let sides: Vec<DVec3> =
        problem.copies().map(|kind| scale * (boxes[kind].high - boxes[kind].low) * flat + gap).collect();
    let (corners, block) = stack(&sides, limits + gap + HAIR, dimension);
    let block = (block - gap) * flat;

    let needed = |size: usize| {
        let axis = indices.iter().position(|index| *index == size).unwrap_or(0);
        let longest = (0..dimension).filter(|axis| indices[*axis] == size).map(|axis| block[axis]).fold(0.0, f64::max);
        if round[axis] == 1.0 { ((block * round).length() / 2.0 + wall) / inradius } else { longest + 2.0 * wall }
    };
    let sizes =
        problem.container.sizes.iter().enumerate().map(|(size, fixed)| fixed.unwrap_or_else(|| needed(size) + HAIR));
    let sizes: Vec<f64> = sizes.collect();
    let middle = centre * DVec3::from(indices.map(|index| sizes.get(index).copied().unwrap_or(0.0)));
    let place = |(kind, corner): (usize, &DVec3)| {
        moved_to(&boxes[kind].pose, middle - block / 2.0 + corner - scale * boxes[kind].low)
    };
    let mut layout = Layout {
        sizes,
        hull: Default::default(),
        scale,
        placements: problem.placements(problem.copies().zip(&corners).map(place)),
    };
    polisher.shapes.wrap(problem, &mut layout);
    Some(layout)
}

/// The allowed pose, of a few, with the least bounding box that is within `limits`.
fn boxed(polisher: &Polisher, kind: usize, limits: DVec3) -> Option<Boxed> {
    let item = &polisher.problem.items[kind];
    let dimension = item.shape.dimension();
    let turns: Vec<DQuat> = match dimension {
        2 => (0..72).map(|step| DQuat::from_rotation_z(f64::from(5 * step).to_radians())).collect(),
        _ => {
            let quarters = |axis: DVec3| [DQuat::IDENTITY, DQuat::from_axis_angle(axis, FRAC_PI_2)];
            let tips = quarters(DVec3::X).into_iter().chain([quarters(DVec3::Y)[1]]);
            tips.flat_map(|tip| quarters(DVec3::Z).map(|turn| turn * tip)).collect()
        }
    };
    let poses = turns.into_iter().map(|turn| allowed_pose(item, DVec3::ZERO, turn));
    let boxes = poses.map(|pose| {
        let reach = |sign: f64| {
            [0, 1, 2].map(|axis| {
                if axis < dimension { polisher.shapes.reach(kind, &pose, sign * DVec3::AXES[axis]) } else { 0.5 }
            })
        };
        Boxed { pose, low: -DVec3::from(reach(-1.0)), high: DVec3::from(reach(1.0)) }
    });
    let content = |boxed: &Boxed| (boxed.high - boxed.low).element_product();
    boxes
        .filter(|boxed| (boxed.high - boxed.low).cmple(limits + HAIR).all())
        .min_by(|a, b| content(a).total_cmp(&content(b)))
}

/// Lays boxes in rows, and rows in layers. Returns each box's lowest corner, and the sides of the whole block.
fn stack(sides: &[DVec3], limits: DVec3, dimension: usize) -> (Vec<DVec3>, DVec3) {
    // The block grows along its least limited axis, and is about as wide on any other free one.
    let mut axes: Vec<usize> = (0..dimension).collect();
    axes.sort_by(|&a, &b| limits[a].total_cmp(&limits[b]));
    let content: f64 = sides.iter().map(|side| side.to_array()[..dimension].iter().product::<f64>()).sum();
    let limits =
        DVec3::select(limits.is_finite_mask(), limits, DVec3::splat(1.1 * content.powf(1.0 / dimension as f64)));
    let mut order: Vec<usize> = (0..sides.len()).collect();
    order.sort_by(|&a, &b| sides[b][axes[dimension - 1]].total_cmp(&sides[a][axes[dimension - 1]]));

    let (mut corners, mut block) = (vec![DVec3::ZERO; sides.len()], DVec3::ZERO);
    let (mut cursor, mut filled) = (DVec3::ZERO, DVec3::ZERO);
    for index in order {
        for pair in axes.windows(2) {
            if cursor[pair[0]] > 0.0 && cursor[pair[0]] + sides[index][pair[0]] > limits[pair[0]] {
                cursor[pair[1]] = filled[pair[1]];
                for &inner in axes.iter().take_while(|axis| **axis != pair[1]) {
                    (cursor[inner], filled[inner]) = (0.0, 0.0);
                }
            }
        }
        corners[index] = cursor;
        filled = filled.max(cursor + sides[index]);
        block = block.max(filled);
        cursor[axes[0]] += sides[index][axes[0]];
    }
    (corners, block)
}
