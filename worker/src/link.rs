//! One solver process: finds the coordinator, and finds it again whenever the link is lost.

use std::ops::Range;
use std::time::Duration;

use anyhow::Context;
use phipack_process::{Signals, exit, host_name};
use phipack_proto::{Access, AccessError, dial};
use phipack_study::Stopwatch;
use tokio::sync::{mpsc, watch};
use tokio::time::{sleep, timeout};
use tokio_stream::wrappers::ReceiverStream;
use tonic::Code;

use crate::arguments::Arguments;
use crate::session::{Link, Parting, Session};

const FIRST_PAUSE: Duration = Duration::from_millis(20);
const LONGEST_PAUSE: Duration = Duration::from_secs(2);
/// Exponential backoff: each pause is this many times the last, less a random part.
const BACKOFF: f64 = 1.5;
const REJOIN_MILLISECONDS: Range<u64> = 100..500;
/// How long a process has for leaving in good order once its parent is gone.
const ORPHAN_PATIENCE: Duration = Duration::from_secs(1);
/// A folder that says its study is over may be about to be taken up again with a higher limit.
const ENDED_PATIENCE: Duration = Duration::from_secs(3);
const NO_THREAD: &str = "cannot start a thread; the process may be short of memory";

/// Why an attempt to join came to nothing.
enum Miss {
    Ended,
    Absent(String),
    Refused(String),
}

/// Works until the study ends, and gives the exit code.
pub async fn serve(arguments: &Arguments) -> anyhow::Result<u8> {
    let mut leave = told_to_leave()?;
    Stopwatch::skip_suspensions().context(NO_THREAD)?;
    let mut session = Session::new(arguments.died.clone()).context(NO_THREAD)?;
    let mut joined_before = false;
    loop {
        let link = tokio::select! {
            link = find(arguments, joined_before) => link,
            _ = leave.changed() => Err(exit::INTERRUPTED),
        };
        let link = match link {
            Ok(link) => link,
            Err(code) => return Ok(code),
        };
        joined_before = true;
        tracing::info!("joined the coordinator");
        match session.attend(link, &mut leave).await {
            Parting::Exit(code) => return Ok(code),
            Parting::Rejoin(why) => tracing::info!("lost the coordinator: {why}"),
        }
        // Spread out, so that a thousand workers do not connect at once.
        tokio::select! {
            () = sleep(Duration::from_millis(rand::random_range(REJOIN_MILLISECONDS))) => {}
            _ = leave.changed() => return Ok(exit::INTERRUPTED),
        }
    }
}

/// Changes on a signal, or when the parent closes this process's input or dies.
fn told_to_leave() -> std::io::Result<watch::Receiver<()>> {
    let (by_signal, leave) = watch::channel(());
    let by_parent = by_signal.clone();
    let mut signals = Signals::listen()?;
    tokio::spawn(async move {
        signals.next().await;
        by_signal.send_replace(());
    });
    std::thread::Builder::new().spawn(move || {
        let _ = std::io::copy(&mut std::io::stdin(), &mut std::io::sink());
        by_parent.send_replace(());
        // The orderly way out may be stuck on a dead link.
        std::thread::sleep(ORPHAN_PATIENCE);
        std::process::exit(exit::INTERRUPTED.into());
    })?;
    Ok(leave)
}

async fn find(arguments: &Arguments, joined_before: bool) -> Result<Link, u8> {
    let since = Stopwatch::start();
    // A coordinator's own worker ends with it, so it can sit out any stall.
    let patience = if joined_before && arguments.address.is_some() { Duration::MAX } else { arguments.patience };
    let mut pause = FIRST_PAUSE;
    let mut last_cause = String::new();
    loop {
        let left = patience.saturating_sub(since.elapsed());
        let attempt = timeout(left.max(LONGEST_PAUSE), connect(arguments)).await;
        let cause = match attempt.unwrap_or_else(|_| Err(Miss::Absent("no answer".into()))) {
            Ok(link) => return Ok(link),
            Err(Miss::Ended) if joined_before || since.elapsed() >= ENDED_PATIENCE.min(patience) => {
                tracing::info!("the study has ended");
                return Err(exit::DONE);
            }
            Err(Miss::Ended) => "the study has ended".to_owned(),
            Err(Miss::Refused(cause)) if !joined_before => {
                tracing::error!("cannot join: {cause}");
                return Err(exit::BAD_INPUT);
            }
            // Another study may have taken the old address while ours is on its way to a new one.
            Err(Miss::Refused(cause) | Miss::Absent(cause)) => cause,
        };
        let left = patience.saturating_sub(since.elapsed());
        if left.is_zero() {
            tracing::error!("no coordinator for {}; giving up: {cause}", humantime::format_duration(patience));
            return Err(exit::FAILED);
        }
        if cause != last_cause {
            tracing::info!("waiting for the coordinator: {cause}");
            last_cause = cause;
        }
        sleep(pause.mul_f64(rand::random_range(0.5..1.0)).min(left)).await;
        pause = LONGEST_PAUSE.min(pause.mul_f64(BACKOFF));
    }
}

/// Reads the access file afresh, since a restarted coordinator may have written a new address into it.
async fn connect(arguments: &Arguments) -> Result<Link, Miss> {
    let access = Access::read(&arguments.join).map_err(|error| match error {
        AccessError::Unreadable(_, ref cause) if cause.kind() != std::io::ErrorKind::PermissionDenied => {
            Miss::Absent(error.to_string())
        }
        _ => Miss::Refused(error.to_string()),
    })?;
    let mut miss = Miss::Ended;
    if access.ended {
        return Err(miss);
    }
    let name = format!("{}:{}", host_name(), std::process::id());
    let node = format!("{}:{}", host_name(), std::os::unix::process::parent_id());
    for address in arguments.address.as_ref().map_or(&access.addresses[..], std::slice::from_ref) {
        let (reports, outgoing) = mpsc::channel(2);
        match dial(&access, address, &name, &node, ReceiverStream::new(outgoing)).await {
            Ok(orders) => return Ok(Link { reports, orders }),
            Err(status) => {
                let refused = matches!(status.code(), Code::Unauthenticated | Code::FailedPrecondition);
                let cause = format!("{address}: {}", status.message());
                miss = if refused { Miss::Refused(cause) } else { Miss::Absent(cause) };
            }
        }
    }
    Err(miss)
}
