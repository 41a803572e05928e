//! How starts are fitted into a time limit, on a virtual clock.

use crate::samples::{candidate, settings};
use crate::{Detail, Dispatcher, Effect, Event, Ledger, Limits, Order, Outcome, Settings, Study, Task, WorkerId};

const SECOND: u64 = 1_000_000;
/// The seconds that a start takes beyond its work.
const OVERHEAD: f64 = 0.002;

/// Every task of a study with the time at which it went out. Each worker has its own work a second.
fn tasks(unit: u64, limit: f64, rates: &[f64]) -> Vec<(f64, Task)> {
    let settings = Settings { unit, copies: 100, ..settings(false, 1) };
    let limits = Limits { seconds: Some(limit), ..Limits::default() };
    let mut core = Dispatcher::new(vec![Study::open(settings, Ledger::default(), limits, "1")]);
    let mut events = Vec::new();
    for worker in (0..rates.len() as u64).map(WorkerId) {
        core.handle(Event::Joined { worker, name: format!("host:{}", worker.0), node: "host".into() }, 0.0);
        events.push((0.0, Event::Ready { worker, holding: None }));
    }
    let mut tasks = Vec::new();
    while !core.is_finished() {
        events.sort_by(|first, second| f64::total_cmp(&first.0, &second.0));
        let (now, event) = events.remove(0);
        for effect in core.handle(event, now) {
            let Effect::Send(worker, Order::Assign(assignment)) = effect else { continue };
            let Task::Start { seed, work, seconds, .. } = assignment.task else { continue };
            let rate = rates[worker.0 as usize];
            let seconds = (work as f64 / rate).min(seconds.unwrap_or(f64::INFINITY));
            let value = 100.0 + (seed % 100) as f64 / 100.0;
            let detail = Detail::Start { resumed: false };
            let outcome = Outcome { value: Some(value), work: (seconds * rate) as u64, seconds, detail };
            let candidate = Some(candidate(value, seed));
            let done = Event::Done { worker, ticket: assignment.ticket, outcome, candidate };
            events.push((now + seconds + OVERHEAD, done));
            tasks.push((now, assignment.task));
        }
    }
    tasks
}

#[test]
fn the_first_tenth_of_a_study_is_the_study_of_a_tenth_of_the_time() {
    for (unit, limit) in [(SECOND / 50, 10.0), (SECOND / 50, 3000.0), (2 * SECOND, 30.0)] {
        let rates = [1.3e6, 0.4e6, 2e6];
        let short = tasks(unit, limit / 10.0, &rates);
        let mut long = tasks(unit, limit, &rates);
        long.retain(|(time, _)| *time < limit / 10.0);
        assert!(short.len() > 2 * rates.len());
        assert_eq!(long, short);
    }
}

#[test]
fn a_start_ends_in_time_even_if_a_unit_of_work_would_not() {
    let limit = 5.0;
    let tasks = tasks(10 * SECOND, limit, &[0.3e6]);
    assert!(matches!(tasks[0].1, Task::Start { work: 3_750_000, seconds: Some(3.75), .. }), "{:?}", tasks[0]);
    for (time, task) in tasks.iter().filter(|(time, _)| *time < limit - 0.2) {
        assert!(matches!(task, Task::Start { seconds: Some(seconds), .. } if time + seconds <= limit - 0.099));
    }
}

#[test]
fn a_small_start_is_never_cut_below_a_unit() {
    let unit = SECOND / 50;
    for (_, task) in tasks(unit, 10.0, &[1e6]) {
        let Task::Start { work, seconds, .. } = task else { panic!("{task:?}") };
        assert!(work >= unit && seconds.is_none_or(|seconds| seconds >= 0.999 * work as f64 / 1e6), "{task:?}");
    }
}
