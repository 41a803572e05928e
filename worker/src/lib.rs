//! The worker: joins a coordinator, takes tasks, calls the solver and reports.
//!
//! The library serves the `worker` and `coordinator` binaries, and is no stable interface.
#![doc(hidden)]

mod cores;
mod descending;
pub mod exit;
mod job;
mod link;
mod logging;
mod session;
mod signals;
mod solving;
mod supervisor;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

pub use cores::allowed_cores;
pub use logging::LogFormat;
pub use signals::{Signal, Signals};
pub use supervisor::{Crew, Recipe};

#[derive(Clone, Debug, clap::Args)]
pub struct Arguments {
    /// The study's folder, or an access file
    #[arg(long, value_name = "DIR_OR_FILE")]
    join: PathBuf,
    /// Solver processes to run [default: one for each core this process may use]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    processes: Option<u16>,
    /// How long to wait for a coordinator before giving up
    #[arg(long, value_name = "DURATION", default_value = "10m", value_parser = parse_duration)]
    patience: Duration,
    /// How log lines are written
    #[arg(long, value_enum, default_value_t)]
    log_format: LogFormat,
    /// Be one solver process, which ends when its standard input closes
    #[arg(long, hide = true)]
    child: bool,
    /// Use this address instead of those in the access file
    #[arg(long, hide = true)]
    address: Option<String>,
}

/// Runs the `worker` command. `subcommand` is what this binary needs before a worker's flags.
pub fn run(arguments: Arguments, subcommand: Option<&'static str>) -> ExitCode {
    // A coordinator logs the comings and goings of its own workers.
    arguments.log_format.install(arguments.address.is_some());
    let work =
        async { if arguments.child { link::serve(&arguments).await } else { supervise(&arguments, subcommand).await } };
    let outcome =
        tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(Into::into).and_then(|runtime| {
            let outcome = runtime.block_on(work);
            runtime.shutdown_background();
            outcome
        });
    ExitCode::from(outcome.unwrap_or_else(|error| {
        tracing::error!("{error:#}");
        exit::FAILED
    }))
}

async fn supervise(arguments: &Arguments, subcommand: Option<&'static str>) -> anyhow::Result<u8> {
    let mut signals = Signals::listen()?;
    let Arguments { join, patience, log_format, .. } = arguments.clone();
    let count = arguments.processes.map_or_else(allowed_cores, usize::from);
    tracing::info!(processes = count, "joining {}", join.display());
    let mut crew = Crew::start(&Recipe { subcommand, join, address: None, patience, log_format }, count)?;
    let code = tokio::select! {
        code = crew.ended() => code,
        signal = signals.next() => if signal == Signal::Cancel { exit::DONE } else { exit::INTERRUPTED },
    };
    crew.stop().await;
    Ok(code)
}

/// Reads `90s`, `1h30m` or a bare number of seconds.
pub fn parse_duration(text: &str) -> Result<Duration, String> {
    let duration = match text.parse::<f64>() {
        Ok(seconds) => Duration::try_from_secs_f64(seconds).ok(),
        Err(_) => humantime::parse_duration(text).ok(),
    };
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a positive time such as 90s, 10m or 2h30m".into())
}

/// This machine's name, in characters that are safe in a header, a label and a URL.
pub fn host_name() -> String {
    let system = rustix::system::uname();
    system
        .nodename()
        .to_string_lossy()
        .replace(|letter: char| !letter.is_ascii_alphanumeric() && !"._".contains(letter), "-")
}
