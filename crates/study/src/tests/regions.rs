//! Two workers on one large layout, with the real solver and a virtual clock.

use std::sync::Arc;

use phipack_model::{Layout, Score, Solution};
use phipack_solver::Region;

use super::executing::discs;
use crate::{
    Assignment, Brief, Candidate, Dispatcher, Effect, Event, Executor, Job, Ledger, Limits, Order, Reporter, Settings,
    Study, Task, WorkerId,
};

struct Silent;

impl Reporter for Silent {
    fn found(&mut self, _: &Solution, _: Score) {}
}

fn assigned(effects: Vec<Effect>) -> Assignment {
    let assignment = effects.into_iter().find_map(|effect| match effect {
        Effect::Send(_, Order::Assign(assignment)) => Some(assignment),
        _ => None,
    });
    assignment.unwrap()
}

/// Runs a start with little work and no clock. Gives the event of its end, and its layout.
fn run(brief: &Arc<Brief>, worker: WorkerId, assignment: &Assignment) -> (Event, Layout) {
    let Task::Start { seed, from, region, .. } = assignment.task.clone() else { panic!("{assignment:?}") };
    let task = Task::Start {
        seed,
        work: 100_000,
        seconds: None,
        operator: None,
        from,
        mate: None,
        region,
        checkpoint: None,
        repeatable: false,
    };
    let job = Job::new(brief.clone(), task, assignment.best);
    let finished = Executor::default().run(&job, &mut Silent).unwrap().unwrap();
    let candidate = Candidate::check(&brief.problem, &finished.solution.unwrap()).unwrap();
    let layout = candidate.packing.solution(&brief.problem).layouts.remove(0);
    (Event::Done { worker, ticket: assignment.ticket, outcome: finished.outcome, candidate: Some(candidate) }, layout)
}

/// The layout that a start goes on from, and its region.
fn given(brief: &Brief, assignment: &Assignment) -> (Layout, Region) {
    let Task::Start { from: Some(from), region: Some(region), .. } = &assignment.task else { panic!("no region") };
    (from.solution(&brief.problem).layouts.remove(0), *region)
}

#[test]
fn the_next_start_carries_the_regions_of_both_workers() {
    let brief = Arc::new(discs(800));
    let limits = Limits { seconds: Some(0.5), ..Limits::default() };
    let mut study = Study::open(Settings::new(&brief.problem, 1), Ledger::default(), limits, "1");
    study.use_geometry(&brief.problem);
    let mut core = Dispatcher::new(vec![study]);
    let workers = [0, 1].map(WorkerId);
    for worker in workers {
        core.handle(Event::Joined { worker, name: format!("host:{}", worker.0), node: "host".into() }, 0.0);
    }
    let fresh = assigned(core.handle(Event::Ready { worker: workers[0], holding: None }, 0.0));
    assert!(matches!(fresh.task, Task::Start { from: None, region: None, work: 375_000, .. }), "{fresh:?}");
    let first = assigned(core.handle(run(&brief, workers[0], &fresh).0, 0.1));
    let second = assigned(core.handle(Event::Ready { worker: workers[1], holding: None }, 0.1));

    let (first_done, first_result) = run(&brief, workers[0], &first);
    let (second_done, second_result) = run(&brief, workers[1], &second);
    core.handle(first_done, 0.2);
    let next = assigned(core.handle(second_done, 0.2));
    let (working, _) = given(&brief, &next);
    assert_ne!(first_result, second_result);
    let relative = |layout: &Layout, copy: usize| layout.placements[copy].pose.in_space().0 / layout.sizes[0];
    for (index, (start, result)) in [(first, first_result), (second, second_result)].iter().enumerate() {
        let (from, region) = given(&brief, start);
        assert_eq!(region, Region { index, count: 2 });
        for copy in region.copies(&brief.problem, &from) {
            assert!(relative(&working, copy).distance(relative(result, copy)) < 1e-9, "copy {copy} of {region:?}");
        }
    }
    // The seams overlap, and the solver makes a valid packing of them.
    run(&brief, workers[1], &next);
}
