//! How much one coordinator can take, and how well workers add up. Everything stays on loopback.
//!
//! `cargo bench --bench load` runs both parts; `-- results` or `-- workers` runs one.

#[allow(dead_code, reason = "shared with the tests")]
#[path = "../../tests/binaries/harness.rs"]
mod harness;
#[allow(dead_code, reason = "shared with the tests")]
#[path = "../../tests/binaries/stand_in.rs"]
mod stand_in;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use phipack_proto::wire::report::Content;

use harness::{ROW, Scratch};
use stand_in::{StandIn, row, start};

const WORKERS: usize = 5000;
const MOST_MEGABYTES: f64 = 1000.0;
const RESULTS: u64 = 1_000_000;
const DISCS: usize = 30;

#[tokio::main(flavor = "current_thread")]
async fn main() {
    let wanted =
        |part: &str| std::env::args().skip(1).find(|word| !word.starts_with('-')).is_none_or(|word| word == part);
    if wanted("results") {
        results().await;
    }
    if wanted("workers") {
        workers();
    }
}

/// Stand-ins, each on its own TLS connection, answer every task at once with a valid layout of a random value.
async fn results() {
    phipack_process::open_files::raise_limit();
    let scratch = Scratch::new();
    scratch.write("row.toml", &ROW.replace("count = 3", &format!("count = {DISCS}")));
    let address = std::net::TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
    scratch.run(&format!("access access.json --advertise {address}"), 0);
    // The first stand-ins hold their tasks until the last has joined.
    let command = "row.toml --starts 1000000000 --workers 0 --access access.json --hang-timeout 1h --out study";
    let folder = scratch.path("study");
    let coordinator = scratch.start(command);
    let mut stand_ins = Vec::new();
    for _ in 0..WORKERS {
        stand_ins.push(StandIn::join(&folder).await);
    }

    let saved = Arc::new(AtomicU64::new(0));
    let started = Instant::now();
    for (mut worker, saved) in stand_ins.into_iter().zip(std::iter::repeat(saved.clone())) {
        tokio::spawn(async move {
            while let Ok(Some(task)) = worker.task().await {
                saved.fetch_add(task.saved.len() as u64, Ordering::Relaxed);
                let width = 2.0 * DISCS as f64 + start(&task).seed as f64 / u64::MAX as f64;
                worker.send(Content::Done(row(&task, DISCS, 0.0, width))).await;
            }
        });
    }
    println!("{WORKERS} workers over TLS\n  results saved   a second   memory");
    for mark in (1..=10).map(|tenth| tenth * RESULTS / 10) {
        while saved.load(Ordering::Relaxed) < mark {
            tokio::time::sleep(Duration::from_millis(20)).await;
        }
        let rate = saved.load(Ordering::Relaxed) as f64 / started.elapsed().as_secs_f64();
        println!("  {mark:13} {rate:10.0} {:5.0} MB", megabytes(coordinator.id(), "VmRSS:"));
    }
    let peak = megabytes(coordinator.id(), "VmHWM:");
    println!("peak memory {peak:.0} MB");
    assert!(peak.is_nan() || peak < MOST_MEGABYTES);
    assert!(coordinator.output().contains("tls=true"));
    assert_eq!(scratch.status("study")["workers"], WORKERS, "workers were lost");

    drop(coordinator);
    let killed = Instant::now();
    let _coordinator = scratch.start(command);
    StandIn::join(&folder).await.task().await.unwrap().unwrap();
    println!("from kill -9 to the next task: {:.2} s", killed.elapsed().as_secs_f64());
    let done = scratch.status("study")["starts_done"].as_u64().unwrap();
    let saved = saved.load(Ordering::Relaxed);
    assert!(done >= saved, "{saved} results were acknowledged, and only {done} survived");
}

/// The same starts, of the real solver, on one worker and on two.
fn workers() {
    let scratch = Scratch::new();
    let time = |starts: u64, workers: usize| {
        let started = Instant::now();
        scratch.run(&format!("mixed.toml --starts {starts} --workers {workers} --out {starts}-{workers}"), 0);
        started.elapsed().as_secs_f64()
    };
    // Sized to take one worker about fifteen seconds.
    let starts = (15.0 * 16.0 / time(16, 1)) as u64 + 17;
    let one = time(starts, 1);
    let two = time(starts, 2);
    println!("{starts} starts: {one:.2} s on one worker, {two:.2} s on two, {:.2} times as many a second", one / two);
}

/// NaN where there is no `/proc`.
fn megabytes(process: u32, key: &str) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
    let kibibytes = status.split_whitespace().skip_while(|word| *word != key).nth(1).and_then(|word| word.parse().ok());
    kibibytes.unwrap_or(f64::NAN) * 1024.0 / 1e6
}
