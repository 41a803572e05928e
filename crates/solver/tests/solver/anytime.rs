//! Keeping to time, ending in contact, and working on one region.

use std::cell::Cell;
use std::f64::consts::TAU;

use phipack_model::{Problem, Solution, check};
use phipack_solver::{Options, Region, Solver, Task, Unwatched, Watch, stitch};

use crate::problem;

fn solve(problem: &Problem, task: &Task) -> Solution {
    Solver::new(problem, Options::default()).unwrap().run(task, &mut Unwatched).solution.unwrap()
}

/// Wavy outlines of so many vertices each, at quarter turns in a strip.
fn wavy(vertices: usize) -> Problem {
    let item = |lobes: f64| {
        let point = |step: usize| {
            let angle = TAU * step as f64 / vertices as f64;
            let radius = 1.0 + 0.15 * (lobes * angle).sin();
            [1.4 * radius * angle.cos(), radius * angle.sin()]
        };
        format!("{{ shape = 'polygon', count = 8, points = {:?} }}", (0..vertices).map(point).collect::<Vec<_>>())
    };
    let items = [2.0, 3.0, 4.0].map(item).join(", ");
    problem(&format!(
        "container = {{ shape = 'rectangle', height = 9 }}\nrotation = [0, 90, 180, 270]\nitems = [{items}]"
    ))
}

/// Whether the solution stays valid with this much more clearance between copies, and to the wall.
fn has_room(problem: &Problem, solution: &Solution, between: f64, wall: f64) -> bool {
    let mut problem = Problem { clearance: between, ..problem.clone() };
    problem.items.iter_mut().for_each(|item| item.wall = wall);
    check(&problem, solution).is_ok()
}

#[test]
fn detailed_outlines_end_in_contact_for_the_work_of_plain_ones() {
    let densities = [60, 1500].map(|vertices| {
        let problem = wavy(vertices);
        let mut solver = Solver::new(&problem, Options::default()).unwrap();
        let first = solver.first_solution().unwrap().density(&problem);
        let outcome = solver.run(&Task { seed: 1, work: 1_500_000, ..Task::default() }, &mut Unwatched);
        let solution = outcome.solution.unwrap();
        assert!(outcome.work < 3_000_000, "{}", outcome.work);
        assert!(solution.density(&problem) > first + 0.01);
        assert!(!has_room(&problem, &solution, 1e-3, 0.0) && !has_room(&problem, &solution, 0.0, 1e-7));
        solution.density(&problem)
    });
    assert!(densities[1] > densities[0] - 0.02, "{densities:?}");
}

#[test]
fn every_report_is_trimmed_to_its_copies() {
    struct Trimmed<'a>(&'a Problem, usize);
    impl Watch for Trimmed<'_> {
        fn found(&mut self, solution: &Solution, _: f64) {
            // The first packing goes by outlines that cover the true ones.
            if self.1 > 0 {
                let mut smaller = solution.clone();
                smaller.layouts[0].sizes[0] *= 1.0 - 1e-7;
                assert!(check(self.0, &smaller).is_err(), "{:?}", self.0.container);
            }
            self.1 += 1;
        }
    }
    let octahedron =
        "shape = 'polyhedron', parts = [[[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]]]";
    let ellipse = "shape = 'ellipse', a = 2, b = 1";
    for (container, item) in [("cube", octahedron), ("sphere", octahedron), ("circle", ellipse), ("square", ellipse)] {
        let problem = problem(&format!("container = {{ shape = '{container}' }}\nitems = [{{ {item}, count = 9 }}]"));
        let mut watch = Trimmed(&problem, 0);
        Solver::new(&problem, Options::default()).unwrap().run(&Task { work: 200_000, ..Task::default() }, &mut watch);
        assert!(watch.1 > 1, "{container}");
    }
}

#[test]
fn a_run_whose_time_goes_faster_than_its_work_ends_early_with_a_packing() {
    /// Its time is up after so many looks at it.
    struct Clock(Cell<u32>);
    impl Watch for Clock {
        fn time_used(&self) -> f64 {
            self.0.set(self.0.get() + 1);
            f64::from(self.0.get()) / 3000.0
        }
    }
    let problem = wavy(60);
    let mut solver = Solver::new(&problem, Options::default()).unwrap();
    let first = solver.first_solution().unwrap().value(&problem);
    let outcome = solver.run(&Task { work: 1_000_000_000, ..Task::default() }, &mut Clock(Cell::new(0)));
    assert!(outcome.finished && outcome.work < 20_000_000, "{}", outcome.work);
    assert!(outcome.solution.unwrap().value(&problem) < first);
}

#[test]
fn regions_share_out_the_copies_and_their_gains_add_up() {
    let items: Vec<String> = (0..20)
        .map(|size| format!("{{ shape = 'circle', radius = {}, count = 30 }}", 1.0 + 0.05 * f64::from(size)))
        .collect();
    let problem =
        problem(&format!("container = {{ shape = 'rectangle', height = 40 }}\nitems = [{}]", items.join(", ")));
    let parent = solve(&problem, &Task { work: 100_000, ..Task::default() });
    let regions = [0, 1, 2].map(|index| Region { index, count: 3 });
    let members = regions.map(|region| region.copies(&problem, parent.first_layout()));
    let mut all = members.concat();
    all.sort_unstable();
    assert!(all.into_iter().eq(0..600) && members.iter().all(|copies| copies.len() == 200));

    let go_on = |from: &Solution, region: Option<Region>, work: u64| {
        solve(&problem, &Task { seed: 2, work, from: Some(from.clone()), region, ..Task::default() })
    };
    let mut stitched = parent.clone();
    let mut best_alone = f64::INFINITY;
    for (region, copies) in regions.into_iter().zip(&members) {
        let child = go_on(&parent, Some(region), 1_000_000);
        best_alone = best_alone.min(child.value(&problem));
        stitch(&problem, &mut stitched.layouts[0], child.first_layout(), copies);
    }
    let together = go_on(&stitched, None, 100_000).value(&problem);
    assert!(together < best_alone && best_alone < parent.value(&problem), "{together} and {best_alone}");
}
