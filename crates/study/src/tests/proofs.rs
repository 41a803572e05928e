//! Real trees, driven through the core by workers that are lost, late or repeat themselves, and coordinators that crash.

use std::collections::BTreeMap;
use std::sync::Arc;

use phipack_model::{Problem, Score, Solution};
use phipack_solver::tree::{Descent, Explored, Tree};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::{
    Assignment, Brief, Candidate, Detail, Dispatcher, Effect, Ending, Event, Executor, Job, Ledger, Limits, Order,
    Outcome, Reporter, Settings, Standing, Study, Task, Ticket, WorkerId,
};

struct Silent;

impl Reporter for Silent {
    fn found(&mut self, _: &Solution, _: Score) {}
}

/// What a worker has to report.
#[derive(Clone)]
struct Report {
    ticket: Ticket,
    outcome: Outcome,
    candidate: Option<Candidate>,
}

/// A coordinator with its journal, and what it has sent its workers. The multistart is off.
struct Cluster {
    problem: Arc<Problem>,
    brief: Arc<Brief>,
    executor: Executor,
    dispatcher: Dispatcher,
    journal: Vec<String>,
    tasks: BTreeMap<WorkerId, Assignment>,
    /// Numbers the workers and the coordinators.
    started: u32,
}

impl Cluster {
    fn new(text: &str, gap: f64) -> Self {
        let problem = Arc::new(phipack_formats::parse_problem(text, "test.toml").unwrap());
        let mut cluster = Self {
            brief: Arc::new(Brief { problem: problem.clone(), options: Default::default() }),
            problem,
            executor: Executor::default(),
            dispatcher: Dispatcher::default(),
            journal: Vec::new(),
            tasks: BTreeMap::new(),
            started: 0,
        };
        cluster.restart(gap, "1");
        cluster
    }

    fn restart(&mut self, gap: f64, build: &str) {
        let mut ledger = Ledger::default();
        self.journal.iter().for_each(|line| ledger.apply(&serde_json::from_str(line).unwrap()));
        let ledger = serde_json::from_str(&serde_json::to_string(&ledger).unwrap()).unwrap();
        let settings = Settings { stamp: self.started, ..Settings::new(&self.problem, 1) };
        let limits = Limits { starts: Some(0), gap: Some(gap), ..Limits::default() };
        let mut study = Study::open(settings, ledger, limits, build);
        study.prove(Tree::new(&self.problem).unwrap().root(), build);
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

    fn explore(&mut self, assignment: &Assignment, work: u64) -> Report {
        let Task::Branch(descent) = assignment.task.clone() else { panic!("the multistart is off") };
        let job = Job::new(self.brief.clone(), Task::Branch(Descent { work, ..descent }), assignment.best);
        let finished = self.executor.run(&job, &mut Silent).unwrap().unwrap();
        let candidate = finished.solution.map(|solution| Candidate::check(&self.problem, &solution).unwrap());
        Report { ticket: assignment.ticket, outcome: finished.outcome, candidate }
    }

    fn report(&mut self, worker: WorkerId, Report { ticket, outcome, candidate }: Report) {
        self.send(Event::Done { worker, ticket, outcome, candidate });
    }

    fn step(&mut self, work: u64) {
        let (worker, task) = self.tasks.pop_first().unwrap();
        let report = self.explore(&task, work);
        self.report(worker, report);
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
