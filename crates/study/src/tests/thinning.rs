//! A packing of any kind of problem serves every smaller count.

use phipack_model::{Problem, check};
use phipack_solver::{Options, Solver};

use crate::{Given, Ledger, Limits, Settings, Study};

const LARGEST: usize = 5;
const DISCS: &str = "items = [{ shape = 'circle', radius = 1 }, { shape = 'circle', radius = 0.5, count = 2 }]";
const CUBES: &str = "items = [{ shape = 'box', width = 1, depth = 1, height = 1 }, { shape = 'sphere', radius = 1 }]";

fn problem(head: &str, items: &str, times: usize) -> Problem {
    let mut problem = phipack_formats::parse_problem(&format!("{head}\n{items}"), "test.toml").unwrap();
    problem.items.iter_mut().for_each(|item| item.count *= times);
    problem
}

/// The value at each count, from 1 to the largest.
fn values(head: &str, items: &str) -> Vec<f64> {
    let largest = problem(head, items, LARGEST);
    let solution = Solver::new(&largest, Options::default()).ok().unwrap().first_solution().unwrap();
    let given = [Given::check(&largest, solution).ok().unwrap()];
    let value = |times: usize| {
        let problem = problem(head, items, times);
        let mut study = Study::open(Settings::new(&problem, 1), Ledger::default(), Limits::FALLBACK, "1");
        study.start_from(&problem, &given);
        let best = study.ledger.best().unwrap_or_else(|| panic!("{head}: no packing of {times}"));
        check(&problem, &best.packing.solution(&problem)).unwrap()
    };
    (1..=LARGEST).map(value).collect()
}

#[test]
fn the_value_stays_with_hulls_scales_removals_and_distance_rules() {
    for (head, items) in [
        ("container = { shape = 'hull' }", DISCS),
        ("container = { shape = 'circle', radius = 1 }", DISCS),
        ("container = { shape = 'cube' }\nseparable = true", CUBES),
        ("container = { shape = 'square' }\ndistances = [{ between = ['item1', 'item2'], min = 1, max = 50 }]", DISCS),
    ] {
        let values = values(head, items);
        assert!(values.iter().all(|value| *value == values[0]), "{head}: {values:?}");
    }
}

#[test]
fn fewer_copies_keep_at_least_the_clearance() {
    let values = values("container = { shape = 'square', side = 20 }\nobjective = 'clearance'", DISCS);
    assert!(values.is_sorted_by(|fewer, more| fewer >= more), "{values:?}");
}

#[test]
fn emptied_stock_is_spared() {
    let values = values("stock = [{ shape = 'circle', radius = 1.1 }]", "items = [{ shape = 'circle', radius = 1 }]");
    assert_eq!(values, [1.0, 2.0, 3.0, 4.0, 5.0]);
}
