//! What a task reports, and how it stops.

use phipack_model::{Solution, check};
use phipack_solver::{Options, Solver, Task, Unwatched, Watch};

use crate::problem;

const ROUND: &str = r#"container = { shape = "rectangle" }
    items = [{ shape = "ellipse", a = 2, b = 1, count = 5 }, { shape = "circle", radius = 1, count = 5 }]"#;
const CORNERED: &str = r#"container = { shape = "rectangle", height = 5 }
    items = [{ shape = "polygon", count = 10, points = [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]] }]"#;

#[derive(Default)]
struct Recorder {
    found: Vec<(Solution, f64)>,
    is_stopped: bool,
}

impl Watch for Recorder {
    fn should_stop(&self) -> bool {
        self.is_stopped
    }

    fn found(&mut self, solution: &Solution, value: f64) {
        self.found.push((solution.clone(), value));
    }
}

#[test]
fn every_report_is_valid_and_better_than_the_last() {
    let problem = problem(ROUND);
    let mut recorder = Recorder::default();
    let outcome = Solver::new(&problem, Options::default())
        .unwrap()
        .run(&Task { work: 50_000, ..Task::default() }, &mut recorder);
    assert!(recorder.found.len() > 1 && recorder.found.is_sorted_by(|earlier, later| earlier.1 > later.1));
    assert!(recorder.found.iter().all(|(solution, value)| check(&problem, solution) == Ok(*value)));
    assert_eq!(outcome.value, recorder.found.last().map(|last| last.1));
}

#[test]
fn a_task_stopped_at_once_still_has_a_valid_packing() {
    let problem = problem(CORNERED);
    let mut stopped = Recorder { is_stopped: true, ..Recorder::default() };
    let outcome = Solver::new(&problem, Options::default())
        .unwrap()
        .run(&Task { work: u64::MAX, ..Task::default() }, &mut stopped);
    assert!(!outcome.finished && check(&problem, &outcome.solution.unwrap()).is_ok());
}

#[test]
fn only_fine_runs_are_polished_when_they_seem_to_lose() {
    struct Unbeatable;
    impl Watch for Unbeatable {
        fn best(&self) -> Option<f64> {
            Some(2.9)
        }
    }
    let problem = problem(
        r#"container = { shape = "circle" }
        items = [{ shape = "circle", radius = 1, count = 7 }]"#,
    );
    let mut solver = Solver::new(&problem, Options::default()).unwrap();
    let task = Task { work: 20_000, ..Task::default() };
    let found = solver.run(&task, &mut Unwatched).solution;
    let [fresh, continued] = [None, found].map(|from| {
        let tasks = (0..10).map(|seed| Task { seed, from: from.clone(), ..task.clone() });
        tasks.filter(|task| solver.run(task, &mut Unbeatable).value.unwrap() < 3.0 + 1e-7).count()
    });
    assert!(fresh == 0 && (1..10).contains(&continued), "{fresh} and {continued} of 10");
}

#[test]
fn a_prepared_solver_packs_any_counts() {
    let mut problem = problem(
        r#"container = { shape = "rectangle", height = 2 }
        items = [{ shape = "rectangle", width = 3, height = 1, count = 9 }, { shape = "circle", radius = 1, count = 9 },
                 { shape = "polygon", points = [[0, 0], [2, 0], [0, 2]], count = 9 }]"#,
    );
    let mut solver = Solver::new(&problem, Options::default()).unwrap();
    for (counts, optimum) in [([2, 0, 0], 3.0), ([0, 3, 0], 6.0), ([2, 0, 2], 5.0)] {
        solver.set_counts(&counts);
        problem.items.iter_mut().zip(counts).for_each(|(item, count)| item.count = count);
        let tasks = (0..4).map(|seed| Task { seed, work: 100_000, ..Task::default() });
        let solutions = tasks.filter_map(|task| solver.run(&task, &mut Unwatched).solution);
        let best = solutions.map(|solution| check(&problem, &solution).unwrap()).fold(f64::INFINITY, f64::min);
        assert!((best - optimum).abs() < 1e-6, "{best} for {counts:?}");
    }
}
