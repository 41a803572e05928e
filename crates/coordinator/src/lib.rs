//! The `coordinator` command, which the binary and the Python package both run.
//!
//! `run` joins the pure core in `phipack_study`, its storage in `folder` and its network edge in `service`. The other
//! modules show or start things around them. Only `cli` and `commands` know the command line.

mod cli;
mod commands;
mod covering;
mod dashboard;
pub mod export;
mod folder;
mod launch;
mod monitor;
mod place;
mod run;
mod service;
pub mod strict;
mod text;
mod view;

use std::ffi::OsString;

use clap::FromArgMatches;
use phipack_process::{LogFormat, outlet};

use cli::{Cli, Command};
use commands::failure::{self, Unparsed};
pub use commands::reading::options_of_flags;
pub use folder::{holds_study, members, read_sources, result_files};
use launch::kubernetes::Pod;
pub use view::View;

/// Runs a command line, whose first word is the program, and gives the exit code. `--version` shows the `commit`.
pub fn run(words: Vec<OsString>, commit: &str) -> u8 {
    let words = commands::study::join_dashboard_port(words);
    let parsed = cli::command(commit).try_get_matches_from(&words).and_then(|matches| Cli::from_arg_matches(&matches));
    let cli = match parsed {
        Ok(cli) => cli,
        Err(error) => {
            let unparsed = Unparsed(&words);
            let code = unparsed.report(&error);
            return end(code, unparsed.pod().filter(|_| error.use_stderr()), unparsed.log_format());
        }
    };
    let pod = cli.study.pod();
    let log_format = cli.study.log_format;
    let outcome = match cli.command {
        None => commands::study::run(cli.study),
        Some(Command::Check(arguments)) => commands::check::run(&arguments),
        Some(Command::Inspect(arguments)) => commands::inspect::run(&arguments),
        Some(Command::Export(arguments)) => commands::export::run(&arguments),
        Some(Command::Schema) => commands::schema::run(),
        Some(Command::Status(arguments)) => commands::status::run(&arguments),
        Some(Command::Bundle(arguments)) => commands::bundle::run(&arguments),
        Some(Command::Salvage(arguments)) => commands::salvage::run(&arguments),
        Some(Command::Bench(arguments)) => commands::bench::run(&arguments),
        Some(Command::Access(arguments)) => commands::access::run(&arguments),
        Some(Command::Completions(arguments)) => commands::completions::run(&arguments, cli::command(commit)),
        Some(Command::Man(arguments)) => commands::man::run(&arguments, cli::for_manual(commit)),
        Some(Command::Worker(arguments)) => return phipack_worker::run(arguments, Some("worker")),
    };
    let pod = pod.filter(|_| !failure::is_worth_retrying(&outcome));
    let code = outcome.unwrap_or_else(|error| failure::report(&error, log_format));
    end(code, pod, log_format)
}

fn end(code: u8, pod: Option<Pod>, log_format: LogFormat) -> u8 {
    if let Some(pod) = pod.filter(|_| Pod::check().is_ok()) {
        log_format.install(false);
        if let Err(error) = pod.stay(code) {
            failure::report(&error, log_format);
        }
    }
    outlet::flush();
    code
}
