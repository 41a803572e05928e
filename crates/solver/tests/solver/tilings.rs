//! Exact tilings by rectangles, boxes and polyominoes.

use phipack_solver::{Options, Solver, Task, Unwatched, Watch};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::problem;

/// The pieces of a block, of which the largest is cut in two again and again. `cut` chooses where, along a side.
fn cut_up<const N: usize>(block: [f64; N], count: usize, mut cut: impl FnMut(f64) -> f64) -> Vec<[f64; N]> {
    let mut pieces = vec![block];
    while pieces.len() < count {
        pieces.sort_by(|a, b| a.iter().product::<f64>().total_cmp(&b.iter().product()));
        let mut first = pieces.pop().unwrap();
        let mut second = first;
        let longest = (0..N).max_by(|a, b| first[*a].total_cmp(&first[*b])).unwrap();
        first[longest] = cut(first[longest]);
        second[longest] -= first[longest];
        pieces.extend([first, second]);
    }
    pieces
}

fn rectangles(container: &str, pieces: &[[f64; 2]]) -> String {
    let items = pieces.iter().map(|[a, b]| format!("{{ shape = 'rectangle', width = {a}, height = {b} }},"));
    format!("container = {{ {container} }}\nitems = [{}]", items.collect::<String>())
}

/// Ends a task as soon as it has a value as good as this.
struct Until {
    goal: f64,
    is_reached: bool,
}

impl Watch for Until {
    fn should_stop(&self) -> bool {
        self.is_reached
    }

    fn found(&mut self, _: &phipack_model::Solution, value: f64) {
        self.is_reached |= value < self.goal * (1.0 + 1e-8);
    }
}

/// Asserts that the first packing misses the goal, and that one task reaches it.
#[track_caller]
fn search_reaches(goal: f64, text: &str) {
    let problem = problem(text);
    let mut solver = Solver::new(&problem, Options::default()).unwrap();
    assert!(solver.first_solution().unwrap().value(&problem) > goal * 1.001);
    let mut until = Until { goal, is_reached: false };
    let outcome = solver.run(&Task { work: 2_000_000, ..Task::default() }, &mut until);
    assert!(until.is_reached, "{:?} instead of {goal}", outcome.value);
}

#[test]
fn a_rectangle_that_was_cut_up_is_put_together() {
    let mut random = Random::seed_from_u64(1);
    let whole = cut_up([50.0, 30.0], 16, |side| (side * random.random_range(0.3..0.7)).round());
    search_reaches(50.0, &rectangles("shape = 'rectangle', height = 30", &whole));
    let real = cut_up([5.0, 3.0], 12, |side| side * random.random_range(0.3..0.7));
    search_reaches(5.0, &rectangles("shape = 'rectangle', height = 3", &real));
    let square = cut_up([31.0, 31.0], 13, |side| (side * random.random_range(0.3..0.7)).round());
    search_reaches(31.0, &rectangles("shape = 'square'", &square[1..]));
}

#[test]
fn a_box_that_was_cut_up_is_put_together() {
    let mut random = Random::seed_from_u64(1);
    let pieces = cut_up([11.0, 9.0, 10.0], 11, |side| (side * random.random_range(0.3..0.7)).round());
    let items = pieces.iter().map(|[a, b, c]| format!("{{ shape = 'box', width = {a}, depth = {b}, height = {c} }},"));
    let container = "container = { shape = 'box', width = 11, depth = 9 }";
    search_reaches(10.0, &format!("{container}\nitems = [{}]", items.collect::<String>()));
}

#[test]
fn t_tetrominoes_tile_a_square() {
    let points = "[[0, 0], [3, 0], [3, 1], [2, 1], [2, 2], [1, 2], [1, 1], [0, 1]]";
    let items = format!("items = [{{ shape = 'polygon', count = 16, points = {points} }}]");
    search_reaches(8.0, &format!("container = {{ shape = 'square' }}\n{items}"));
}

#[test]
fn a_task_with_tilings_resumes_to_the_same_outcome() {
    struct Checkpoints(Vec<Vec<u8>>);
    impl Watch for Checkpoints {
        fn checkpoint(&mut self, state: &[u8]) {
            self.0.push(state.to_vec());
        }
    }
    let mut random = Random::seed_from_u64(1);
    let pieces: Vec<[f64; 2]> = (0..12).map(|_| [0; 2].map(|_| random.random_range(1.0..4.0))).collect();
    let problem = problem(&rectangles("shape = 'rectangle'", &pieces));
    let fresh = || Solver::new(&problem, Options::default()).unwrap();
    let task = Task { seed: 5, work: 60_000, ..Task::default() };
    let mut checkpoints = Checkpoints(Vec::new());
    let outcome = fresh().run(&task, &mut checkpoints);
    let checkpoint = Some(checkpoints.0.swap_remove(1));
    assert_eq!(fresh().run(&Task { checkpoint, ..task }, &mut Unwatched), outcome);
}
