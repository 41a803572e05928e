//! Real trees, driven through the core by workers that are lost, late or repeat themselves, and coordinators that crash.

use phipack_model::{Layout, Placement, Pose};
use phipack_solver::tree::Explored;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::cluster::Cluster;
use crate::{Candidate, Detail, Ending, Event, Limits, WorkerId};

fn circles(count: usize) -> String {
    format!("container = {{ shape = \"square\" }}\nitems = [{{ shape = \"circle\", radius = 1, count = {count} }}]")
}

fn random_problem(random: &mut Random) -> String {
    let container = [r#""rectangle", height = 3"#, r#""square""#, r#""square", side = 4"#][random.random_range(0..3)];
    let [a, b, c, d] = [(); 4].map(|()| random.random_range(0.5..1.4));
    format!(
        r#"container = {{ shape = {container} }}
        rotation = [0, 90]
        items = [
            {{ shape = "circle", radius = {a} }},
            {{ shape = "rectangle", width = 2, height = {b} }},
            {{ shape = "polygon", points = [[0, 0], [2, 0], [{c}, {d}]] }},
        ]"#
    )
}

#[test]
fn kills_and_repeats_lose_no_branch() {
    let mut crashes = 0;
    for seed in 0..200 {
        let random = &mut Random::seed_from_u64(seed);
        let text = random_problem(random);
        let mut calm = Cluster::new(&text, 1e-5);
        calm.finish();
        let optimum = calm.problem.objective.cost(calm.best().unwrap());

        let (mut cluster, mut late, mut safe) = (Cluster::new(&text, 1e-4), Vec::new(), 0);
        while cluster.ending().is_none() {
            let worker = *cluster.tasks.keys().nth(random.random_range(0..cluster.tasks.len())).unwrap();
            let task = cluster.tasks.remove(&worker).unwrap();
            let report = cluster.explore(&task, random.random_range(1..200));
            late.push(report.clone());
            match random.random_range(0..12) {
                0 => {
                    cluster.journal.truncate(random.random_range(safe..=cluster.journal.len()));
                    safe = cluster.journal.len();
                    crashes += 1;
                    cluster.restart(1e-4, "1");
                }
                1 => {
                    cluster.send(Event::Left { worker, fault: Some("killed".into()) });
                    cluster.join();
                }
                _ => cluster.report(worker, report),
            }
            if random.random_bool(0.3) {
                let report = late.swap_remove(random.random_range(0..late.len()));
                cluster.report(WorkerId(cluster.started.into()), report);
            }
            assert!(cluster.raw_bound().is_some_and(|bound| bound <= optimum), "seed {seed}: {:?}", cluster.standing());
        }
        assert_eq!(cluster.ending(), Some(Ending::Proven), "seed {seed}");
        assert!(cluster.standing().optimal && cluster.standing().gap <= Some(1e-4));
    }
    assert!(crashes > 200, "{crashes}");
}

#[test]
fn a_smaller_gap_or_another_build_starts_the_tree_again_and_keeps_the_bound() {
    let mut cluster = Cluster::new(&circles(6), 0.05);
    let coarse = cluster.finish();
    cluster.restart(0.1, "2");
    assert_eq!((cluster.ending(), cluster.standing().bound), (Some(Ending::Proven), coarse.bound));
    cluster.restart(1e-4, "2");
    assert_eq!((cluster.standing().optimal, cluster.standing().bound), (false, coarse.bound));
    (0..3).for_each(|_| cluster.step(50));
    cluster.restart(1e-4, "2");
    let (before, best) = (cluster.standing(), cluster.best());
    assert!(before.nodes.unwrap().open > 1);
    assert_eq!(cluster.dispatcher.studies[0].discarded.warnings().count(), 0);
    cluster.restart(1e-4, "3");
    assert!(cluster.dispatcher.studies[0].discarded.warnings().any(|warning| warning.contains("open branches")));
    assert_eq!((cluster.standing().bound, cluster.best()), (before.bound, best));
    assert_eq!(cluster.standing().nodes.unwrap().open, 1);
    assert!(cluster.finish().gap <= Some(1e-4));
}

#[test]
fn a_branch_that_keeps_failing_still_counts_for_the_bound() {
    let mut cluster = Cluster::new(&circles(4), 1e-4);
    for _ in 0..2 {
        let (worker, task) = cluster.tasks.pop_first().unwrap();
        cluster.send(Event::Failed { worker, ticket: task.ticket, cause: "broken".into() });
    }
    let standing = cluster.standing();
    assert_eq!((cluster.ending(), standing.failure.as_deref()), (Some(Ending::Exhausted), Some("broken")));
    assert!(!standing.infeasible && standing.bound.is_some_and(|bound| bound < 4.0));
    cluster.restart(1e-4, "1");
    assert!(cluster.finish().optimal);
}

#[test]
fn the_search_outlasts_a_tree_that_leaves_the_gap_open() {
    let mut cluster = Cluster::new(&circles(2).replace(r#""square""#, r#""hull", vertices = 4"#), 1e-4);
    let standing = cluster.finish();
    assert_eq!((cluster.ending(), standing.optimal), (Some(Ending::Exhausted), false));
    assert!(standing.gap.is_some_and(|gap| (0.1..0.11).contains(&gap)), "{standing:?}");

    let ending = |seconds: Option<f64>, elapsed: f64| {
        let mut ledger = cluster.dispatcher.studies[0].ledger.clone();
        ledger.limits = Limits { seconds, starts: None, ..ledger.limits };
        ledger.elapsed = elapsed;
        ledger.ending(cluster.problem.objective)
    };
    assert_eq!([ending(None, 9.0), ending(None, 10.0)], [None, Some(Ending::Exhausted)]);
    assert_eq!([ending(Some(60.0), 59.0), ending(Some(60.0), 60.0)], [None, Some(Ending::Time)]);
}

#[test]
fn a_packing_that_meets_the_bound_for_stock_is_optimal() {
    let text = "stock = [{ shape = 'rectangle', width = 4, height = 1 }]
        items = [{ shape = 'rectangle', width = 1, height = 1 }]";
    let mut cluster = Cluster::new(text, 1e-4);
    cluster.finish();
    for (x, is_optimal) in [(0.6, false), (0.5, true)] {
        let pose = Pose::Planar { position: [x, 0.5].into(), degrees: 0.0 };
        let solution = Layout::in_stock(&cluster.problem, 0, vec![Placement::new(0, pose)]).into();
        cluster.dispatcher.studies[0].offer(Candidate::check(&cluster.problem, &solution).unwrap(), None, true);
        assert_eq!(cluster.standing().optimal, is_optimal);
        assert_eq!(cluster.ending() == Some(Ending::Proven), is_optimal);
    }
}

#[test]
fn a_bound_that_a_packing_beats_is_withdrawn() {
    let mut cluster = Cluster::new(&circles(4), 1e-4);
    let (worker, task) = cluster.tasks.pop_first().unwrap();
    let wrong = Explored { floor: Some(5.0), ..Explored::default() };
    let mut report = cluster.explore(&task, u64::MAX);
    report.outcome.detail = Detail::Branch(wrong.into());
    cluster.report(worker, report);
    let standing = cluster.standing();
    assert_eq!((cluster.ending(), standing.bound, standing.optimal), (Some(Ending::Exhausted), None, false));
    cluster.restart(1e-4, "1");
    assert!(cluster.finish().bound.is_some_and(|bound| (3.999..=4.0).contains(&bound)));
}
