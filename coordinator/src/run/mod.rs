//! Runs a study or a batch, from the command line to the exit code.

mod conclusion;
mod engine;
mod first_packing;
mod input;
mod opening;
mod scribe;
mod shortfall;

use std::sync::Arc;
use std::time::Duration;

use anyhow::Context;
use phipack_process::{Signal, Signals, exit};
use phipack_study::Dispatcher;
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
use tokio::sync::{mpsc, watch};

use crate::arguments::StudyArguments;
use crate::dashboard;
use crate::folder::SUMMARY;
use crate::launch::{Launcher, Site};
use crate::monitor::{Progress, metrics};
use crate::service::{self, Endpoint, Subject};
use crate::text::remark;
use crate::view::State;
use conclusion::conclude;
use engine::Engine;
use opening::Batch;
use scribe::Scribe;

/// The events that may wait for the main loop before the links are slowed down.
const INPUT_ROOM: usize = 4096;
const MOST_NETWORK_THREADS: usize = 4;
/// How long to wait for the workers' last checkpoints: briefly, unless the study is sure to go on.
const PARTING: Duration = Duration::from_millis(300);
const PARTING_TO_RESUME: Duration = Duration::from_secs(1);

/// Marks an error in writing the study's folder, which has an exit code of its own.
#[derive(Debug, thiserror::Error)]
#[error("the study cannot be saved; what was saved before is intact, and the same command resumes from there")]
pub struct CannotSave;

pub fn run(arguments: &StudyArguments) -> anyhow::Result<u8> {
    arguments.log_format.install(arguments.log_format.is_interactive());
    // Each worker takes a socket, and the usual limit is 1,024 files.
    let files = getrlimit(Resource::Nofile);
    let _ = setrlimit(Resource::Nofile, Rlimit { current: files.maximum, ..files });
    let threads = (phipack_process::allowed_cores() / 2).clamp(1, MOST_NETWORK_THREADS);
    let runtime = tokio::runtime::Builder::new_multi_thread().worker_threads(threads).enable_all().build()?;
    let outcome = runtime.block_on(conduct(arguments));
    // A check that is still running must not hold up the exit.
    runtime.shutdown_background();
    outcome
}

async fn conduct(arguments: &StudyArguments) -> anyhow::Result<u8> {
    let mut signals = Signals::listen()?;
    let (board, views) = watch::channel(Vec::new());
    if let Some(address) = arguments.metrics {
        metrics::serve(address, views.clone()).await?;
    }
    Launcher::check(arguments)?;
    if let Some(port) = arguments.dashboard {
        let address = dashboard::serve(port, views.clone()).await?;
        // A terminal shows no log lines, only the progress.
        if arguments.log_format.is_interactive() {
            remark(&format!("The dashboard is at {address}"));
        }
        tracing::info!("the dashboard is at {address}");
    }
    let quit = tokio::spawn(quit_on_signal(Signals::listen()?));
    let requests = input::read(arguments)?;
    quit.abort();
    let Batch { root, lock: _lock, members, folders, studies } = Batch::open(arguments, requests)?;
    let mut endpoint = Endpoint::open(arguments, &root)?;

    let subjects =
        members.iter().map(|member| Subject::new(member.identity.id, member.identity.problem.clone(), member.options));
    let subjects: Arc<[Subject]> = subjects.collect();
    let (inputs, received) = mpsc::channel(INPUT_ROOM);
    let summary = (members.len() > 1).then(|| root.join(SUMMARY));
    let scribe = Scribe::start(folders, summary.clone(), views.clone(), inputs.clone())?;
    let dispatcher = Dispatcher::new(studies);
    let was_finished = dispatcher.is_finished();
    let progress = Progress::new(arguments.log_format.is_interactive());
    let mut engine = Engine::new(dispatcher, members, subjects.clone(), received, scribe, board, progress);

    let mut launcher = Launcher::Outside;
    if !was_finished {
        service::serve(&mut endpoint, subjects, inputs)?;
        endpoint.announce(&root, false).context(CannotSave)?;
        tracing::info!(address = endpoint.access.addresses[0], tls = endpoint.access.key.is_some(), "listening");
        launcher = Launcher::start(arguments, &Site { folder: &root, local_address: &endpoint.local_address })?;
    }
    let stop = tokio::select! {
        saving = engine.run() => saving.map(|()| None),
        signal = signals.next() => Ok(Some(signal)),
        error = launcher.failed() => Err(error),
    };
    let resumes = !matches!(stop, Ok(None | Some(Signal::Cancel)));
    let saved = engine.close(resumes, if resumes { PARTING_TO_RESUME } else { PARTING }).await;
    let announced = if matches!(stop, Ok(None)) { endpoint.announce(&root, true).context(CannotSave) } else { Ok(()) };
    launcher.stop().await;
    let signal = saved.and(announced).and(stop)?;

    let views = views.borrow().clone();
    conclude(&views, was_finished, summary.as_deref(), arguments.log_format);
    let is_unfinished = views.iter().any(|view| view.state != State::Finished);
    Ok(match signal {
        Some(Signal::Preempt) if is_unfinished => exit::INTERRUPTED,
        Some(Signal::Cancel) if views.iter().any(|view| view.best.is_some()) => exit::DONE,
        _ if views.iter().all(|view| view.best.is_some()) => exit::DONE,
        _ => exit::FAILED,
    })
}

/// Reading a large mesh can take long, and until it is read there is nothing to save.
async fn quit_on_signal(mut signals: Signals) {
    let code = if signals.next().await == Signal::Cancel { exit::FAILED } else { exit::INTERRUPTED };
    std::process::exit(code.into());
}
