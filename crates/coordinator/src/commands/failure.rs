//! How an error ends a command.

use std::ffi::OsString;
use std::io::ErrorKind;

use phipack_process::{LogFormat, exit};

use crate::folder::{CannotSave, Lost, Taken};
use crate::launch::kubernetes::{DEPLOYMENT, Pod};
use crate::text::{json_line, remark};

/// Prints the error, and gives the exit code.
pub fn report(error: &anyhow::Error, log_format: LogFormat) -> u8 {
    // Whoever reads the output, such as `head`, has seen enough.
    if error.downcast_ref::<std::io::Error>().is_some_and(|error| error.kind() == ErrorKind::BrokenPipe) {
        return exit::DONE;
    }
    match log_format {
        LogFormat::Json => remark(&json_line("ERROR", &format!("{error:#}")).to_string()),
        LogFormat::Text => remark(&format!("error: {error:#}")),
    }
    if error.is::<CannotSave>() || error.is::<Lost>() { exit::CANNOT_SAVE } else { exit::BAD_INPUT }
}

/// Whether the same command may get further next time.
pub fn is_worth_retrying(outcome: &anyhow::Result<u8>) -> bool {
    match outcome {
        Ok(code) => *code == exit::INTERRUPTED,
        Err(error) => error.is::<CannotSave>() || error.is::<Lost>() || error.is::<Taken>(),
    }
}

/// Words that could not be parsed, or that ask for help. They still say how the failure is to be shown.
pub struct Unparsed<'a>(pub &'a [OsString]);

impl Unparsed<'_> {
    /// Prints the error, and gives the exit code.
    pub fn report(&self, error: &clap::Error) -> u8 {
        if self.log_format() == LogFormat::Json && error.use_stderr() {
            remark(&json_line("ERROR", error.to_string().trim_start_matches("error: ").trim_end()).to_string());
        } else {
            let _ = error.print();
        }
        if error.use_stderr() { exit::BAD_INPUT } else { exit::DONE }
    }

    pub fn log_format(&self) -> LogFormat {
        if self.value("--log-format") == Some("json") { LogFormat::Json } else { LogFormat::Text }
    }

    pub fn pod(&self) -> Option<Pod> {
        let deployment = self.value("--deployment").unwrap_or(DEPLOYMENT).to_owned();
        let metrics = self.value("--metrics").and_then(|address| address.parse().ok());
        (self.value("--launch") == Some("kubernetes")).then_some(Pod { deployment, metrics })
    }

    fn value(&self, flag: &str) -> Option<&str> {
        self.0.iter().enumerate().find_map(|(at, word)| match word.to_str()?.strip_prefix(flag)? {
            "" => self.0.get(at + 1)?.to_str(),
            rest => rest.strip_prefix('='),
        })
    }
}
