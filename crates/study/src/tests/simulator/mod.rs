//! Drives the core through seeded schedules of crashes, duplicates, delays and restarts.
//!
//! Messages wait in queues and records in a disk cache, and each step moves one of them or breaks something.

mod disk;
mod worker;

use std::collections::BTreeMap;
use std::sync::Arc;

use phipack_model::Problem;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::executing::discs;
use crate::samples::{candidate, settings};
use crate::study::Regions;
use crate::{Dispatcher, Effect, Event, Incumbent, Ledger, Limits, Settings, Study, WorkerId};
use disk::Disk;
use worker::{Worker, result_of};

const SCHEDULES: u64 = 1000;
const STORMY_STEPS: usize = 600;

struct World {
    random: Xoshiro256PlusPlus,
    limits: Vec<Limits>,
    /// The problem, if its timed studies go region by region.
    large: Option<Arc<Problem>>,
    core: Dispatcher,
    now: f64,
    disk: Disk,
    workers: Vec<Worker>,
    links_made: u64,
    /// Links that are dead, though the coordinator has not noticed.
    dead_links: Vec<WorkerId>,
    faults: BTreeMap<&'static str, usize>,
}

impl World {
    fn new(seed: u64) -> Self {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let limits = |_| match random.random_bool(0.7) {
            true => Limits { starts: Some(random.random_range(1..25)), ..Limits::default() },
            false => Limits { seconds: Some(random.random_range(1.0..8.0)), ..Limits::default() },
        };
        let limits: Vec<Limits> = (0..=seed % 2).map(limits).collect();
        let workers = (0..=seed % 5).map(Worker::new).collect();
        let (core, disk) = (Dispatcher::new(Vec::new()), Disk::new(limits.len()));
        let (now, links_made, dead_links, faults) = Default::default();
        let large = seed.is_multiple_of(3).then(|| discs(1).problem);
        let mut world = Self { random, limits, large, core, now, disk, workers, links_made, dead_links, faults };
        world.restart();
        world
    }

    /// Whatever the disk has not taken yet is lost, and so is every link.
    fn restart(&mut self) {
        let (ledgers, stamp) = (self.disk.recover(), self.random.random());
        let open = |(ledger, limits): (Ledger, &Limits)| {
            let copies = if self.large.is_some() { 10_000 } else { 10 };
            let settings = Settings { copies, ..settings(limits.seconds.is_none(), stamp) };
            let mut study = Study::open(settings, ledger, *limits, "1");
            study.regions = self.large.clone().map(|problem| Regions { problem, most: 3 });
            study
        };
        self.core = Dispatcher::new(ledgers.into_iter().zip(&self.limits).map(open).collect());
        self.now = 0.0;
        self.dead_links.clear();
        self.workers.iter_mut().for_each(|worker| _ = worker.disconnect());
        self.tell(Event::Tick);
    }

    fn tell(&mut self, event: Event) {
        let bests = |core: &Dispatcher| core.studies.iter().map(|study| study.ledger.best_value()).collect::<Vec<_>>();
        let before = bests(&self.core);
        for effect in self.core.handle(event, self.now) {
            match effect {
                Effect::Send(link, order) => {
                    self.workers
                        .iter_mut()
                        .filter(|worker| worker.link == Some(link))
                        .for_each(|worker| worker.orders.push_back(order.clone()));
                }
                other => self.disk.cache.push_back(other),
            }
        }
        before.into_iter().zip(bests(&self.core)).for_each(|(before, after)| disk::assert_no_worse(before, after));
        let mut held: Vec<_> = self.core.workers.values().filter_map(|worker| worker.holding).collect();
        held.sort();
        assert!(held.windows(2).all(|pair| pair[0] != pair[1]), "a task is leased twice");
    }

    fn sync(&mut self, count: usize) {
        for (link, ticket) in self.disk.sync(count) {
            let reporter = self.workers.iter_mut().find(|worker| worker.link == Some(link));
            reporter.into_iter().for_each(|worker| worker.forget(ticket));
        }
    }

    fn step(&mut self) {
        let chosen = self.random.random_range(0..self.workers.len());
        let worker = &mut self.workers[chosen];
        match self.random.random_range(0..12) {
            0..3 => worker.work(),
            3..6 => worker.obey(),
            6..9 if worker.link.is_none() => {
                self.links_made += 1;
                worker.connect(WorkerId(self.links_made));
            }
            6..9 => worker.reports.pop_front().into_iter().for_each(|event| self.tell(event)),
            9 => self.sync(self.disk.cache.len() / 2 + 1),
            10 if !self.dead_links.is_empty() => {
                let worker = self.dead_links.remove(0);
                self.tell(Event::Left { worker, fault: Some("lost".into()) });
            }
            _ => {
                self.now += self.random.random_range(0.0..0.2);
                self.tell(Event::Tick);
            }
        }
    }

    fn break_something(&mut self) {
        let chosen = self.random.random_range(0..self.workers.len());
        let kind = self.random.random_range(0..10);
        let worker = &mut self.workers[chosen];
        let fault = match kind {
            0..2 => {
                self.dead_links.extend(worker.disconnect());
                "cut link"
            }
            2..4 => {
                self.dead_links.extend(worker.disconnect());
                *worker = Worker::new(self.random.random());
                "killed worker"
            }
            4..8 if worker.repeat(self.random.random()) => "repeated result",
            8 => {
                self.tell(Event::Stop { resumes: true });
                self.sync(usize::MAX);
                self.restart();
                "interrupted coordinator"
            }
            9 => {
                let lost = if self.disk.cache.is_empty() { "killed coordinator" } else { "lost records" };
                self.restart();
                lost
            }
            _ => return,
        };
        *self.faults.entry(fault).or_default() += 1;
    }

    fn run_to_the_end(&mut self) {
        for _ in 0..100_000 {
            if self.core.is_finished() {
                return self.sync(usize::MAX);
            }
            self.step();
        }
        panic!("the study is stuck");
    }

    fn verify(&self) {
        for (study, stored) in self.core.studies.iter().zip(&self.disk.studies) {
            assert_eq!(study.ledger, stored.ledger, "the journal does not replay to the live state");
            assert_eq!(study.ledger.done, stored.done.len() as u64);
            let Some(starts) = study.ledger.limits.starts else { continue };
            assert!(stored.done.keys().copied().eq(0..starts), "not every start is done");
            let results = stored.done.values().map(|seed| (result_of(*seed), *seed));
            let (value, seed) = results.min_by(|first, second| first.0.total_cmp(&second.0)).unwrap();
            assert_eq!(
                study.ledger.best(),
                Some(Incumbent { value, packing: candidate(value, seed).packing }),
                "the best is not the first of the best starts"
            );
        }
    }
}

#[test]
fn no_schedule_of_faults_loses_or_repeats_a_result() {
    let mut faults = BTreeMap::<_, usize>::new();
    let mut stitches = 0;
    for seed in 0..SCHEDULES {
        // Shown only if this schedule fails.
        let _context = disk::Context(seed);
        let mut world = World::new(seed);
        let storminess = world.random.random_range(0.01..0.15);
        for _ in 0..STORMY_STEPS {
            if world.random.random_bool(storminess) { world.break_something() } else { world.step() }
        }
        // Tasks may be set aside until the last dead link is found. A restart takes them up again.
        world.run_to_the_end();
        world.restart();
        world.run_to_the_end();
        world.verify();
        stitches += world.disk.studies.iter().map(|stored| stored.stitches).sum::<usize>();
        world.faults.iter().for_each(|(fault, count)| *faults.entry(*fault).or_default() += count);
    }
    assert!(stitches > 200, "only {stitches} regions were stitched in");
    assert!(faults.len() == 6 && faults.values().all(|&count| count > 500), "too few faults: {faults:?}");
}
