//! The `coordinator` binary.

use std::process::ExitCode;

fn main() -> ExitCode {
    coordinator::run(std::env::args_os().collect(), phipack::internal::COMMIT).into()
}
