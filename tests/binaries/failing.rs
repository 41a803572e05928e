//! Solvers that hang, and nodes whose solvers keep dying.

use std::collections::BTreeSet;

use rustix::process::Signal;
use serde_json::Value;

use crate::harness::{ROW, Scratch, signal, until};
use crate::stand_in::StandIn;

/// Its starts take seconds.
fn write_large(scratch: &Scratch) {
    scratch.write("large.toml", &ROW.replace("height = 2", "height = 61").replace("count = 3", "count = 3000"));
}

/// The processes that hold a task. The stand-in is not among them.
fn solvers(status: &Value) -> Vec<u32> {
    let id = |worker: &Value| {
        let (host, process) = worker["name"].as_str()?.rsplit_once(':')?;
        (host != "stand-in" && !worker["task"].is_null()).then(|| process.parse().ok())?
    };
    status["connected"].as_array().into_iter().flatten().filter_map(id).collect()
}

#[tokio::test(flavor = "multi_thread")]
async fn the_task_of_a_solver_that_hangs_goes_to_another() {
    let scratch = Scratch::new();
    let coordinator = scratch.start("row.toml --starts 1 --workers 0 --hang-timeout 1s --out study");
    let mut hung = StandIn::join(&scratch.path("study")).await;
    hung.task().await.unwrap().unwrap();
    coordinator.await_output("the solver of stand-in:1 hung");
    scratch.run("worker --join study --processes 1", 0);
    coordinator.expect(0);
    assert_eq!(scratch.status("study")["starts_done"], 1);
}

#[test]
fn a_real_worker_replaces_a_solver_that_is_taken_to_hang() {
    let scratch = Scratch::new();
    write_large(&scratch);
    // Far less than the time between two signs of life.
    let coordinator = scratch.start("large.toml --starts 1000 --workers 0 --hang-timeout 1ms --out study");
    let _worker = scratch.start("worker --join study --processes 1");
    coordinator.await_output("the solver process before this one died: its solver hung");
}

#[tokio::test(flavor = "multi_thread")]
async fn a_node_whose_solvers_die_is_blamed_with_the_cause_and_its_tasks_are_not() {
    let scratch = Scratch::new();
    write_large(&scratch);
    let coordinator = scratch.start("large.toml --starts 1000 --workers 0 --hang-timeout 1h --out study");
    let _sound = StandIn::join(&scratch.path("study")).await;
    let _bad = scratch.start_after("ulimit -c 0", "worker --join study --processes 1");
    let mut aborted = BTreeSet::new();
    until(|| {
        for solver in solvers(&scratch.status("study")).into_iter().filter(|solver| aborted.insert(*solver)) {
            signal(solver, Signal::ABORT);
        }
        coordinator.output().contains("so it is blamed and not its task").then_some(())
    });
    coordinator.await_output("died: signal: 6 (SIGABRT)");
    assert_eq!(scratch.status("study")["starts_set_aside"], 0);
}
