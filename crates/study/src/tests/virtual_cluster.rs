//! Any number of workers on one thread, with counted work as their clock. The same settings always give the same study,
//! however fast or busy the machine is.

use std::collections::BTreeMap;
use std::sync::Arc;

use phipack_model::Problem;

use super::cluster::Silent;
use crate::{
    Assignment, Brief, Candidate, Dispatcher, Effect, Event, Executor, Finished, Job, Order, Outcome, Record, Study,
    Task, WorkerId,
};

/// The work that each worker does in a second.
const RATE: f64 = 1e6;

/// Runs a study, which must have a limit, to its end. Gives it with its journal.
pub fn simulate(
    study: Study,
    workers: u64,
    mut solve: impl FnMut(Assignment) -> (Outcome, Option<Candidate>),
) -> (Study, Vec<Record>) {
    let mut core = Dispatcher::new(vec![study]);
    let mut journal = Vec::new();
    // By when each is due, in work, and then by its worker.
    let mut events: BTreeMap<(u64, WorkerId), Event> = BTreeMap::new();
    let mut effects = Vec::new();
    for worker in (0..workers).map(WorkerId) {
        effects.extend(
            core.handle(Event::Joined { worker, name: format!("host:{}", worker.0), node: "host".into() }, 0.0),
        );
        events.insert((0, worker), Event::Ready { worker, holding: None });
    }
    while let Some(((now, _), event)) = events.pop_first().filter(|_| !core.is_finished()) {
        effects.extend(core.handle(event, now as f64 / RATE));
        for effect in effects.drain(..) {
            match effect {
                Effect::Record(_, record) => journal.push(record),
                Effect::Send(worker, Order::Assign(assignment)) => {
                    let ticket = assignment.ticket;
                    let (mut outcome, candidate) = solve(assignment);
                    outcome.seconds = outcome.work as f64 / RATE;
                    events.insert(
                        (now + outcome.work.max(1), worker),
                        Event::Done { worker, ticket, outcome, candidate },
                    );
                }
                _ => {}
            }
        }
    }
    (core.studies.remove(0), journal)
}

/// The real solver, as a worker of [`simulate`].
pub fn solver(problem: &Arc<Problem>) -> impl FnMut(Assignment) -> (Outcome, Option<Candidate>) {
    let brief = Arc::new(Brief { problem: problem.clone(), options: Default::default() });
    let mut executor = Executor::default();
    move |Assignment { mut task, best, .. }| {
        // Its planned time would be held against the real clock.
        if let Task::Start { seconds, .. } = &mut task {
            *seconds = None;
        }
        let job = Job::new(brief.clone(), task, best);
        let Finished { outcome, solution } = executor.run(&job, &mut Silent).unwrap().unwrap();
        (outcome, solution.map(|solution| Candidate::check(&brief.problem, &solution).unwrap()))
    }
}
