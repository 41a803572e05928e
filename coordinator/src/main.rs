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
use phipack_process::{LogFormat, outlet};

use cli::{Cli, Command};
use commands::failure::{self, Unparsed};
use launch::kubernetes::Pod;

fn main() -> ExitCode {
    let words = commands::study::join_dashboard_port(std::env::args_os());
    let cli = match Cli::try_parse_from(&words) {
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
        Some(Command::Completions(arguments)) => commands::completions::run(&arguments, Cli::command()),
        Some(Command::Worker(arguments)) => return phipack_worker::run(arguments, Some("worker")),
    };
    let pod = pod.filter(|_| !failure::is_worth_retrying(&outcome));
    let code = outcome.unwrap_or_else(|error| failure::report(&error, log_format));
    end(code, pod, log_format)
}

fn end(code: u8, pod: Option<Pod>, log_format: LogFormat) -> ExitCode {
    if let Some(pod) = pod.filter(|_| Pod::check().is_ok()) {
        log_format.install(false);
        if let Err(error) = pod.stay(code) {
            failure::report(&error, log_format);
        }
    }
    outlet::flush();
    ExitCode::from(code)
}
