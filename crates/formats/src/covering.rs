//! Finds the convex parts of a problem's meshes ahead of their first use, on several threads.

use std::cmp::Reverse;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;

use phipack_geometry::Shape;
use phipack_geometry::spatial::Solid;
use phipack_model::Problem;

use crate::wording::rough;

/// `progress` is told how many meshes are covered, and of how many, after each. Returns a note on each cover that adds
/// material.
pub fn cover_meshes(problem: &Problem, threads: usize, mut progress: impl FnMut(usize, usize)) -> Vec<String> {
    let solids = problem.items.iter().filter_map(|item| match &item.shape {
        Shape::Solid(solid) if solid.mesh().is_some() => Some((&item.name, solid)),
        _ => None,
    });
    // The largest go first, so that no thread is left alone with one at the end.
    let mut queue: Vec<&Solid> = solids.clone().map(|(_, solid)| solid).collect();
    queue.sort_by_key(|solid| Reverse(solid.triangles().triangles.len()));
    let next = AtomicUsize::new(0);
    let take = || queue.get(next.fetch_add(1, Ordering::Relaxed));
    let (done, reports) = mpsc::channel();
    std::thread::scope(|scope| {
        for done in std::iter::repeat_n(done, threads.min(queue.len())) {
            scope.spawn(move || std::iter::from_fn(take).try_for_each(|solid| done.send(solid.parts().len())));
        }
        reports.iter().zip(1..).for_each(|(_, count)| progress(count, queue.len()));
    });
    let note = |(name, solid): (&String, &Solid)| {
        let added = rough(100.0 * solid.added_volume() / solid.volume());
        format!("{name:?} is packed as {} convex parts, which add {added} % to its volume", solid.parts().len())
    };
    solids.filter(|(_, solid)| solid.added_volume() > 0.0).map(note).collect()
}

/// The problem with its meshes covered on all cores, so that no search spends its time on that.
pub fn covered(problem: Problem) -> Problem {
    cover_meshes(&problem, std::thread::available_parallelism().map_or(1, usize::from), |_, _| ());
    problem
}
