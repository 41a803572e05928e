//! The `coordinator` binary.
//!
//! `run` joins the pure core in `phipack_study`, its storage in `folder` and its network edge in `service`. The other
//! modules show or start things around them. Only `cli` and `commands` know the command line.

mod cli;
mod commands;
mod covering;
mod dashboard;
mod folder;
mod launch;
mod monitor;
mod place;
mod run;
mod service;
mod text;
mod view;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use phipack_process::outlet;

use cli::{Cli, Command};
use commands::failure;

fn main() -> ExitCode {
    let words = commands::study::join_dashboard_port(std::env::args_os());
    let cli = match Cli::try_parse_from(&words) {
        Ok(cli) => cli,
        Err(error) => return failure::report_usage(&error, &words).into(),
    };
    let log_format = cli.study.log_format;
    let outcome = match cli.command {
        None => commands::study::run(cli.study),
        Some(Command::Check(arguments)) => commands::check::run(&arguments),
        Some(Command::Inspect(arguments)) => commands::inspect::run(&arguments),
        Some(Command::Export(arguments)) => commands::export::run(&arguments),
        Some(Command::Schema) => commands::schema::run(),
        Some(Command::Status(arguments)) => commands::status::run(&arguments),
        Some(Command::Salvage(arguments)) => commands::salvage::run(&arguments),
        Some(Command::Bench(arguments)) => commands::bench::run(&arguments),
        Some(Command::Access(arguments)) => commands::access::run(&arguments),
        Some(Command::Completions(arguments)) => commands::completions::run(&arguments, Cli::command()),
        Some(Command::Worker(arguments)) => return phipack_worker::run(arguments, Some("worker")),
    };
    let code = outcome.unwrap_or_else(|error| failure::report(&error, log_format));
    outlet::flush();
    ExitCode::from(code)
}
