//! The command line.

use std::ffi::OsString;
use std::net::SocketAddr;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};
use phipack_solver::tree::LEAST_GAP;
use phipack_worker::{LogFormat, parse_duration};

use crate::commands;
use crate::service::Place;

const EXAMPLES: &str = "\
Examples:
  coordinator parts.toml                          a 10 s study on every core, in studies/parts
  coordinator parts.toml --time 2h                the same study, taken on to two hours in all
  coordinator parts.toml --starts 200 --out a     the same result on any number of workers
  coordinator parts.toml --exact                  go on until the best is proven optimal
  coordinator a.toml b.toml --time 5m             a batch, with a summary.csv
  coordinator parts.dxf --count 10 --container rectangle:height=1200 --clearance 2
  coordinator export studies/parts --out nest.dxf
  coordinator parts.toml --time 3d --listen 0.0.0.0 --out run
  coordinator worker --join run                   on each machine that sees the folder
  coordinator parts.toml --time 3d --workers 200 --launch slurm --dashboard
  coordinator status run
  coordinator bench examples --time 5s

Exit codes: 0 done; 1 no valid packing, or a failed check; 2 bad input or usage;
74 the study folder cannot be written; 75 interrupted by SIGTERM or SIGUSR1.";

/// Packs shapes densely, on one machine or many
#[derive(Parser)]
#[command(name = "coordinator", version, after_help = EXAMPLES, arg_required_else_help = true)]
#[command(args_conflicts_with_subcommands = true, subcommand_negates_reqs = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub study: StudyArguments,
}

#[derive(Subcommand)]
pub enum Command {
    /// Verify a solution against its problem
    Check(commands::check::Arguments),
    /// Say what is understood of a problem, a drawing, a mesh or a list
    Inspect(commands::inspect::Arguments),
    /// Write a packing as DXF, SVG, CSV, STL, 3MF or glTF
    Export(commands::export::Arguments),
    /// Print the JSON Schema of problem files
    Schema,
    /// Show how a running, finished or killed study stands
    Status(commands::status::Arguments),
    /// Run each problem on several seeds, and print a table of the results
    Bench(commands::bench::Arguments),
    /// Make an access file ahead of time, such as for a Kubernetes Secret
    Access(commands::access::Arguments),
    /// Solve tasks for a coordinator until its study ends
    Worker(phipack_worker::Arguments),
    /// Print the script that completes commands and flags in a shell
    Completions(commands::completions::Arguments),
}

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
    pub reading: crate::reading::Arguments,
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

pub fn parse_positive(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|value: &f64| value.is_finite() && *value > 0.0).ok_or("expected a positive number")
}
