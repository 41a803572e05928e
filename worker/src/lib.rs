//! The worker: joins a coordinator, takes tasks, calls the solver and reports.
//!
//! The library serves the `worker` and `coordinator` binaries, and is no stable interface.
#![doc(hidden)]

mod arguments;
mod attempt;
mod link;
mod session;
mod solving;
mod supervisor;

use phipack_process::{Signal, Signals, allowed_cores, exit, open_files, outlet};

pub use arguments::Arguments;
pub use supervisor::{Crew, Recipe};

/// Runs the `worker` command. `subcommand` is what this binary needs before a worker's flags.
pub fn run(arguments: Arguments, subcommand: Option<&'static str>) -> u8 {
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
    let code = outcome.unwrap_or_else(|error| {
        tracing::error!("{error:#}");
        exit::FAILED
    });
    outlet::flush();
    code
}

async fn supervise(arguments: &Arguments, subcommand: Option<&'static str>) -> anyhow::Result<u8> {
    let mut signals = Signals::listen()?;
    open_files::raise_limit();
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
