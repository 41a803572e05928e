//! Runs a study with threads as its workers.

use std::io;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

use phipack_model::{Problem, Score, Solution};

use crate::candidate::Candidate;
use crate::dispatcher::Dispatcher;
use crate::event::{Assignment, Effect, Event, Order, Ticket, WorkerId};
use crate::execution::{Brief, Executor, Finished, Job, Reporter};
use crate::ledger::Record;
use crate::study::Study;

/// The longest wait for an event, and so the most by which a limit is noticed late.
const TICK: Duration = Duration::from_millis(20);

/// Follows a study, on the thread that called [`run_on_threads`].
pub trait Observer {
    /// Takes what a journal would.
    fn record(&mut self, _record: Record) {}

    /// Called after every event, and at least at every tick. A break stops the study.
    fn look(&mut self, _study: &Study) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

/// Runs until the study ends or is stopped, and returns once every thread has ended. An error says that a thread could
/// not be started.
pub fn run_on_threads(study: Study, brief: Brief, threads: usize, observer: &mut dyn Observer) -> io::Result<Study> {
    let (events, inbox) = channel();
    let mut driver =
        Driver { dispatcher: Dispatcher::new(vec![study]), brief: Arc::new(brief), observer, started: Instant::now() };
    std::thread::scope(|scope| {
        // Inside the scope, so that the threads are stopped before it waits for them, also if the observer panics.
        let mut links = Vec::new();
        for number in 0..threads {
            let worker = WorkerId(number as u64);
            let (jobs, queue) = channel();
            let events = events.clone();
            Executor::thread().spawn_scoped(scope, move || work(worker, &queue, &events))?;
            links.push(Link { jobs, current: None });
            driver
                .handle(Event::Joined { worker, name: format!("thread:{number}"), node: "threads".into() }, &mut links);
            driver.handle(Event::Ready { worker, holding: None }, &mut links);
        }
        while !driver.dispatcher.is_finished() {
            driver.handle(inbox.recv_timeout(TICK).unwrap_or(Event::Tick), &mut links);
            if driver.observer.look(&driver.dispatcher.studies[0]).is_break() {
                break;
            }
        }
        driver.handle(Event::Stop { resumes: false }, &mut links);
        io::Result::Ok(())
    })?;
    // What the threads found while they were stopping.
    for event in inbox.try_iter().filter(|event| !matches!(event, Event::Failed { .. })) {
        driver.handle(event, &mut []);
    }
    Ok(driver.dispatcher.studies.remove(0))
}

struct Driver<'a> {
    dispatcher: Dispatcher,
    brief: Arc<Brief>,
    observer: &'a mut dyn Observer,
    started: Instant,
}

impl Driver<'_> {
    /// `links` are in the order of their workers' ids.
    fn handle(&mut self, event: Event, links: &mut [Link]) {
        for effect in self.dispatcher.handle(event, self.started.elapsed().as_secs_f64()) {
            match effect {
                Effect::Record(_, record) => self.observer.record(record),
                Effect::Send(WorkerId(number), order) => {
                    if let Some(link) = links.get_mut(number as usize) {
                        link.obey(order, &self.brief);
                    }
                }
                // A thread keeps no results to send again, and there is no other node to prefer.
                Effect::Acknowledge(..) | Effect::Blamed { .. } => {}
            }
        }
    }
}

/// The way to one thread, which ends when this is dropped.
struct Link {
    jobs: Sender<(Ticket, Arc<Job>)>,
    current: Option<Arc<Job>>,
}

impl Link {
    fn obey(&mut self, order: Order, brief: &Arc<Brief>) {
        match order {
            Order::Assign(Assignment { ticket, task, best }) => {
                self.stop();
                let job = Arc::new(Job::new(brief.clone(), task, best));
                // The thread lives as long as this link.
                let _ = self.jobs.send((ticket, job.clone()));
                self.current = Some(job);
            }
            Order::Best(score) => self.current.iter().for_each(|job| job.set_best(score)),
            Order::Cancel | Order::Restart { .. } | Order::End { .. } => self.stop(),
        }
    }

    fn stop(&mut self) {
        if let Some(job) = self.current.take() {
            job.stop();
        }
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        self.stop();
    }
}

/// A thread checks its own solutions, so that the checks run in parallel too.
fn work(worker: WorkerId, queue: &Receiver<(Ticket, Arc<Job>)>, events: &Sender<Event>) {
    let mut executor = Executor::default();
    for (ticket, job) in queue {
        let problem = &job.brief.problem;
        let Some(result) = executor.run(&job, &mut Finder { ticket, problem, events }) else { continue };
        let done = result.and_then(|Finished { outcome, solution }| {
            let checked = solution.map(|solution| Candidate::check(problem, &solution)).transpose();
            let candidate = checked.map_err(|violations| format!("a solution failed the check: {}", violations[0]))?;
            Ok(Event::Done { worker, ticket, outcome, candidate })
        });
        // The inbox outlives the threads.
        let _ = events.send(done.unwrap_or_else(|cause| Event::Failed { worker, ticket, cause }));
    }
}

struct Finder<'a> {
    ticket: Ticket,
    problem: &'a Problem,
    events: &'a Sender<Event>,
}

impl Reporter for Finder<'_> {
    fn found(&mut self, solution: &Solution, _score: Score) {
        if let Ok(candidate) = Candidate::check(self.problem, solution) {
            let _ = self.events.send(Event::Found { ticket: self.ticket, candidate });
        }
    }
}
