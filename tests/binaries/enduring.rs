//! Limits and habits of the machine that must not end, hang or cheat a study.

use std::io::{PipeReader, PipeWriter, Write};
use std::process::{Child, Command};
use std::time::{Duration, Instant};

use phipack_proto::Access;
use phipack_proto::wire::report::Content;
use rustix::fs::{OFlags, fcntl_setfl};
use rustix::process::Signal;
use serde_json::Value;

use crate::harness::{BINARY, ROW, Scratch, signal, until};
use crate::stand_in::{StandIn, row};

const MOST_FILES: usize = 48;

fn few_files() -> String {
    format!("ulimit -n {MOST_FILES}")
}

#[tokio::test(flavor = "multi_thread")]
async fn workers_beyond_the_limit_on_open_files_wait_for_a_place() {
    let scratch = Scratch::new();
    let coordinator = scratch.start_after(&few_files(), "row.toml --target 6 --workers 0 --out study");
    let folder = scratch.path("study");
    let mut workers = vec![StandIn::join(&folder).await];
    let access = Access::read(&folder).unwrap();
    for _ in 0..2 * MOST_FILES {
        workers.extend(StandIn::join_with(&access).await);
    }
    assert!((10..MOST_FILES).contains(&workers.len()), "{} got in", workers.len());
    let task = workers[0].task().await.unwrap().unwrap();
    workers[0].send(Content::Done(row(&task, 3, 0.0, 7.0))).await;
    scratch.await_status("study", "starts_done", 1);

    workers.truncate(5);
    let mut late = StandIn::join(&folder).await;
    let task = late.task().await.unwrap().unwrap();
    late.send(Content::Done(row(&task, 3, 0.0, 6.0))).await;
    assert_eq!(late.task().await.unwrap(), None);
    assert!(coordinator.expect(0).contains("further workers wait"));
}

#[test]
fn more_problems_and_local_workers_than_open_files_are_run() {
    let scratch = Scratch::new();
    (0..MOST_FILES + 2).for_each(|number| scratch.write(&format!("many-{number}.toml"), ROW));
    let printed = scratch.start_after(&few_files(), "many-*.toml --target 7 --workers 99 --out batch").expect(0);
    assert!(printed.contains("of 99 solver processes fit"), "{printed}");
    assert_eq!(scratch.read("batch/summary.csv").matches("finished").count(), MOST_FILES + 2);
}

fn full_pipe() -> (PipeReader, PipeWriter) {
    let (reader, mut writer) = std::io::pipe().unwrap();
    fcntl_setfl(&writer, OFlags::NONBLOCK).unwrap();
    while writer.write(b"x").is_ok() {}
    fcntl_setfl(&writer, OFlags::empty()).unwrap();
    (reader, writer)
}

#[test]
fn output_that_nobody_reads_holds_up_neither_the_end_nor_a_signal() {
    let scratch = Scratch::new();
    let (_reader, writer) = full_pipe();
    let start = |limit: &str, folder: &str| {
        let mut command = Command::new(BINARY);
        command.args(["row.toml", limit, "--workers=1", "--out", folder]).current_dir(scratch.path(""));
        command.stdout(writer.try_clone().unwrap()).stderr(writer.try_clone().unwrap()).spawn().unwrap()
    };
    let exit_code = |mut child: Child| until(|| child.try_wait().unwrap()).code();
    let [short, long] = [start("--starts=2", "short"), start("--time=1h", "long")];
    scratch.await_status("long", "best", 6);
    signal(long.id(), Signal::TERM);
    assert_eq!([short, long].map(exit_code), [Some(0), Some(75)]);
}

#[test]
fn time_under_sigstop_does_not_count() {
    const SUSPENSION: Duration = Duration::from_secs(3);
    let scratch = Scratch::new();
    let since = Instant::now();
    let coordinator = scratch.start("row.toml --time 1-12:00:00 --workers 0 --out study");
    coordinator.await_output("waiting for workers");
    signal(coordinator.id(), Signal::STOP);
    std::thread::sleep(SUSPENSION);
    signal(coordinator.id(), Signal::CONT);
    scratch.await_status("study", "elapsed_seconds", 1);
    signal(coordinator.id(), Signal::TERM);
    coordinator.expect(75);
    let awake = since.elapsed() - SUSPENSION;
    let status = scratch.status("study");
    assert!(status["elapsed_seconds"].as_f64().unwrap() < awake.as_secs_f64() + 1.0, "{status}");
    assert_eq!(status["limits"]["seconds"], 129_600.0);
}

#[test]
fn under_nohup_a_study_outlives_its_terminal() {
    let scratch = Scratch::new();
    let coordinator = scratch.start_after("trap '' HUP", "row.toml --time 1h --workers 0 --out study");
    coordinator.await_output("waiting for workers");
    signal(coordinator.id(), Signal::HUP);
    let elapsed = scratch.status("study")["elapsed_seconds"].as_f64().unwrap();
    scratch.await_status("study", "elapsed_seconds", elapsed as u64 + 2);
    signal(coordinator.id(), Signal::INT);
    coordinator.expect(1);
}

#[test]
fn with_json_logs_every_line_is_json() {
    let scratch = Scratch::new();
    for (words, code, message) in [
        ("row.toml mixed.toml --starts 1 --workers 1", 0, "finished all its starts"),
        ("missing.toml", 2, "missing.toml"),
        ("row.toml --time soon", 2, "expected a positive time"),
        ("worker --join nowhere --processes 1 --patience 0.1", 1, "giving up"),
    ] {
        let printed = scratch.run(&format!("{words} --log-format json"), code);
        let lines: Vec<Value> = printed.lines().map(|line| serde_json::from_str(line).expect(line)).collect();
        assert!(lines.iter().all(|line| line["timestamp"].is_string() && line["level"].is_string()), "{printed}");
        assert!(lines.iter().any(|line| line["message"].as_str().unwrap().contains(message)), "{printed}");
    }
}
