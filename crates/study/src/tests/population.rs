//! How the pool is kept and bred, on a virtual cluster.

use std::sync::Arc;

use phipack_model::{Layout, Placement, Pose, Problem, Solution};
use phipack_solver::{Operator, Sites};

use super::virtual_cluster::{simulate, solver};
use crate::policy::pool::{SMALLEST, STALLED};
use crate::samples::{candidate, settings};
use crate::{Assignment, Candidate, Detail, Ledger, Limits, Outcome, Record, Settings, Study, Task};

fn problem(text: &str) -> Arc<Problem> {
    phipack_formats::parse_problem(text, "test.toml").unwrap().into()
}

fn timed(settings: Settings, seconds: f64) -> Study {
    Study::open(settings, Ledger::default(), Limits { seconds: Some(seconds), ..Limits::default() }, "1")
}

fn study_of(problem: &Arc<Problem>, seconds: f64) -> Study {
    let mut study = timed(Settings::new(problem, 3), seconds);
    study.use_geometry(problem);
    study
}

/// A worker whose packings have the values that `value` gives for an operator and a seed.
fn made_up(mut value: impl FnMut(Operator, u64) -> f64) -> impl FnMut(Assignment) -> (Outcome, Option<Candidate>) {
    move |assignment| {
        let Task::Start { seed, work, operator, .. } = assignment.task else { panic!("{assignment:?}") };
        let value = value(operator.unwrap(), seed);
        let outcome = Outcome { value: Some(value), work, seconds: 0.0, detail: Detail::Start { resumed: false } };
        (outcome, Some(candidate(value, seed)))
    }
}

fn scattered(seed: u64) -> f64 {
    100.0 + (seed % 10_000) as f64 / 10_000.0
}

#[test]
fn a_bred_study_repeats_replays_and_keeps_a_varied_pool() {
    let problem = problem(
        "container = { shape = 'square' }
        items = [{ shape = 'circle', radius = 1, count = 10 }, { shape = 'circle', radius = 0.7, count = 12 }]",
    );
    let run = || simulate(study_of(&problem, 0.25), 8, solver(&problem));
    let (Study { ledger, .. }, journal) = run();
    assert_eq!(run().1, journal);
    let mut replayed = Ledger::default();
    for record in &journal {
        replayed.apply(&serde_json::from_str(&serde_json::to_string(record).unwrap()).unwrap());
    }
    assert_eq!(replayed, ledger);

    for operator in [Operator::Random, Operator::Reheat, Operator::Hop, Operator::Crossover] {
        assert!(ledger.breeding.yields[&operator].starts > 0, "{operator:?}");
    }
    let descent = ledger.descent();
    assert!(descent[0].operator.is_some_and(Operator::is_fresh), "{descent:?}");
    assert_eq!(descent.last().map(|last| last.value), ledger.best_value());

    let sites = |id: u64| Sites::new(&problem, &ledger.packings[&id].solution(&problem));
    assert!(ledger.pool.len() > 1);
    for (rank, elite) in ledger.pool.iter().enumerate() {
        let is_alike = |id: u64| sites(elite.id).resembles(&sites(id)) && sites(id).resembles(&sites(elite.id));
        assert!(!ledger.pool[..rank].iter().any(|better| is_alike(better.id)), "rank {rank}");
    }
}

#[test]
fn stock_is_bred_too() {
    let problem = problem(
        "stock = [{ shape = 'rectangle', width = 7, height = 5 }]
        items = [{ shape = 'circle', radius = 1, count = 11 }, { shape = 'circle', radius = 0.7, count = 12 }]",
    );
    let (Study { ledger, .. }, _) = simulate(study_of(&problem, 0.3), 8, solver(&problem));
    assert!(ledger.breeding.yields[&Operator::Crossover].starts > 0);
    assert!(!ledger.breeding.yields.contains_key(&Operator::Polish));
}

#[test]
fn a_mirror_image_takes_the_place_of_its_original_and_another_packing_does_not() {
    let problem = problem("container = { shape = 'square' }\nitems = [{ shape = 'circle', radius = 1, count = 3 }]");
    let mut study = study_of(&problem, 1.0);
    let mut offer = |index: u64, side: f64, centres: [[f64; 2]; 3]| {
        let placed = centres.map(|centre| Placement::new(0, Pose::Planar { position: centre.into(), degrees: 0.0 }));
        let candidate = Candidate::check(&problem, &Solution::from(Layout::new(vec![side], placed.into()))).unwrap();
        study.offer(candidate, Some(crate::Ticket { study: 0, index, stamp: 0 }), true);
        study.ledger.pool.iter().map(|elite| elite.value).collect::<Vec<f64>>()
    };
    assert_eq!(offer(0, 6.03, [[1.0, 1.0], [3.0, 1.0], [1.0, 4.0]]), [6.03]);
    assert_eq!(offer(1, 6.02, [[5.0, 1.0], [3.0, 1.0], [5.0, 4.0]]), [6.02]);
    assert_eq!(offer(2, 6.04, [[1.0, 1.0], [1.0, 3.0], [4.0, 1.0]]), [6.02]);
    assert_eq!(offer(3, 6.05, [[1.0, 1.0], [3.0, 3.0], [5.0, 5.0]]), [6.02, 6.05]);
}

#[test]
fn the_pool_grows_with_the_workers() {
    let kept = |workers: u64| {
        let study = timed(settings(false, 1), 1.0 / workers as f64);
        simulate(study, workers, made_up(|_, seed| scattered(seed))).0.ledger.pool.len()
    };
    let [few, many] = [2, 64].map(kept);
    assert!(few >= SMALLEST && many >= 32 && many > 2 * few, "{few} and {many}");
}

#[test]
fn the_operator_that_pays_gets_the_work() {
    let seconds = |paying: Operator| {
        let mut best = 100.0;
        let value = |operator: Operator, seed: u64| {
            best *= if operator == paying { 0.999 } else { 1.0 };
            if operator == paying { best } else { scattered(seed) }
        };
        let (study, _) = simulate(timed(settings(false, 1), 2.0), 4, made_up(value));
        [Operator::Reheat, Operator::Hop].map(|operator| study.ledger.breeding.yields[&operator].seconds)
    };
    let [reheats, hops] = seconds(Operator::Reheat);
    assert!(reheats > 5.0 * hops, "{reheats} and {hops}");
    let [reheats, hops] = seconds(Operator::Hop);
    assert!(hops > 5.0 * reheats, "{reheats} and {hops}");
}

#[test]
fn a_packing_that_has_stalled_makes_way_for_a_worse_one_but_the_best_stays() {
    // Each packing is worse than all before it, and children come to nothing.
    let mut last = 100.0;
    let value = |operator: Operator, _| {
        last += 1e-4;
        if operator.is_fresh() { last } else { 200.0 }
    };
    let (study, journal) = simulate(timed(settings(false, 1), 4.0), 1, made_up(value));
    let mut ledger = Ledger::default();
    let mut displaced = 0;
    for record in &journal {
        if let Record::Kept { pool, .. } = record {
            for gone in ledger.pool.iter().filter(|elite| !pool.contains(elite)) {
                assert!(ledger.breeding.tries_of(gone) >= STALLED);
                displaced += 1;
            }
        }
        ledger.apply(record);
    }
    assert!(displaced > 0);
    assert_eq!(study.ledger.pool[0].start, Some(0));
}
