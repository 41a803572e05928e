//! The last pass on meshes. The search and the polish see only their covers, so each copy in turn now sinks towards
//! the origin until its true surface rests on others, and the container is drawn in.

mod contacts;
mod projection;

use phipack_geometry::spatial::Motion;
use phipack_geometry::{DQuat, DVec3, Shape};
use phipack_model::{ContainerShape, Layout, Objective, Pose, Problem};

use self::contacts::Pile;
use self::projection::{Step, project};
use crate::Task;
use crate::run::Run;

/// A task keeps one part in so many of its work for this, which may take this much work in any case.
const SHARE_PARTS: u64 = 4;
const LEAST_WORK: u64 = 300_000;
/// The first and the least length of a step, as shares of the copy's radius, and the factor between two lengths.
const LONGEST_STEP: f64 = 0.04;
const SHORTEST_STEP: f64 = 0.002;
const SHORTENING: f64 = 4.0;
/// A step keeps this share of its length from every contact, which covers what its linear model leaves out.
const MARGIN: f64 = 0.03;
/// A copy that sinks by less than this share of a step has come to rest.
const AT_REST: f64 = 0.05;
/// Another pass follows one that gains this share.
const WORTHWHILE: f64 = 1e-4;

/// Runs `search` on a task, and then settles its best layout, if the problem has something to gain from that.
pub fn after(task: &Task, run: &mut Run, search: impl FnOnce(&Task, &mut Run)) {
    let Some(down) = downwards(run.original) else { return search(task, run) };
    let allowance = task.work / SHARE_PARTS;
    search(&Task { work: task.work - allowance, ..task.clone() }, run);
    let Some(mut layout) = run.best().map(|best| best.first_layout().clone()) else { return };
    let end = run.spent() + allowance.max(LEAST_WORK);
    while run.spent() < end && !run.should_stop() {
        let before = layout.value(run.original);
        settle(&mut layout, down, end, run);
        if run.offer_restored(layout.clone().into()).is_err()
            || layout.value(run.original) > (1.0 - WORTHWHILE) * before
        {
            break;
        }
    }
}

/// The direction in which the container shrinks, if it has flat walls that move, and a cover wastes room in it.
fn downwards(problem: &Problem) -> Option<DVec3> {
    let mut shapes = problem.items.iter().filter(|item| item.count > 0).map(|item| &item.shape);
    let is_wasteful = shapes.any(|shape| matches!(shape, Shape::Solid(solid) if solid.added_volume() > 0.0));
    let is_shrunk = matches!(problem.objective, Objective::Size | Objective::Volume);
    let is_free = |axis: usize| {
        size_along(&problem.container.shape, axis).is_some_and(|size| problem.container.sizes[size].is_none())
    };
    (is_wasteful && is_shrunk).then(|| -DVec3::from([0, 1, 2].map(|axis| f64::from(is_free(axis)))))?.try_normalize()
}

/// The index of the size between the two flat walls across an axis.
fn size_along(shape: &ContainerShape, axis: usize) -> Option<usize> {
    match (shape, axis) {
        (ContainerShape::Box, _) => Some(axis),
        (ContainerShape::Cube, _) => Some(0),
        (ContainerShape::Cylinder, 2) => Some(1),
        _ => None,
    }
}

/// One pass, from the lowest copy up.
fn settle(layout: &mut Layout, down: DVec3, end: u64, run: &mut Run) {
    let problem = run.original;
    let mut pile = Pile::new(problem, layout);
    let mut order: Vec<usize> = (0..layout.placements.len()).collect();
    order.sort_by(|&a, &b| {
        pile.bodies[b].bounds.centre().dot(down).total_cmp(&pile.bodies[a].bounds.centre().dot(down))
    });
    for (done, &copy) in order.iter().enumerate() {
        let share = end.saturating_sub(run.spent()) / (order.len() - done) as u64;
        let pose = &mut layout.placements[copy].pose;
        sink(&mut pile, copy, pose, down, run.spent() + share, run);
    }
    let mut sizes = vec![0.0_f64; layout.sizes.len()];
    for body in &pile.bodies[..order.len()] {
        for (axis, size) in (0..3).filter_map(|axis| Some((axis, size_along(&problem.container.shape, axis)?))) {
            sizes[size] = sizes[size].max(body.bounds.high[axis] + body.wall(problem));
        }
    }
    for (size, drawn) in sizes.into_iter().enumerate() {
        if drawn > 0.0 && problem.container.sizes[size].is_none() {
            layout.sizes[size] = drawn;
        }
    }
}

/// Projected gradient descent of one copy's height, until the run's work is `end`.
fn sink(pile: &mut Pile, copy: usize, pose: &mut Pose, down: DVec3, end: u64, run: &mut Run) {
    let radius = pile.bodies[copy].radius();
    let mut length = LONGEST_STEP * radius;
    if run.spent() >= end || run.should_stop() {
        return;
    }
    let mut rows = pile.rows(copy, length, &mut run.record.work);
    while length > SHORTEST_STEP * radius && run.spent() < end && !run.should_stop() {
        let body = &pile.bodies[copy];
        let (before, own_down) = (body.motion, body.motion.unturn(down));
        let wanted = Step { shift: length * own_down, turn: DVec3::ZERO };
        let step = project(wanted, &rows, MARGIN * length, &mut run.record.work);
        let sunk = step.shift.dot(own_down);
        let rotation = (pose.in_space().1 * DQuat::from_scaled_axis(step.turn / radius)).normalize();
        let centre = body.solid.bounds().centre();
        let position = before.apply(centre + step.shift) - rotation * centre;
        pile.place(copy, Motion::new(position, rotation));
        let next = (sunk > 0.0).then(|| pile.rows(copy, length, &mut run.record.work));
        match next.filter(|next| next.iter().all(|row| row.slack >= 0.0)) {
            Some(next) => (*pose, rows) = (Pose::Spatial { position, rotation }, next),
            None => pile.place(copy, before),
        }
        if sunk < AT_REST * length || pile.bodies[copy].motion == before {
            length /= SHORTENING;
        }
    }
}
