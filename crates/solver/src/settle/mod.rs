//! The last pass on meshes. The search and the polish see only their covers, so each copy in turn now sinks towards
//! the origin until its true surface rests on others, and the container is drawn in.

mod contacts;
mod projection;
mod sink;

use phipack_geometry::{DVec3, Shape};
use phipack_model::{ContainerShape, Layout, Objective, Problem, check_layout};

use self::contacts::Pile;
use self::sink::Sinker;
use crate::Task;
use crate::run::Run;

/// A task keeps this much of its work for each copy, but between these shares of it.
const WORK_A_COPY: u64 = 150_000;
const SHARES: [f64; 2] = [0.15, 0.5];
/// Another pass follows one that gains this share.
const WORTHWHILE: f64 = 1e-4;

/// The work of the shortest task that settles; 0 if the problem has nothing to gain from that.
pub fn least_work(problem: &Problem) -> u64 {
    downwards(problem).map_or(0, |_| WORK_A_COPY * problem.copy_count() as u64)
}

/// Runs `search` on a task, and then settles its best layout, if the problem has something to gain from that and the
/// task is long enough.
/// Every other task that goes on from a layout only settles that further.
pub fn after(task: &Task, run: &mut Run, search: impl FnOnce(&Task, &mut Run)) {
    let needed = least_work(run.original);
    let Some(down) = downwards(run.original).filter(|_| needed <= task.work) else { return search(task, run) };
    let given = task.from.as_ref().filter(|_| task.seed.is_multiple_of(2)).and_then(|from| from.layouts.first());
    if let Some(layout) = given.filter(|layout| check_layout(run.original, layout).is_ok()) {
        return settle(layout.clone(), down, task.work, run);
    }
    let [least, most] = SHARES.map(|share| (share * task.work as f64) as u64);
    let allowance = needed.clamp(least, most);
    search(&Task { work: task.work - allowance, ..task.clone() }, run);
    if let Some(best) = run.best() {
        settle(best.first_layout().clone(), down, allowance, run);
    }
}

fn settle(mut layout: Layout, down: DVec3, allowance: u64, run: &mut Run) {
    let end = run.spent() + allowance;
    while run.spent() < end && !run.should_stop() {
        let before = layout.value(run.original);
        pass(&mut layout, down, end, run);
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

/// From the lowest copy up.
fn pass(layout: &mut Layout, down: DVec3, end: u64, run: &mut Run) {
    let problem = run.original;
    let mut pile = Pile::new(problem, layout);
    let mut order: Vec<usize> = (0..layout.placements.len()).collect();
    order.sort_by(|&a, &b| {
        pile.bodies[b].bounds.centre().dot(down).total_cmp(&pile.bodies[a].bounds.centre().dot(down))
    });
    let mut depth = 0.0;
    for (done, &copy) in order.iter().enumerate() {
        let share = end.saturating_sub(run.spent()) / (order.len() - done) as u64;
        let pose = &mut layout.placements[copy].pose;
        depth = Sinker { pile: &mut pile, copy, pose, down, end: run.spent() + share, run }.sink(depth);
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
