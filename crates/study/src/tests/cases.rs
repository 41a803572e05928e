use crate::samples::{candidate, done, settings};
use crate::{Assignment, Dispatcher, Effect, Ending, Event, Ledger, Limits, Order, Study, Task, WorkerId};

struct Bench {
    core: Dispatcher,
    now: f64,
}

impl Bench {
    fn new(limits: &[Limits]) -> Self {
        let study =
            |limits: &Limits| Study::open(settings(limits.seconds.is_none(), 1), Ledger::default(), *limits, "1");
        Self { core: Dispatcher::new(limits.iter().map(study).collect()), now: 0.0 }
    }

    /// The task that the event leads to.
    fn tell(&mut self, event: Event) -> Option<Assignment> {
        self.core.handle(event, self.now).into_iter().find_map(|effect| match effect {
            Effect::Send(_, Order::Assign(assignment)) => Some(assignment),
            _ => None,
        })
    }

    fn join(&mut self, worker: u64) -> Option<Assignment> {
        self.tell(Event::Joined { worker: WorkerId(worker), name: format!("host:{worker}"), node: "host".into() });
        self.tell(Event::Ready { worker: WorkerId(worker), holding: None })
    }

    fn lose(&mut self, worker: u64) {
        self.tell(Event::Left { worker: WorkerId(worker), fault: Some("lost".into()) });
    }

    fn finish(&mut self, worker: u64, task: &Assignment, value: f64) -> Option<Assignment> {
        self.tell(done(WorkerId(worker), task.ticket, value, task.ticket.index))
    }

    fn ledger(&self) -> &Ledger {
        &self.core.studies[0].ledger
    }
}

fn starts(count: u64) -> Limits {
    Limits { starts: Some(count), ..Limits::default() }
}

fn seconds(time: f64) -> Limits {
    Limits { seconds: Some(time), ..Limits::default() }
}

#[test]
fn a_lost_task_goes_on_from_its_checkpoint_unless_the_build_changed() {
    let mut bench = Bench::new(&[starts(5)]);
    let first = bench.join(0).unwrap();
    bench.tell(Event::Checkpoint { ticket: first.ticket, state: vec![1, 2] });
    bench.lose(0);
    let again = bench.join(1).unwrap();
    let mut resumed = first.task;
    let Task::Start { checkpoint, .. } = &mut resumed else { panic!("{resumed:?}") };
    *checkpoint = Some(crate::Blob([1, 2].into()));
    assert_eq!(again.ticket, first.ticket);
    assert_eq!(again.task, resumed);
    bench.tell(Event::Found { ticket: first.ticket, candidate: candidate(5.0, 0) });
    for (build, kept) in [("1", true), ("1+a", false)] {
        let study = Study::open(settings(true, 2), bench.ledger().clone(), starts(5), build);
        assert_eq!(study.ledger.open[&0].checkpoint.is_some(), kept);
        assert_eq!(study.discarded.warnings().any(|warning| warning.contains("checkpoints")), !kept);
        assert_eq!(study.ledger.best().unwrap().packing, candidate(5.0, 0).packing);
    }
}

#[test]
fn a_start_that_is_taken_up_again_gets_only_the_time_that_is_left() {
    let settings = crate::Settings { unit: 20_000_000, ..settings(false, 1) };
    let study = Study::open(settings, Ledger::default(), seconds(100.0), "1");
    let mut bench = Bench { core: Dispatcher::new(vec![study]), now: 0.0 };
    assert!(matches!(bench.join(0).unwrap().task, Task::Start { work: 40_000_000, seconds: Some(75.0), .. }));
    bench.now = 60.0;
    bench.lose(0);
    assert!(matches!(bench.join(1).unwrap().task, Task::Start { work: 40_000_000, seconds: Some(30.0), .. }));
}

#[test]
fn a_task_that_keeps_killing_workers_is_set_aside_and_the_rest_are_done() {
    let mut bench = Bench::new(&[starts(4)]);
    let mut killed = 0;
    while !bench.core.is_finished() {
        let mut task = bench.join(killed);
        while let Some(harmless) = task.take_if(|task| task.ticket.index != 1) {
            task = bench.finish(killed, &harmless, 5.0);
        }
        bench.lose(killed);
        killed += 1;
    }
    assert_eq!((killed, bench.ledger().done), (6, 3));
    assert_eq!(bench.ledger().aside.keys().collect::<Vec<_>>(), [&1]);
    let reopened = Study::open(settings(true, 2), bench.ledger().clone(), starts(4), "1");
    assert_eq!(reopened.ending(), None, "the next coordinator tries it again");
}

#[test]
fn workers_that_leave_in_good_order_never_count_against_a_task() {
    let mut bench = Bench::new(&[starts(1)]);
    for worker in 0..20 {
        assert_eq!(bench.join(worker).unwrap().ticket.index, 0);
        bench.tell(Event::Left { worker: WorkerId(worker), fault: None });
    }
}

#[test]
fn a_study_whose_every_task_fails_ends_early() {
    let mut bench = Bench::new(&[seconds(1e6)]);
    let mut task = bench.join(0);
    while let Some(Assignment { ticket, .. }) = task {
        task = bench.tell(Event::Failed { worker: WorkerId(0), ticket, cause: "panic".into() });
    }
    assert_eq!(bench.core.studies[0].ending(), Some(Ending::Failing));
}

#[test]
fn a_target_ends_the_study_in_the_middle_of_a_task() {
    let mut bench = Bench::new(&[Limits { target: Some(5.0), ..seconds(60.0) }]);
    let ticket = bench.join(0).unwrap().ticket;
    bench.tell(Event::Found { ticket, candidate: candidate(5.1, 0) });
    assert!(!bench.core.is_finished());
    bench.tell(Event::Found { ticket, candidate: candidate(5.0, 0) });
    assert_eq!((bench.core.is_finished(), bench.core.studies[0].ending()), (true, Some(Ending::Target)));
}

#[test]
fn a_worker_that_comes_back_keeps_its_task() {
    let mut bench = Bench::new(&[starts(5)]);
    let ticket = bench.join(0).unwrap().ticket;
    bench.tell(Event::Joined { worker: WorkerId(1), name: "host:0".into(), node: "host".into() });
    assert!(bench.tell(Event::Ready { worker: WorkerId(1), holding: Some(ticket) }).is_none());
    bench.lose(0);
    assert_eq!(bench.core.workers[&WorkerId(1)].holding, Some(ticket));
    assert_eq!(bench.join(2).unwrap().ticket.index, 1);
}

#[test]
fn a_batch_gives_each_study_its_own_time_and_spare_workers_to_the_next() {
    let mut bench = Bench::new(&[starts(1), seconds(10.0), seconds(10.0)]);
    assert_eq!([0, 1].map(|worker| bench.join(worker).unwrap().ticket.study), [0, 1]);
    bench.now = 10.0;
    assert_eq!(bench.tell(Event::Tick).unwrap().ticket.study, 2);
    bench.now = 14.0;
    bench.tell(Event::Tick);
    assert_eq!(bench.core.studies.iter().map(|study| study.elapsed).collect::<Vec<_>>(), [14.0, 10.0, 4.0]);
}

#[test]
fn the_ledger_stays_small_however_often_the_best_improves() {
    let mut bench = Bench::new(&[seconds(1e6)]);
    let mut task = bench.join(0).unwrap();
    for step in 0..5000 {
        task = bench.finish(0, &task, 100.0 - f64::from(step) / 100.0).unwrap();
    }
    let Ledger { statistics, packings, done, .. } = bench.ledger();
    assert_eq!((*done, statistics.hits, statistics.hosts["host"].starts), (5000, 1, 5000));
    assert_eq!((statistics.history.len(), statistics.spread.len()), (512, 625));
    assert_eq!(
        (statistics.history[0].value, Some(statistics.history[511].value)),
        (100.0, bench.ledger().best_value())
    );
    assert!(packings.len() < 50);
}

#[test]
fn hits_count_the_starts_that_reach_the_present_best() {
    let mut bench = Bench::new(&[starts(10)]);
    let mut task = bench.join(0).unwrap();
    for (value, hits) in [(5.0, 1), (5.0, 2), (6.0, 2), (5.0 - 1e-10, 3), (4.0, 1)] {
        task = bench.finish(0, &task, value).unwrap();
        assert_eq!(bench.ledger().statistics.hits, hits);
    }
}
