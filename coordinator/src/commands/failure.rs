//! How an error ends a command.

use std::ffi::OsString;
use std::io::ErrorKind;

use phipack_process::{LogFormat, exit};

use crate::folder::{CannotSave, Lost};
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

/// The same for words that could not be parsed, or that ask for help.
pub fn report_usage(error: &clap::Error, words: &[OsString]) -> u8 {
    let is_json = words.iter().any(|word| word == "--log-format=json")
        || words.windows(2).any(|two| two == ["--log-format", "json"]);
    if is_json && error.use_stderr() {
        remark(&json_line("ERROR", error.to_string().trim_start_matches("error: ").trim_end()).to_string());
    } else {
        let _ = error.print();
    }
    if error.use_stderr() { exit::BAD_INPUT } else { exit::DONE }
}
