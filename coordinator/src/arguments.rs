//! The arguments of a study or a batch.

use std::ffi::OsString;
use std::net::SocketAddr;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};
use phipack_process::{LogFormat, parse_duration};
use phipack_solver::tree::LEAST_GAP;

use crate::place::Place;
use crate::reading::{self, parse_positive};

#[derive(Args)]
pub struct StudyArguments {
    /// Problem files, of which several make a batch; or DXF, SVG, CSV, STL and OBJ files, which are packed together
    #[arg(value_name = "PROBLEM", required = true)]
    pub problems: Vec<PathBuf>,
    /// The study's folder; a study that is already there is resumed [default: studies/NAME]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Worker processes to start; 0 waits for outside workers [default: the cores this process may use]
    #[arg(long, value_name = "N")]
    pub workers: Option<u16>,

    /// Stop when the study has run this long in all, such as 90s or 2h [default without any limit: 10s]
    #[arg(long, value_name = "DURATION", value_parser = parse_duration, help_heading = "Limits")]
    pub time: Option<Duration>,
    /// Stop after this many starts; alone, it gives the same result on any number of workers
    #[arg(long, value_name = "N", help_heading = "Limits")]
    pub starts: Option<u64>,
    /// Stop as soon as a packing is this good
    #[arg(long, value_name = "VALUE", value_parser = parse_positive, help_heading = "Limits")]
    pub target: Option<f64>,

    /// Also prove a bound, and stop once the best is within --gap of it; --starts 0 then switches the multistart off
    #[arg(long, help_heading = "Proof")]
    pub exact: bool,
    /// The share of the best value by which it may miss the bound and still count as optimal
    #[arg(long, value_parser = parse_gap, default_value = "1e-4", requires = "exact", help_heading = "Proof")]
    pub gap: f64,

    /// The seed from which every start is derived [default: 1]
    #[arg(long, value_name = "S", help_heading = "Search")]
    pub seed: Option<u64>,
    /// How starts are made [default: search]
    #[arg(long, value_enum, help_heading = "Search")]
    pub strategy: Option<Strategy>,
    /// The solver of the non-linear programs
    #[arg(long, value_enum, default_value_t, help_heading = "Search")]
    pub nlp: Nlp,
    /// A valid solution to improve on
    #[arg(long, value_name = "SOLUTION", help_heading = "Search")]
    pub from: Option<PathBuf>,

    /// How the workers are started
    #[arg(long, value_enum, default_value_t, help_heading = "Cluster")]
    pub launch: Launch,
    /// An extra argument for sbatch, such as --sbatch-arg=--partition=short; may be repeated
    #[arg(long, value_name = "ARG", allow_hyphen_values = true, requires = "launch", help_heading = "Cluster")]
    pub sbatch_arg: Vec<OsString>,
    /// Where to listen for workers; beyond loopback the link is TLS [default: 127.0.0.1, on a free port]
    #[arg(long, value_name = "ADDR[:PORT]", default_value_if("launch", "slurm", "0.0.0.0"), help_heading = "Cluster")]
    pub listen: Option<Place>,
    /// The name by which workers reach this machine [default: its host name]
    #[arg(long, value_name = "HOST[:PORT]", help_heading = "Cluster")]
    pub advertise: Option<Place>,
    /// Use the secret and certificate of a file made by `coordinator access`
    #[arg(long, value_name = "FILE", help_heading = "Cluster")]
    pub access: Option<PathBuf>,

    /// Serve a live, read-only page on loopback [default port: 7480, or else a free one]
    #[arg(long, value_name = "PORT", require_equals = true, help_heading = "Monitoring")]
    pub dashboard: Option<Option<u16>>,
    /// Serve /metrics, /healthz and /readyz over HTTP
    #[arg(long, value_name = "ADDR:PORT", help_heading = "Monitoring")]
    pub metrics: Option<SocketAddr>,
    /// How log lines are written
    #[arg(long, value_enum, default_value_t, help_heading = "Monitoring")]
    pub log_format: LogFormat,

    #[command(flatten)]
    pub reading: reading::Arguments,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Strategy {
    /// A soft search, then the exact polish
    Search,
    /// The papers' method: random starts grown from tiny copies, then the exact polish
    Classic,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Nlp {
    /// POUNCE, a Rust port of Ipopt
    #[default]
    Embedded,
    /// The system's Ipopt library
    Ipopt,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Launch {
    /// As processes on this machine
    #[default]
    Local,
    /// With srun inside an allocation and sbatch outside one; listens on every interface
    Slurm,
}

fn parse_gap(text: &str) -> Result<f64, String> {
    let gap = text.parse().ok().filter(|gap| (LEAST_GAP..1.0).contains(gap));
    gap.ok_or_else(|| format!("expected a number from {LEAST_GAP:e} to under 1"))
}
