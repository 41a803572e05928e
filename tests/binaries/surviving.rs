//! Studies whose processes are killed, interrupted, moved or short of disk.

use std::fs;
use std::process::Command;

use phipack_proto::wire::report::Content;
use phipack_proto::wire::{Checkpoint, Leaving};
use rustix::process::Signal;
use serde_json::Value;

use crate::harness::{BINARY, Scratch, signal, until};
use crate::stand_in::{StandIn, row, start};

/// The processes of the connected workers, which the test's own coordinator or worker has started.
fn worker_ids(status: &Value) -> Vec<u32> {
    let id = |worker: &Value| worker["name"].as_str()?.rsplit(':').next()?.parse().ok();
    status["connected"].as_array().into_iter().flatten().filter_map(id).collect()
}

/// An orphan that nobody has reaped yet counts as gone.
fn is_gone(process: u32) -> bool {
    let is_zombie = fs::read_to_string(format!("/proc/{process}/stat")).is_ok_and(|stat| stat.contains(") Z "));
    is_zombie || rustix::process::test_kill_process(rustix::process::Pid::from_raw(process as i32).unwrap()).is_err()
}

#[test]
fn a_study_that_is_killed_again_and_again_ends_like_an_undisturbed_one() {
    let scratch = Scratch::new();
    // The limit is out of reach during the kills, so that they strike a running study on any machine.
    let mut done = 0;
    let mut workers = Vec::new();
    let two_workers_but = |gone: &[u32]| {
        let are_new = |now: &Vec<u32>| now.len() == 2 && !now.iter().any(|worker| gone.contains(worker));
        until(|| Some(worker_ids(&scratch.status("killed"))).filter(are_new))
    };
    for round in 0..4 {
        let coordinator = scratch.start("mixed.toml --starts 1000000 --workers 2 --out killed");
        workers = two_workers_but(&workers);
        if round > 0 {
            assert!(signal(workers[0], Signal::KILL));
            workers = two_workers_but(&workers[..1]);
        }
        let before = scratch.await_status("killed", "starts_done", done + 1)["starts_done"].as_u64().unwrap();
        if round == 2 {
            // The real workers hand in checkpoints, and the next round goes on from them.
            signal(coordinator.id(), Signal::TERM);
            coordinator.expect(75);
        } else {
            drop(coordinator);
        }
        until(|| workers.iter().all(|&worker| is_gone(worker)).then_some(()));
        let status = scratch.status("killed");
        done = status["starts_done"].as_u64().unwrap();
        assert!(done >= before && status["state"] == "stopped" && status["workers"] == 0, "{status}");
    }
    let starts = done + 8;
    for folder in ["killed", "calm"] {
        scratch.run(&format!("mixed.toml --starts {starts} --workers 2 --out {folder}"), 0);
        assert_eq!(scratch.run(&format!("status {folder} --csv"), 0).lines().count() as u64, 1 + starts);
    }
    assert_eq!(scratch.read("killed/best.json"), scratch.read("calm/best.json"));
}

#[test]
fn signals_save_the_study_and_say_whether_it_was_interrupted() {
    let scratch = Scratch::new();
    for (sent, code) in [(Signal::TERM, 75), (Signal::USR1, 75), (Signal::INT, 0)] {
        let coordinator = scratch.start("row.toml --time 1h --workers 1 --out study");
        scratch.await_status("study", "best", 6);
        let worker = worker_ids(&scratch.await_status("study", "workers", 1))[0];
        signal(coordinator.id(), sent);
        assert!(coordinator.expect(code).contains("resumes"));
        assert!(is_gone(worker));
        scratch.run("check row.toml study/best.json", 0);
    }
}

#[test]
fn a_worker_waits_for_the_coordinator_follows_it_to_a_new_address_and_ends_with_the_study() {
    let scratch = Scratch::new();
    let mut worker = scratch.start("worker --join study --processes 1");
    until(|| worker.output().contains("waiting").then_some(()));
    let first = scratch.start("row.toml --time 1h --workers 0 --out study");
    scratch.await_status("study", "starts_done", 1);
    assert!(scratch.run("row.toml --out study", 2).contains("another coordinator"));
    drop(first);

    let old_address = scratch.json("study/access.json")["addresses"][0].as_str().unwrap().to_owned();
    // If this fails, another test has the port, which serves as well.
    let _squatter = std::net::TcpListener::bind(&old_address);
    let starts = scratch.status("study")["starts_done"].as_u64().unwrap() + 3;
    assert!(worker.is_running());
    scratch.run(&format!("row.toml --starts {starts} --workers 0 --out study"), 0);
    assert_ne!(scratch.json("study/access.json")["addresses"][0], old_address);
    worker.expect(0);

    assert!(scratch.run("worker --join study --processes 1 --patience 0.1", 0).contains("has ended"));
    assert!(scratch.run("worker --join nowhere --processes 1 --patience 0.1", 1).contains("giving up"));
}

#[tokio::test]
async fn a_checkpoint_handed_in_at_an_interruption_comes_back_with_its_task() {
    let scratch = Scratch::new();
    let command = "row.toml --starts 1 --workers 0 --out study";
    let folder = scratch.path("study");
    let coordinator = scratch.start(command);
    let mut worker = StandIn::join(&folder).await;
    let task = worker.task().await.unwrap().unwrap();
    signal(coordinator.id(), Signal::TERM);
    assert_eq!(worker.task().await.unwrap(), None);
    worker.send(Content::Checkpoint(Checkpoint { ticket: task.ticket, state: "half way".into() })).await;
    worker.send(Content::Leaving(Leaving {})).await;
    while worker.task().await.is_ok_and(|task| task.is_some()) {}
    coordinator.expect(75);

    let coordinator = scratch.start(command);
    let mut worker = StandIn::join(&folder).await;
    let again = worker.task().await.unwrap().unwrap();
    assert_eq!((again.ticket, start(&again).checkpoint.clone()), (task.ticket, Some("half way".into())));
    worker.send(Content::Done(row(&task, 3, 0.0, 6.0))).await;
    assert_eq!(worker.task().await.unwrap(), None);
    coordinator.expect(0);
}

#[tokio::test]
async fn a_full_disk_is_an_error_that_keeps_every_acknowledged_result() {
    let scratch = Scratch::new();
    // A limit on the size of files fails a write in the middle, as a full disk does. The report stays under it.
    let coordinator = scratch.start_after("ulimit -f 256", "row.toml --starts 1000000 --workers 0 --out study");
    let mut worker = StandIn::join(&scratch.path("study")).await;
    let mut acknowledged = 0;
    while let Ok(Some(task)) = worker.task().await {
        acknowledged += task.saved.len() as u64;
        if acknowledged == 0 {
            tokio::time::sleep(std::time::Duration::from_millis(100)).await;
        }
        worker.send(Content::Done(row(&task, 3, 0.0, 6.5))).await;
    }
    assert!(coordinator.expect(74).contains("cannot write study/journal"));
    let done = scratch.status("study")["starts_done"].as_u64().unwrap();
    assert!(0 < acknowledged && acknowledged <= done, "{acknowledged} acknowledged, {done} done");
    scratch.run(&format!("row.toml --starts {done} --workers 0 --out study"), 0);
    assert_eq!(scratch.json("study/best.json")["value"], 6.5);
}

#[test]
fn an_error_keeps_its_exit_code_when_it_cannot_be_printed() {
    let scratch = Scratch::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let status = Command::new(BINARY).arg("status").arg(scratch.path("nowhere")).stderr(writer).status().unwrap();
    assert_eq!(status.code(), Some(2));
}

#[test]
fn damage_is_reported_and_left_as_it_is() {
    let scratch = Scratch::new();
    scratch.run("row.toml --workers 0 --time 10ms --out study", 1);
    let damaged = scratch.read("study/journal").replace("opened", "0pened");
    scratch.write("study/journal", &damaged);
    for command in ["row.toml --out study", "status study"] {
        assert!(scratch.run(command, 2).contains("study/journal: line 2: it is damaged"));
    }
    assert_eq!(scratch.read("study/journal"), damaged);
}

#[test]
fn a_coordinator_on_another_machine_is_noticed_without_a_lock() {
    let scratch = Scratch::new();
    scratch.run("row.toml --workers 0 --time 10ms --out study", 1);
    let mut beats = 0;
    let mut beat = || {
        beats += 1;
        let time = serde_json::json!({ "secs_since_epoch": beats, "nanos_since_epoch": 0 });
        let pulse = serde_json::json!({ "host": "far-away", "process": 7, "time": time, "workers": [] });
        scratch.write("study/beat", &pulse.to_string());
        fs::rename(scratch.path("study/beat"), scratch.path("study/pulse.json")).unwrap();
    };
    beat();
    let mut second = scratch.start("row.toml --workers 0 --out study");
    until(|| {
        beat();
        (!second.is_running()).then_some(())
    });
    assert!(second.expect(2).contains("process 7 on far-away"));
}
