//! Drives the core through seeded schedules of crashes, duplicates, delays, restarts, takeovers, hung solvers and bad
//! nodes.
//!
//! Messages wait in queues and records in a disk cache, and each step moves one of them or breaks something.

mod disk;
mod schedules;
mod worker;

use std::collections::BTreeMap;
use std::sync::Arc;

use phipack_model::Problem;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::executing::discs;
use crate::samples::{candidate, settings};
use crate::study::Regions;
use crate::{Dispatcher, Effect, Event, Incumbent, Ledger, Limits, Order, Settings, Study, WorkerId};
use disk::Disk;
use worker::{Worker, result_of};

/// Many times what a step of a task takes.
const HANG_TIMEOUT: f64 = 5.0;

struct World {
    random: Xoshiro256PlusPlus,
    limits: Vec<Limits>,
    /// The problem, if its timed studies go region by region.
    large: Option<Arc<Problem>>,
    core: Dispatcher,
    now: f64,
    /// A coordinator that has lost its folder and has not noticed yet, with its clock and the last of its links.
    deposed: Option<(Dispatcher, f64, WorkerId)>,
    disk: Disk,
    workers: Vec<Worker>,
    /// The position of the worker whose process dies at every task.
    bad_node: Option<usize>,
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
        let workers = (0..=seed % 5).map(|node| Worker::new(node, node)).collect();
        let (core, disk) = (Dispatcher::new(Vec::new()), Disk::new(limits.len()));
        let (now, deposed, bad_node, links_made, dead_links, faults) = Default::default();
        let large = seed.is_multiple_of(3).then(|| discs(1).problem);
        let mut world =
            Self { random, limits, large, core, now, deposed, disk, workers, bad_node, links_made, dead_links, faults };
        world.restart();
        world
    }

    /// Whatever the disk has not taken yet is lost, and so is every link.
    fn restart(&mut self) {
        self.deposed = None;
        self.workers.iter_mut().for_each(|worker| _ = worker.disconnect());
        self.open();
    }

    /// A second coordinator opens the folder, while the first keeps its workers.
    fn take_over(&mut self) {
        self.deposed = Some((std::mem::take(&mut self.core), self.now, WorkerId(self.links_made)));
        self.open();
    }

    fn open(&mut self) {
        let (ledgers, stamp) = (self.disk.recover(), self.random.random());
        let open = |(ledger, limits): (Ledger, &Limits)| {
            let copies = if self.large.is_some() { 10_000 } else { 10 };
            let settings = Settings { copies, ..settings(limits.seconds.is_none(), stamp) };
            let mut study = Study::open(settings, ledger, *limits, "1");
            study.regions = self.large.clone().map(|problem| Regions { problem, most: 3 });
            study
        };
        self.core = Dispatcher::new(ledgers.into_iter().zip(&self.limits).map(open).collect());
        self.core.hang_timeout = Some(HANG_TIMEOUT);
        self.now = 0.0;
        self.dead_links.clear();
        self.tell(Event::Tick);
    }

    fn tell(&mut self, event: Event) {
        let bests = |core: &Dispatcher| core.studies.iter().map(|study| study.ledger.best_value()).collect::<Vec<_>>();
        let before = bests(&self.core);
        for effect in self.core.handle(event, self.now) {
            match effect {
                Effect::Send(link, order) => self.send(link, order),
                Effect::Blamed { .. } => self.count("blamed node"),
                other => self.disk.cache.push_back(other),
            }
        }
        before.into_iter().zip(bests(&self.core)).for_each(|(before, after)| disk::assert_no_worse(before, after));
        let mut held: Vec<_> = self.core.workers.values().filter_map(|worker| worker.holding).collect();
        held.sort();
        assert!(held.windows(2).all(|pair| pair[0] != pair[1]), "a task is leased twice");
    }

    /// Hands a worker's next report to the coordinator that it is linked to.
    fn deliver(&mut self, chosen: usize) {
        let link = self.workers[chosen].link;
        let Some(event) = self.workers[chosen].reports.pop_front() else { return };
        let Some((core, now, _)) = self.deposed.as_mut().filter(|(.., last)| link <= Some(*last)) else {
            return self.tell(event);
        };
        // It goes on giving out tasks, but the fence lets it save nothing, and so acknowledge nothing.
        for effect in core.handle(event, *now) {
            if let Effect::Send(link, order) = effect {
                self.send(link, order);
            }
        }
    }

    fn send(&mut self, link: WorkerId, order: Order) {
        if let Some(worker) = self.workers.iter_mut().find(|worker| worker.link == Some(link)) {
            worker.orders.push_back(order);
        }
    }

    fn kill(&mut self, chosen: usize) {
        self.dead_links.extend(self.workers[chosen].replace(self.random.random()));
    }

    /// The deposed coordinator tries to write, and stops.
    fn end_deposed(&mut self) {
        let Some((.., last)) = self.deposed.take() else { return };
        self.workers.iter_mut().filter(|worker| worker.link <= Some(last)).for_each(|worker| _ = worker.disconnect());
    }

    fn count(&mut self, fault: &'static str) {
        *self.faults.entry(fault).or_default() += 1;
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
            0..3 if self.bad_node == Some(chosen) && worker.has_task() => self.kill(chosen),
            0..3 => worker.work(),
            3..6 => {
                let hung = worker.hangs;
                if !worker.obey() {
                    self.kill(chosen);
                    if hung {
                        self.count("restarted solver");
                    }
                }
            }
            6..9 if worker.link.is_none() => {
                self.links_made += 1;
                worker.connect(WorkerId(self.links_made));
            }
            6..9 => self.deliver(chosen),
            9 => self.sync(self.disk.cache.len() / 2 + 1),
            10 if !self.dead_links.is_empty() => {
                let worker = self.dead_links.remove(0);
                self.tell(Event::Left { worker, fault: Some("lost".into()) });
            }
            11 if self.deposed.is_some() && self.random.random_bool(0.2) => self.end_deposed(),
            _ => {
                self.now += self.random.random_range(0.0..0.2);
                self.tell(Event::Tick);
            }
        }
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
