//! The `coordinator` binary.
//!
//! `phipack_study` is the pure core, `folder` its storage and `service` its network edge. `run` joins the three, and the other
//! modules show or start things around them.

mod arguments;
mod cli;
mod commands;
mod dashboard;
mod folder;
mod launch;
mod monitor;
mod place;
mod reading;
mod run;
mod service;
mod table;
mod text;
mod view;

use std::io::ErrorKind;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use phipack_process::exit;

use cli::{Cli, Command};

fn main() -> ExitCode {
    let cli = Cli::parse();
    let outcome = match cli.command {
        None => run::run(&cli.study),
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
        if tracing::dispatcher::has_been_set() && cli.study.log_format == phipack_process::LogFormat::Json {
            tracing::error!("{error:#}");
        } else {
            text::remark(&format!("error: {error:#}"));
        }
        if error.is::<run::CannotSave>() { exit::CANNOT_SAVE } else { exit::BAD_INPUT }
    }))
}
