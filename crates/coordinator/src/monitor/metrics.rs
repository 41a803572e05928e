//! The Prometheus endpoint and the health probes.

use std::net::SocketAddr;
use std::time::{Duration, Instant};

use anyhow::Context;
use axum::Router;
use axum::http::{StatusCode, header};
use axum::routing::get;
use metrics::{counter, describe_counter, describe_gauge, gauge};
use metrics_exporter_prometheus::PrometheusBuilder;
use tokio::net::TcpListener;
use tokio::sync::watch;

use crate::service::{REFUSED, Refusal};
use crate::view::{Board, State, View};

pub const WORKERS: &str = "phipack_workers";
pub const WORKERS_LOST: &str = "phipack_workers_lost_total";
pub const JOURNAL_SYNC: &str = "phipack_journal_sync_seconds";
const PRUNED: &str = "phipack_nodes_pruned_total";

/// A main loop that is silent for this long is stuck, most likely on its disk.
const STUCK: Duration = Duration::from_secs(120);

/// A series for each study: its name, its help, and its value. Those that end in `_total` are counters.
type Series = (&'static str, &'static str, fn(&View) -> Option<f64>);

const SERIES: &[Series] = &[
    ("phipack_best_value", "The objective of the best valid packing", |view| view.best),
    ("phipack_best_density", "The share of the container that the best packing fills", |view| view.density),
    ("phipack_best_hits", "Starts that reached the best value", |view| Some(view.hits as f64)),
    ("phipack_best_age_seconds", "Study time since the best improved", |view| {
        view.history.last().map(|last| view.elapsed_seconds - last.elapsed)
    }),
    ("phipack_bound", "No packing has a better value than this", |view| view.proof.bound),
    ("phipack_gap", "Between the best value and the bound, as a share of the best", |view| view.proof.gap),
    ("phipack_nodes_open", "Nodes of the tree that wait or are leased", |view| Some(view.proof.nodes?.open as f64)),
    ("phipack_nodes_solved_total", "Nodes of the tree that were solved", |view| {
        Some(view.proof.nodes?.counts.solved as f64)
    }),
    ("phipack_starts_done_total", "Finished starts, over all restarts", |view| Some(view.starts_done as f64)),
    ("phipack_starts_open", "Starts that are issued and not done", |view| Some(view.starts_open as f64)),
    ("phipack_starts_set_aside", "Starts that kept failing", |view| Some(view.starts_set_aside as f64)),
    ("phipack_starts_limit", "The value of --starts", |view| view.limits.starts.map(|starts| starts as f64)),
    ("phipack_elapsed_seconds", "How long the study has run, over all restarts", |view| Some(view.elapsed_seconds)),
    ("phipack_time_limit_seconds", "The value of --time", |view| view.limits.seconds),
    ("phipack_running", "1 while the study runs", |view| Some(f64::from(view.state == State::Running))),
];

/// Serves until the process ends. The board is empty, and the coordinator not ready, until its studies are open.
pub async fn serve(address: SocketAddr, board: Board) -> anyhow::Result<()> {
    let listener = TcpListener::bind(address).await.with_context(|| format!("cannot serve metrics on {address}"))?;
    let address = listener.local_addr()?;
    tracing::info!("metrics are at http://{address}/metrics");
    let recorder = PrometheusBuilder::new().install_recorder()?;
    describe();

    let (last_step, liveness) = watch::channel(Instant::now());
    let mut changes = board.clone();
    tokio::spawn(async move {
        while changes.changed().await.is_ok() {
            last_step.send_replace(Instant::now());
        }
    });
    let readiness = board.clone();
    let render = move || {
        board.borrow().iter().for_each(measure);
        std::future::ready(([(header::CONTENT_TYPE, "text/plain; version=0.0.4")], recorder.render()))
    };
    let routes = Router::new()
        .route("/metrics", get(render))
        .route("/healthz", get(move || verdict(liveness.borrow().elapsed() < STUCK)))
        .route("/readyz", get(move || verdict(readiness.borrow().iter().any(|view| view.state == State::Running))));
    tokio::spawn(axum::serve(listener, routes).into_future());
    Ok(())
}

/// The probes alone, for a coordinator whose study is over.
pub async fn serve_probes(address: SocketAddr, is_ready: bool) -> std::io::Result<()> {
    let routes =
        Router::new().route("/healthz", get(|| verdict(true))).route("/readyz", get(move || verdict(is_ready)));
    // The study's server may still be letting go of the port.
    loop {
        match TcpListener::bind(address).await {
            Ok(listener) => return axum::serve(listener, routes).await,
            Err(_) => tokio::time::sleep(Duration::from_millis(100)).await,
        }
    }
}

fn verdict(is_well: bool) -> std::future::Ready<(StatusCode, &'static str)> {
    std::future::ready(if is_well { (StatusCode::OK, "ok\n") } else { (StatusCode::SERVICE_UNAVAILABLE, "no\n") })
}

fn describe() {
    for &(name, help, _) in SERIES {
        if name.ends_with("_total") { describe_counter!(name, help) } else { describe_gauge!(name, help) }
    }
    describe_counter!(PRUNED, "Nodes of the tree that were closed, by cause");
    describe_counter!(REFUSED, "Workers and reports that were refused, by reason");
    describe_counter!(WORKERS_LOST, "Workers that went without a word");
    describe_gauge!(WORKERS, "Connected solver processes");
    describe_gauge!(JOURNAL_SYNC, "How long the last write of the journal took");
    // A counter that appears with its first event would hide that event from `increase`.
    Refusal::ALL.iter().for_each(|refusal| counter!(REFUSED, "reason" => refusal.label()).increment(0));
    counter!(WORKERS_LOST).increment(0);
}

/// The label is the folder's name, which is unique in a batch.
fn measure(view: &View) {
    let study = view.folder.file_name().map_or(view.name.as_str().into(), |name| name.to_string_lossy());
    measure_pruning(view, &study);
    for &(name, _, value) in SERIES {
        match value(view) {
            Some(value) if name.ends_with("_total") => {
                counter!(name, "study" => study.to_string()).absolute(value as u64)
            }
            Some(value) => gauge!(name, "study" => study.to_string()).set(value),
            None => {}
        }
    }
}

/// The one series that has a label besides the study.
fn measure_pruning(view: &View, study: &str) {
    let Some(counts) = view.proof.nodes.map(|nodes| nodes.counts) else { return };
    let causes = [("beaten", counts.beaten), ("infeasible", counts.infeasible), ("indivisible", counts.indivisible)];
    for (cause, count) in causes {
        counter!(PRUNED, "study" => study.to_owned(), "cause" => cause).absolute(count);
    }
}
