//! Tables of discs in a strip, on a virtual clock. A start ends with a row that is longer than it need be, by chance.

use std::sync::Arc;

use phipack_model::{Layout, Placement, Pose, Problem, Solution};

use crate::{
    Assignment, Candidate, Detail, Dispatcher, Effect, Entry, Event, Given, Ledger, Limits, Order, Outcome, Settings,
    Study, Task, WorkerId,
};

const COUNTS: usize = 8;
const TASK_SECONDS: f64 = 0.13;
const SECONDS: f64 = 1.0;
const TIMED: Limits = Limits { seconds: Some(SECONDS), starts: None, target: None, gap: None };
const COUNTED: Limits = Limits { seconds: None, starts: Some(3), target: None, gap: None };

fn strip(count: usize) -> Arc<Problem> {
    let container = "container = { shape = 'rectangle', height = 2 }";
    let text = format!("{container}\nitems = [{{ shape = 'circle', radius = 1, count = {count} }}]");
    phipack_formats::parse_problem(&text, "strip.toml").unwrap().into()
}

fn row(count: usize, width: f64) -> Solution {
    let disc = |place: usize| Pose::Planar { position: [2.0 * place as f64 + 1.0, 1.0].into(), degrees: 0.0 };
    Layout::new(vec![width, 2.0], (0..count).map(|place| Placement::new(0, disc(place))).collect()).into()
}

fn open(count: usize, ledger: Ledger, limits: Limits, seed: u64) -> Study {
    let settings = Settings::new(&strip(count), 100 * seed + count as u64);
    Study::open(Settings { repeatable: limits.are_repeatable(), ..settings }, ledger, limits, "1")
}

struct World {
    core: Dispatcher,
    now: f64,
    /// The tasks that are out, with when each ends.
    tasks: Vec<(f64, WorkerId, Assignment)>,
    /// The counts in the order of their tasks, without repeats.
    order: Vec<usize>,
    /// As the journals give them.
    ledgers: Vec<Ledger>,
}

impl World {
    fn new(limits: Limits, seed: u64) -> Self {
        Self::resume(vec![Ledger::default(); COUNTS], limits, seed, |_| true)
    }

    fn resume(ledgers: Vec<Ledger>, limits: Limits, seed: u64, takes_turns: fn(usize) -> bool) -> Self {
        let studies = ledgers.iter().zip(1..).map(|(ledger, count)| open(count, ledger.clone(), limits, seed));
        let entries = (1..=COUNTS).map(|count| Entry { problem: strip(count), takes_turns: takes_turns(count) });
        let core = Dispatcher::of_table(studies.collect(), entries.collect());
        let mut world = Self { core, now: 0.0, tasks: Vec::new(), order: Vec::new(), ledgers };
        world.tell(Event::Tick);
        world
    }

    fn with_workers(mut self, workers: u64) -> Self {
        for worker in (0..workers).map(WorkerId) {
            self.tell(Event::Joined { worker, name: format!("host:{}", worker.0), node: "host".into() });
            self.tell(Event::Ready { worker, holding: None });
        }
        self
    }

    fn tell(&mut self, event: Event) {
        for effect in self.core.handle(event, self.now) {
            match effect {
                Effect::Record(study, record) => self.ledgers[study].apply(&record),
                Effect::Send(worker, Order::Cancel) => self.tasks.retain(|task| task.1 != worker),
                Effect::Send(worker, Order::Assign(assignment)) => {
                    self.order.push(assignment.ticket.study + 1);
                    self.order.dedup();
                    // Workers differ in speed.
                    self.tasks.push((self.now + TASK_SECONDS / (1 + worker.0) as f64, worker, assignment));
                }
                _ => {}
            }
        }
    }

    /// Ends the next task.
    fn step(&mut self) {
        self.tasks.sort_by(|first, second| first.0.total_cmp(&second.0));
        let (now, worker, Assignment { ticket, task: Task::Start { seed, .. }, .. }) = self.tasks.remove(0) else {
            panic!("there is no proof");
        };
        self.now = now;
        let count = ticket.study + 1;
        let width = (2 * count) as f64 + (seed % 30) as f64;
        let detail = Detail::Start { resumed: false };
        let outcome = Outcome { value: Some(width), work: 1000, seconds: TASK_SECONDS, detail };
        let candidate = Candidate::check(&strip(count), &row(count, width)).ok();
        self.tell(Event::Done { worker, ticket, outcome, candidate });
    }

    fn run(mut self) -> Self {
        while !self.core.is_finished() {
            self.step();
        }
        self
    }

    fn is_monotone(&self) -> bool {
        let widths = self.ledgers.iter().map(|ledger| ledger.best_value().unwrap_or(f64::INFINITY));
        let mut widths: Vec<f64> = widths.collect();
        // The counts that have not begun come last.
        while widths.pop_if(|width| width.is_infinite()).is_some() {}
        widths.is_sorted()
    }

    fn has_taken_over(&self) -> bool {
        self.ledgers.iter().any(|ledger| ledger.pool.first().is_some_and(|best| best.start.is_none()))
    }
}

fn up_and_down(counts: std::ops::RangeInclusive<usize>) -> Vec<usize> {
    counts.clone().chain(counts.rev().skip(1)).collect()
}

#[test]
fn the_counts_take_turns_up_and_down_and_no_worker_idles() {
    let mut world = World::new(TIMED, 1).with_workers(3);
    while !world.core.is_finished() {
        assert_eq!((world.tasks.len(), world.core.running.len()), (3, 1));
        world.step();
    }
    assert_eq!(world.order, up_and_down(1..=COUNTS));
    assert!(world.ledgers.iter().all(|ledger| (SECONDS..SECONDS + TASK_SECONDS).contains(&ledger.elapsed)));
    let spent: f64 = world.ledgers.iter().map(|ledger| ledger.elapsed).sum();
    assert!((spent - world.now).abs() < 1e-9, "a clock ran outside its turns");
}

#[test]
fn no_count_is_ever_worse_than_a_larger_one() {
    let mut taken_over = 0;
    for seed in 0..30 {
        let mut world = World::new(TIMED, seed).with_workers(1 + seed % 2);
        while !world.core.is_finished() {
            world.step();
            assert!(world.is_monotone(), "seed {seed}");
        }
        for ((ledger, study), count) in world.ledgers.iter().zip(&world.core.studies).zip(1..) {
            assert_eq!(*ledger, study.ledger);
            let best = ledger.best().unwrap();
            assert_eq!(phipack_model::check(&strip(count), &best.packing.solution(&strip(count))), Ok(best.value));
        }
        taken_over += usize::from(world.has_taken_over());
    }
    assert!(taken_over > 10, "{taken_over}");
}

#[test]
fn a_table_of_starts_is_the_same_on_any_number_of_workers_and_in_order_however_it_ends() {
    for seed in 0..20 {
        let bests = |workers| {
            let world = World::new(COUNTED, seed).with_workers(workers).run();
            assert!(world.is_monotone());
            world.ledgers.iter().map(Ledger::best).collect::<Vec<_>>()
        };
        assert_eq!(bests(1), bests(7), "seed {seed}");

        let mut stopped = World::new(COUNTED, seed).with_workers(3);
        (0..14).for_each(|_| stopped.step());
        stopped.tell(Event::Stop { resumes: false });
        while !stopped.tasks.is_empty() {
            assert!(stopped.is_monotone(), "seed {seed}");
            stopped.step();
        }
        assert!(stopped.is_monotone(), "seed {seed}");
    }
}

#[test]
fn a_killed_pass_goes_on_where_it_was_and_a_longer_limit_brings_both_passes_again() {
    let mut killed = World::new(TIMED, 1).with_workers(1);
    while killed.order.last() != Some(&4) {
        killed.step();
    }
    let resumed = World::resume(killed.ledgers, TIMED, 1, |_| true).with_workers(1).run();
    assert_eq!(resumed.order, up_and_down(1..=COUNTS)[3..]);

    let longer = Limits { seconds: Some(1.6 * SECONDS), ..TIMED };
    let extended = World::resume(resumed.ledgers, longer, 1, |count| (3..=5).contains(&count)).with_workers(1).run();
    assert_eq!(extended.order, up_and_down(3..=5));
    assert!(extended.is_monotone());
}

#[test]
fn the_clock_of_a_table_waits_for_workers() {
    let mut world = World::new(TIMED, 1);
    world.now = 100.0 * SECONDS;
    world.tell(Event::Tick);
    assert_eq!(world.with_workers(1).run().order, up_and_down(1..=COUNTS));
}

#[test]
fn a_study_takes_the_best_of_what_it_is_given() {
    let given = |count: usize, width: f64| Given::check(&strip(count), row(count, width)).ok().unwrap();
    let best = |given: &[Given]| {
        let mut study = open(10, Ledger::default(), TIMED, 1);
        study.start_from(&strip(10), given).then(|| study.ledger.best_value())
    };
    assert_eq!(best(&[given(10, 30.0), given(11, 31.0), given(9, 18.0)]), Some(Some(30.0)));
    assert_eq!(best(&[given(10, 30.0), given(11, 31.0), given(14, 29.0)]), Some(Some(29.0)));
    assert_eq!(best(&[given(9, 18.0)]), Some(None));
    assert_eq!(best(&[given(2, 4.0)]), None);
}
