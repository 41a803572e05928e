//! The faults, and the schedules in which they strike.

use std::collections::BTreeMap;

use rand::RngExt;

use super::{World, disk};
use crate::Event;

const SCHEDULES: u64 = 1000;
const STORMY_STEPS: usize = 600;

impl World {
    fn break_something(&mut self) {
        let chosen = self.random.random_range(0..self.workers.len());
        let kind = self.random.random_range(0..13);
        let worker = &mut self.workers[chosen];
        let fault = match kind {
            0..2 => {
                self.dead_links.extend(worker.disconnect());
                "cut link"
            }
            2..4 => {
                self.kill(chosen);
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
            10 if self.deposed.is_none() => {
                self.take_over();
                "takeover"
            }
            11 => {
                worker.hangs = true;
                "hung solver"
            }
            12 => {
                self.bad_node = Some(chosen).filter(|_| self.bad_node.is_none());
                "node gone bad or mended"
            }
            _ => return,
        };
        self.count(fault);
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
        world.bad_node = None;
        // Tasks may be set aside until the last dead link is found. A restart takes them up again.
        world.run_to_the_end();
        world.restart();
        world.run_to_the_end();
        world.verify();
        stitches += world.disk.studies.iter().map(|stored| stored.stitches).sum::<usize>();
        world.faults.iter().for_each(|(fault, count)| *faults.entry(*fault).or_default() += count);
    }
    assert!(stitches > 200, "only {stitches} regions were stitched in");
    let restarts = faults.remove("restarted solver");
    assert!(restarts > Some(100), "only {restarts:?} hung solvers were restarted");
    assert!(faults.len() == 10 && faults.values().all(|&count| count > 500), "too few faults: {faults:?}");
}

#[test]
fn beside_a_sound_node_a_bad_one_gets_no_task_blamed() {
    let mut blamed = 0;
    for seed in (0..SCHEDULES / 4).filter(|seed| seed % 5 > 0) {
        let _context = disk::Context(seed);
        let mut world = World::new(seed);
        world.bad_node = Some(0);
        // Alone, the bad node could not be told from bad tasks.
        world.links_made = 1;
        world.workers[1].connect(crate::WorkerId(1));
        world.deliver(1);
        world.run_to_the_end();
        world.verify();
        assert!(world.disk.studies.iter().all(|stored| stored.strikes == 0));
        blamed += world.faults.get("blamed node").unwrap_or(&0);
    }
    assert!(blamed > 200, "only {blamed} faults");
}
