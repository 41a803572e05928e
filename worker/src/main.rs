//! The `worker` binary.

use std::process::ExitCode;

use clap::Parser;

/// Solves tasks for a phipack coordinator until its study ends
#[derive(Parser)]
#[command(name = "worker", version)]
struct Command {
    #[command(flatten)]
    arguments: phipack_worker::Arguments,
}

fn main() -> ExitCode {
    phipack_worker::run(Command::parse().arguments, None).into()
}
