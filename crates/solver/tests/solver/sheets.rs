//! The search on stock, against known optima and against what is constructed.

use phipack_model::check;
use phipack_solver::{Options, Solver};

use crate::{best_of, families, problem};

#[track_caller]
fn assert_value(text: &str, units: u64, optimum: f64) {
    let (value, _) = best_of(&problem(text), Options::default(), 3, units);
    assert!((value / optimum - 1.0).abs() < 1e-6, "{value} instead of {optimum}");
}

#[test]
fn five_squares_fit_a_sheet_only_with_one_aslant() {
    let text = "stock = [{ shape = 'square', side = 2.72 }]
        objective = 'value'
        items = [{ shape = 'polygon', points = [[0, 0], [1, 0], [1, 1], [0, 1]], count = 'any' }]";
    assert_value(text, 20, 5.0);
}

#[test]
fn a_knapsack_takes_the_best_mix_and_what_is_required() {
    // The sheet has five places.
    let text = "stock = [{ shape = 'rectangle', width = 10.01, height = 2.001 }]
        objective = 'value'
        items = [
            { shape = 'circle', radius = 1, count = 3, value = 5 },
            { shape = 'circle', radius = 1, count = 9, value = 2 },
            { shape = 'circle', radius = 1, count = 9, value = 1, required = 1 },
        ]";
    assert_value(text, 10, 18.0);
}

#[test]
fn round_stock_is_filled_as_the_records_allow() {
    // Ten unit circles need a radius of 3.8130, and eleven of 3.9238.
    let text = "stock = [{ shape = 'circle', radius = 3.82 }]
        items = [{ shape = 'circle', radius = 1, count = 30 }]";
    assert_value(text, 20, 3.0);
}

#[test]
fn one_sheet_is_searched_as_a_strip() {
    let text = "stock = [{ shape = 'rectangle', width = 20, height = 1 }]
        items = [{ shape = 'polygon', points = [[0, 0], [3, 0], [0, 1]], count = 4 }]";
    assert_value(text, 4, 0.3);
}

#[test]
fn the_search_saves_stock_in_both_dimensions() {
    for (problem, saving) in [(families::polygons_on_sheets(24), 0.04), (families::polyhedra_in_chambers(12), 0.04)] {
        let first = Solver::new(&problem, Options::default()).unwrap().first_solution().unwrap();
        let constructed = check(&problem, &first).unwrap();
        let (value, solution) = best_of(&problem, Options::default(), 1, 4);
        assert!(solution.layouts.len() > 1 && value < (1.0 - saving) * constructed, "{value} after {constructed}");
    }
}
