//! The `coordinator` binary.
//!
//! `run` joins the pure core in `phipack_study`, its storage in `folder` and its network edge in `service`. The other
//! modules show or start things around them. Only `cli` and `commands` know the command line.

mod cli;
mod commands;
mod dashboard;
mod folder;
mod launch;
mod monitor;
mod place;
mod run;
mod service;
mod text;
mod view;

use std::io::ErrorKind;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use phipack_process::{LogFormat, exit};

use cli::{Cli, Command};

fn main() -> ExitCode {
    let cli = Cli::parse();
    let log_format = cli.study.log_format;
    let outcome = match cli.command {
        None => commands::study::run(cli.study),
        Some(Command::Check(arguments)) => commands::check::run(&arguments),
        Some(Command::Inspect(arguments)) => commands::inspect::run(&arguments),
        Some(Command::Export(arguments)) => commands::export::run(&arguments),
        Some(Command::Schema) => commands::schema::run(),
        Some(Command::Status(arguments)) => commands::status::run(&arguments),
        Some(Command::Bench(arguments)) => commands::bench::run(&arguments),
        Some(Command::Access(arguments)) => commands::access::run(&arguments),
        Some(Command::Completions(arguments)) => commands::completions::run(&arguments, Cli::command()),
        Some(Command::Worker(arguments)) => return phipack_worker::run(arguments, Some("worker")),
    };
    ExitCode::from(outcome.unwrap_or_else(|error| {
        // Whoever reads the output, such as `head`, has seen enough.
        if error.downcast_ref::<std::io::Error>().is_some_and(|error| error.kind() == ErrorKind::BrokenPipe) {
            return exit::DONE;
        }
        if tracing::dispatcher::has_been_set() && log_format == LogFormat::Json {
            tracing::error!("{error:#}");
        } else {
            text::remark(&format!("error: {error:#}"));
        }
        if error.is::<folder::CannotSave>() { exit::CANNOT_SAVE } else { exit::BAD_INPUT }
    }))
}
