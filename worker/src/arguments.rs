//! The arguments of the `worker` command.

use std::path::PathBuf;
use std::time::Duration;

use phipack_process::{LogFormat, parse_duration};

#[derive(Clone, Debug, clap::Args)]
pub struct Arguments {
    /// The study's folder, or an access file
    #[arg(long, value_name = "DIR_OR_FILE")]
    pub(crate) join: PathBuf,
    /// Solver processes to run [default: one for each core this process may use]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    pub(crate) processes: Option<u16>,
    /// How long to wait for a coordinator before giving up
    #[arg(long, value_name = "DURATION", default_value = "10m", value_parser = parse_duration)]
    pub(crate) patience: Duration,
    /// How log lines are written
    #[arg(long, value_enum, default_value_t)]
    pub(crate) log_format: LogFormat,
    /// Be one solver process, which ends when its standard input closes
    #[arg(long, hide = true)]
    pub(crate) child: bool,
    /// Use this address instead of those in the access file
    #[arg(long, hide = true)]
    pub(crate) address: Option<String>,
    /// How the process ended that this one replaces
    #[arg(long, hide = true)]
    pub(crate) died: Option<String>,
}
