//! A coordinator and its workers for the tests of proofs, one task at a time.

use std::collections::BTreeMap;
use std::sync::Arc;

use phipack_model::{Problem, Score, Solution};
use phipack_solver::tree::{Descent, Tree};

use crate::{
    Assignment, Brief, Candidate, Dispatcher, Effect, Ending, Event, Executor, Job, Ledger, Limits, Order, Outcome,
    Reporter, Settings, Standing, Study, Task, Ticket, WorkerId,
};

/// Leaves a task's solutions to its last report.
pub struct Silent;

impl Reporter for Silent {
    fn found(&mut self, _: &Solution, _: Score) {}
}

/// What a worker has to report.
#[derive(Clone)]
pub struct Report {
    ticket: Ticket,
    pub outcome: Outcome,
    candidate: Option<Candidate>,
}

/// A coordinator with its journal, and what it has sent its workers. The multistart is off.
pub struct Cluster {
    pub problem: Arc<Problem>,
    brief: Arc<Brief>,
    executor: Executor,
    pub dispatcher: Dispatcher,
    pub journal: Vec<String>,
    pub tasks: BTreeMap<WorkerId, Assignment>,
    /// Numbers the workers and the coordinators.
    pub started: u32,
}

impl Cluster {
    pub fn new(text: &str, gap: f64) -> Self {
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

    pub fn restart(&mut self, gap: f64, build: &str) {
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

    pub fn join(&mut self) {
        self.started += 1;
        let worker = WorkerId(self.started.into());
        self.send(Event::Joined { worker, name: self.started.to_string(), node: "host".into() });
        self.send(Event::Ready { worker, holding: None });
    }

    pub fn send(&mut self, event: Event) {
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

    pub fn explore(&mut self, assignment: &Assignment, work: u64) -> Report {
        let Task::Branch(descent) = assignment.task.clone() else { panic!("the multistart is off") };
        let job = Job::new(self.brief.clone(), Task::Branch(Descent { work, ..descent }), assignment.best);
        let finished = self.executor.run(&job, &mut Silent).unwrap().unwrap();
        let candidate = finished.solution.map(|solution| Candidate::check(&self.problem, &solution).unwrap());
        Report { ticket: assignment.ticket, outcome: finished.outcome, candidate }
    }

    pub fn report(&mut self, worker: WorkerId, Report { ticket, outcome, candidate }: Report) {
        self.send(Event::Done { worker, ticket, outcome, candidate });
    }

    pub fn step(&mut self, work: u64) {
        let (worker, task) = self.tasks.pop_first().unwrap();
        let report = self.explore(&task, work);
        self.report(worker, report);
    }

    pub fn finish(&mut self) -> Standing {
        while self.ending().is_none() {
            self.step(10_000);
        }
        self.standing()
    }

    pub fn ending(&self) -> Option<Ending> {
        self.dispatcher.studies[0].ending()
    }

    pub fn best(&self) -> Option<f64> {
        self.dispatcher.studies[0].ledger.best_value()
    }

    pub fn standing(&self) -> Standing {
        self.dispatcher.studies[0].ledger.proof.standing(self.problem.objective, self.best())
    }

    /// The bound as the tree has it, before it is set against the best.
    pub fn raw_bound(&self) -> Option<f64> {
        self.dispatcher.studies[0].ledger.proof.bound
    }
}
