//! Runs a study, a batch or a table, from its [`Invocation`] to the exit code.

mod conclusion;
mod engine;
mod first_packing;
mod given;
mod input;
mod invocation;
mod location;
mod opening;
mod shortfall;
mod summary;
mod table;
mod writer;

use std::sync::Arc;
use std::time::Duration;

use anyhow::Context;
use phipack_process::{Signal, Signals, exit, open_files};
use phipack_study::{Dispatcher, Entry, Stopwatch};
use tokio::sync::{mpsc, watch};

pub use invocation::Invocation;

use crate::dashboard;
use crate::folder::CannotSave;
use crate::launch::{Launcher, Site};
use crate::monitor::{Progress, metrics};
use crate::service::{self, Endpoint, Subject};
use crate::text::announce;
use crate::view::{Board, State, Unreadable, View};
use conclusion::{Scope, conclusion};
use engine::Engine;
use opening::{Batch, Member};
use summary::Summary;
use writer::Writer;

/// The events that may wait for the main loop before the links are slowed down.
const INPUT_QUEUE_LENGTH: usize = 4096;
const MOST_NETWORK_THREADS: usize = 4;
/// How long to wait for the workers' last checkpoints: briefly, unless the study is sure to go on.
const GRACE: Duration = Duration::from_millis(300);
const GRACE_BEFORE_RESUMING: Duration = Duration::from_secs(1);

pub fn run(invocation: &Invocation) -> anyhow::Result<u8> {
    invocation.log_format.install(invocation.log_format.is_interactive());
    open_files::raise_limit();
    Stopwatch::skip_suspensions()?;
    let threads = (phipack_process::allowed_cores() / 2).clamp(1, MOST_NETWORK_THREADS);
    let runtime = tokio::runtime::Builder::new_multi_thread().worker_threads(threads).enable_all().build()?;
    let outcome = runtime.block_on(run_batch(invocation));
    // A check that is still running must not hold up the exit.
    runtime.shutdown_background();
    outcome
}

async fn run_batch(invocation: &Invocation) -> anyhow::Result<u8> {
    let mut signals = Signals::listen()?;
    let (board, views) = watch::channel(Vec::new());
    invocation.workers.check()?;
    serve_monitors(invocation, &views).await?;
    let quit = tokio::spawn(quit_on_signal(Signals::listen()?));
    let requests = input::read(invocation)?;
    let location = location::Location::find(invocation, requests)?;
    let given = invocation.from.as_deref().map(|path| given::read(path, &location.problem()?)).transpose()?;
    opening::cover_new_studies(invocation, &location);
    quit.abort();
    let batch = Batch::open(invocation, location, &given.unwrap_or_default())?;
    let summary = batch.is_batch.then(|| Summary::new(&batch));
    let Batch { lock, is_batch, table, members, folders, studies, damaged } = batch;
    let root = &lock.fence;
    let mut endpoint = Endpoint::open(&invocation.listening, root.folder())?;

    let subjects =
        members.iter().map(|member| Subject::new(member.identity.id, member.identity.problem.clone(), member.options));
    let subjects: Arc<[Subject]> = subjects.collect();
    let (inputs, received) = mpsc::channel(INPUT_QUEUE_LENGTH);
    let writer = Writer::start(folders, summary, views.clone(), inputs.clone())?;
    let entry = |member: &Member| Entry { problem: member.identity.problem.clone(), takes_turns: member.is_asked_for };
    let mut dispatcher = match table {
        Some(_) => Dispatcher::of_table(studies, members.iter().map(entry).collect()),
        None => Dispatcher::new(studies),
    };
    let are_asked_for: Vec<bool> = members.iter().map(|member| member.is_asked_for).collect();
    dispatcher.hang_timeout = Some(invocation.hang_timeout.as_secs_f64());
    let was_finished = dispatcher.is_finished();
    let progress = Progress::new(invocation.log_format.is_interactive());
    let mut engine = Engine::new(dispatcher, members, subjects.clone(), received, writer, board, progress);

    let mut launcher = Launcher::Outside;
    if !was_finished {
        service::serve(&mut endpoint, subjects, inputs)?;
        endpoint.announce(root, false).context(CannotSave)?;
        tracing::info!(address = endpoint.access.addresses[0], tls = endpoint.access.key.is_some(), "listening");
        let site = Site { root, local_address: &endpoint.local_address, log_format: invocation.log_format };
        launcher = Launcher::start(&invocation.workers, &site)?;
    }
    let stop = tokio::select! {
        saving = engine.run() => saving.map(|()| None),
        signal = signals.next() => Ok(Some(signal)),
        error = launcher.failed() => Err(error),
    };
    let resumes = !matches!(stop, Ok(None | Some(Signal::Cancel)));
    let saved = engine.close(resumes, if resumes { GRACE_BEFORE_RESUMING } else { GRACE }).await;
    let announced = if matches!(stop, Ok(None)) { endpoint.announce(root, true).context(CannotSave) } else { Ok(()) };
    launcher.stop().await;
    let signal = saved.and(announced).and(stop)?;
    let root = root.folder().to_owned();
    drop(lock);

    let views: Vec<View> = views
        .borrow()
        .iter()
        .zip(are_asked_for)
        .filter(|(_, is_asked_for)| *is_asked_for)
        .map(|(view, _)| view.clone())
        .collect();
    let scope = match table {
        Some(_) => Scope::Table(&root),
        None if is_batch => Scope::Batch(&root),
        None => Scope::Study,
    };
    conclusion::print(conclusion(&views, was_finished, scope, invocation.log_format), &mut signals).await;
    let code = exit_code(&views, signal);
    if code != exit::INTERRUPTED {
        Unreadable::ensure_none(&damaged)?;
    }
    Ok(code)
}

async fn serve_monitors(invocation: &Invocation, board: &Board) -> anyhow::Result<()> {
    if let Some(address) = invocation.metrics {
        metrics::serve(address, board.clone()).await?;
    }
    if let Some(port) = invocation.dashboard {
        let address = dashboard::serve(port, board.clone()).await?;
        announce(invocation.log_format, &format!("the dashboard is at {address}"));
    }
    Ok(())
}

fn exit_code(views: &[View], signal: Option<Signal>) -> u8 {
    let has_packing = |view: &View| view.best.is_some();
    match signal {
        Some(Signal::Preempt) if views.iter().any(|view| view.state != State::Finished) => exit::INTERRUPTED,
        Some(Signal::Cancel) if views.iter().any(has_packing) => exit::DONE,
        _ if views.iter().all(has_packing) => exit::DONE,
        _ => exit::FAILED,
    }
}

/// Reading a large mesh can take long, and until it is read there is nothing to save.
async fn quit_on_signal(mut signals: Signals) {
    let code = if signals.next().await == Signal::Cancel { exit::FAILED } else { exit::INTERRUPTED };
    std::process::exit(code.into());
}
