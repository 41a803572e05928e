//! Real trees, driven through the core by workers that are lost, late or repeat themselves, and coordinators that crash.

use std::collections::BTreeMap;

use phipack_model::{Problem, check};
use phipack_solver::Watch;
use phipack_solver::tree::{Descent, Explored, Tree};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::Standing;
use crate::{
    Assignment, Candidate, Dispatcher, Effect, Ending, Event, Ledger, Limits, Order, Outcome, Packing, Settings, Study,
    WorkerId,
};

struct Known(Option<f64>);

impl Watch for Known {
    fn best(&self) -> Option<f64> {
        self.0
    }
}

/// A coordinator with its journal, and what it has sent its workers. The multistart is off.
struct Cluster {
    problem: Problem,
    tree: Tree,
    dispatcher: Dispatcher,
    journal: Vec<String>,
    tasks: BTreeMap<WorkerId, Assignment>,
    /// Numbers the workers and the coordinators.
    started: u32,
}

impl Cluster {
    fn new(text: &str, gap: f64) -> Self {
        let problem = phipack_formats::parse_problem(text, "test.toml").unwrap();
        let (tree, dispatcher) = (Tree::new(&problem).unwrap(), Dispatcher::new(Vec::new()));
        let mut cluster = Self { problem, tree, dispatcher, journal: Vec::new(), tasks: BTreeMap::new(), started: 0 };
        cluster.restart(gap, "1");
        cluster
    }

    fn restart(&mut self, gap: f64, build: &str) {
        let mut ledger = Ledger::default();
        self.journal.iter().for_each(|line| ledger.apply(&serde_json::from_str(line).unwrap()));
        let ledger = serde_json::from_str(&serde_json::to_string(&ledger).unwrap()).unwrap();
        let (objective, stamp) = (self.problem.objective, self.started);
        let settings =
            Settings { objective, seed: 1, unit: 1, copies: 1, kinds: 1, classic: false, repeatable: false, stamp };
        let limits = Limits { starts: Some(0), gap: Some(gap), ..Limits::default() };
        let mut study = Study::open(settings, ledger, limits, build);
        study.prove(self.tree.root(), build);
        (self.dispatcher, self.tasks) = (Dispatcher::new(vec![study]), BTreeMap::new());
        (0..3).for_each(|_| self.join());
    }

    fn join(&mut self) {
        self.started += 1;
        let worker = WorkerId(self.started.into());
        self.send(Event::Joined { worker, name: self.started.to_string() });
        self.send(Event::Ready { worker, holding: None });
    }

    fn send(&mut self, event: Event) {
        for effect in self.dispatcher.handle(event, 0.0) {
            match effect {
                Effect::Record(_, record) => self.journal.push(serde_json::to_string(&record).unwrap()),
                Effect::Send(worker, Order::Assign(task)) => drop(self.tasks.insert(worker, task)),
                Effect::Send(worker, Order::Cancel) => drop(self.tasks.remove(&worker)),
                Effect::Send(worker, Order::Best(best)) => {
                    self.tasks.entry(worker).and_modify(|task| task.best = Some(best));
                }
                _ => {}
            }
        }
    }

    fn explore(&mut self, task: &Assignment, work: u64) -> Outcome {
        let descent = Descent { work, ..task.descent.clone().unwrap() };
        let mut explored = self.tree.explore(&descent, &mut Known(task.best)).unwrap();
        let checked =
            |layout| Candidate { value: check(&self.problem, &layout).unwrap(), packing: Packing::new(&layout) };
        let candidate = explored.solution.take().map(checked);
        Outcome { value: None, candidate, work, seconds: 0.0, resumed: false, explored: Some(explored.into()) }
    }

    fn step(&mut self, work: u64) {
        let (worker, task) = self.tasks.pop_first().unwrap();
        let outcome = self.explore(&task, work);
        self.send(Event::Done { worker, ticket: task.ticket, outcome });
    }

    fn finish(&mut self) -> Standing {
        while self.ending().is_none() {
            self.step(10_000);
        }
        self.standing()
    }

    fn ending(&self) -> Option<Ending> {
        self.dispatcher.studies[0].ending()
    }

    fn best(&self) -> Option<f64> {
        self.dispatcher.studies[0].ledger.best_value()
    }

    fn standing(&self) -> Standing {
        self.dispatcher.studies[0].ledger.proof.standing(self.problem.objective, self.best())
    }

    /// The bound as the tree has it, before it is set against the best.
    fn raw_bound(&self) -> Option<f64> {
        self.dispatcher.studies[0].ledger.proof.bound
    }
}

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
            let (ticket, outcome) = (task.ticket, cluster.explore(&task, random.random_range(1..200)));
            late.push((ticket, outcome.clone()));
            match random.random_range(0..12) {
                0 => {
                    cluster.journal.truncate(random.random_range(safe..=cluster.journal.len()));
                    (safe, crashes) = (cluster.journal.len(), crashes + 1);
                    cluster.restart(1e-4, "1");
                }
                1 => {
                    cluster.send(Event::Left { worker, fault: Some("killed".into()) });
                    cluster.join();
                }
                _ => cluster.send(Event::Done { worker, ticket, outcome }),
            }
            if random.random_bool(0.3) {
                let (ticket, outcome) = late.swap_remove(random.random_range(0..late.len()));
                cluster.send(Event::Done { worker: WorkerId(cluster.started.into()), ticket, outcome });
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
fn a_bound_that_a_packing_beats_is_withdrawn() {
    let mut cluster = Cluster::new(&circles(4), 1e-4);
    let (worker, task) = cluster.tasks.pop_first().unwrap();
    let wrong = Explored { floor: Some(5.0), ..Explored::default() };
    let outcome = Outcome { explored: Some(wrong.into()), ..cluster.explore(&task, u64::MAX) };
    cluster.send(Event::Done { worker, ticket: task.ticket, outcome });
    let standing = cluster.standing();
    assert_eq!((cluster.ending(), standing.bound, standing.optimal), (Some(Ending::Exhausted), None, false));
    cluster.restart(1e-4, "1");
    assert!(cluster.finish().bound.is_some_and(|bound| (3.999..=4.0).contains(&bound)));
}
