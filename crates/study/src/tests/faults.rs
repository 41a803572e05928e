//! Who is blamed for a fault, and when a solver is taken to hang.

use std::collections::BTreeMap;

use crate::samples::{done, settings};
use crate::{Dispatcher, Effect, Ending, Event, Ledger, Limits, Order, Study, Ticket, WorkerId};

const HANG_TIMEOUT: f64 = 100.0;

#[derive(Default)]
struct Cluster {
    core: Dispatcher,
    now: f64,
    joined: u64,
    blamed: Vec<(String, f64)>,
    restarted: Vec<WorkerId>,
}

impl Cluster {
    fn new(starts: u64) -> Self {
        let limits = Limits { starts: Some(starts), ..Limits::default() };
        let mut core = Dispatcher::new(vec![Study::open(settings(true, 1), Ledger::default(), limits, "1")]);
        core.hang_timeout = Some(HANG_TIMEOUT);
        Self { core, ..Self::default() }
    }

    fn tell(&mut self, event: Event) {
        for effect in self.core.handle(event, self.now) {
            match effect {
                Effect::Blamed { node, rest, .. } => self.blamed.push((node, rest)),
                Effect::Send(worker, Order::Restart { .. }) => self.restarted.push(worker),
                _ => {}
            }
        }
    }

    fn join(&mut self, node: &str) -> WorkerId {
        self.joined += 1;
        let worker = WorkerId(self.joined);
        self.tell(Event::Joined { worker, name: format!("host:{}", worker.0), node: node.into() });
        self.tell(Event::Ready { worker, holding: None });
        worker
    }

    fn wait(&mut self, seconds: f64) {
        self.now += seconds;
        self.tell(Event::Tick);
    }

    fn task(&self, worker: WorkerId) -> Option<Ticket> {
        self.core.workers[&worker].holding
    }

    /// Gives the worker that its node starts in its place.
    fn crash(&mut self, worker: WorkerId, node: &str) -> WorkerId {
        self.tell(Event::Left { worker, fault: Some("lost".into()) });
        self.join(node)
    }

    fn ledger(&self) -> &Ledger {
        &self.core.studies[0].ledger
    }
}

#[test]
fn a_node_that_fails_at_everything_rests_ever_longer_and_no_task_is_set_aside() {
    let mut cluster = Cluster::new(3);
    let good = cluster.join("good");
    let mut bad = cluster.join("bad");
    while cluster.blamed.len() < 9 {
        if cluster.task(bad).is_some() {
            bad = cluster.crash(bad, "bad");
        }
        cluster.tell(Event::Alive { worker: good });
        cluster.wait(1.0);
    }
    let rests = [1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0, 64.0, 64.0];
    assert_eq!(cluster.blamed, rests.map(|rest| ("bad".to_owned(), rest)));
    assert!(cluster.now > rests[..8].iter().sum());
    while let Some(ticket) = cluster.task(good) {
        cluster.tell(done(good, ticket, 5.0, 0));
    }
    assert_eq!((cluster.ledger().done, cluster.ledger().set_aside()), (3, 0));
}

/// Runs a study on three nodes, whose workers crash at the starts that are `fatal`.
fn run_on_three_nodes(starts: u64, fatal: impl Fn(u64) -> bool) -> Cluster {
    let mut cluster = Cluster::new(starts);
    let mut workers = BTreeMap::from(["a", "b", "c"].map(|node| (node, cluster.join(node))));
    while !cluster.core.is_finished() {
        for (node, worker) in &mut workers {
            match cluster.task(*worker) {
                Some(ticket) if fatal(ticket.index) => *worker = cluster.crash(*worker, node),
                Some(ticket) => cluster.tell(done(*worker, ticket, 5.0, 0)),
                None => {}
            }
        }
        cluster.wait(1.0);
        assert!(cluster.now < 1000.0, "the study is stuck");
    }
    cluster
}

#[test]
fn a_task_that_fails_on_every_node_is_still_set_aside() {
    for starts in [2, 4, 500] {
        let cluster = run_on_three_nodes(starts, |index| index == 1);
        assert_eq!((cluster.ledger().done, Vec::from_iter(cluster.ledger().aside.keys())), (starts - 1, vec![&1]));
    }
    assert_eq!(run_on_three_nodes(1_000_000, |_| true).core.studies[0].ending(), Some(Ending::Failing));
}

#[test]
fn a_silent_solver_is_restarted_and_a_slow_one_gets_through_at_last() {
    let mut cluster = Cluster::new(2);
    let [silent, lively] = ["host"; 2].map(|node| cluster.join(node));
    let ticket = cluster.task(silent);
    let wait = |cluster: &mut Cluster, seconds: u32| {
        for _ in 0..seconds {
            cluster.tell(Event::Alive { worker: lively });
            cluster.wait(1.0);
        }
    };
    wait(&mut cluster, 100);
    assert_eq!(cluster.restarted, []);
    wait(&mut cluster, 1);
    assert_eq!((&cluster.restarted[..], cluster.task(silent)), (&[silent][..], None));

    let slow = cluster.crash(silent, "host");
    assert_eq!(cluster.task(slow), ticket);
    wait(&mut cluster, 150);
    cluster.tell(Event::Alive { worker: slow });
    wait(&mut cluster, 500);
    assert_eq!(cluster.restarted, [silent], "silences of this length are now known to be usual");
}
