//! `coordinator PROBLEM...`: runs a study, a batch or a table.

use std::ffi::{OsStr, OsString};
use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, ValueEnum};
use phipack_process::{LogFormat, parse_duration};
use phipack_solver::tree::LEAST_GAP;
use phipack_solver::{Backend, Strategy};
use phipack_study::Limits;

use super::counts::Counts;
use super::reading::{self, parse_positive};
use crate::dashboard::Port;
use crate::launch::Workers;
use crate::launch::kubernetes::{DEPLOYMENT, Pod};
use crate::place::{Listening, Place};
use crate::run::{self, Invocation};

const COUNT_HELP: &str = "Pack everything this many times; a range such as 1..200 makes a table, with a study for each";

#[derive(Args)]
#[command(mut_arg("count", |count| count.value_parser(Counts::parse).value_name("N|A..B").help(COUNT_HELP)))]
pub struct Arguments {
    /// Problem files, of which several make a batch; or DXF, SVG, CSV, STL, 3MF, OBJ and PLY files and folders of
    /// them, which are packed together; or the folder of a study, a batch or a table, which is resumed
    #[arg(value_name = "PROBLEM", required = true)]
    problems: Vec<PathBuf>,
    /// The study's folder; a study that is already there is resumed [default: studies/NAME]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Worker processes to start; 0 waits for outside workers [default: the cores this process may use]
    #[arg(long, value_name = "N")]
    workers: Option<u16>,

    /// Stop when the study has run this long in all, such as 90s, 2h or 1-12:00:00 [default without any limit: 10s]
    #[arg(long, value_name = "DURATION", value_parser = parse_duration, help_heading = "Limits")]
    time: Option<Duration>,
    /// Stop after this many starts; alone, it gives the same result on any number of workers
    #[arg(long, value_name = "N", help_heading = "Limits")]
    starts: Option<u64>,
    /// Stop as soon as a packing is this good
    #[arg(long, value_name = "VALUE", value_parser = parse_positive, help_heading = "Limits")]
    target: Option<f64>,

    /// Also prove a bound, and stop once the best is within --gap of it; --starts 0 then switches the multistart off
    #[arg(long, help_heading = "Proof")]
    exact: bool,
    /// The share of the best value by which it may miss the bound and still count as optimal
    #[arg(long, value_parser = parse_gap, default_value = "1e-4", requires = "exact", help_heading = "Proof")]
    gap: f64,

    /// The seed from which every start is derived [default: 1]
    #[arg(long, value_name = "S", help_heading = "Search")]
    seed: Option<u64>,
    /// How starts are made [default: search]
    #[arg(long, value_enum, help_heading = "Search")]
    strategy: Option<StrategyName>,
    /// The solver of the non-linear programs
    #[arg(long, value_enum, default_value_t, help_heading = "Search")]
    nlp: Nlp,
    /// A valid solution to start from, of this count or a nearby one; or a folder of them, such as a table
    #[arg(long, value_name = "SOLUTION|DIR", help_heading = "Search")]
    from: Option<PathBuf>,

    /// A CSV file of the best known value for each number of copies; the table keeps them, and shows the gaps
    #[arg(long, value_name = "FILE", help_heading = "Tables")]
    known: Option<PathBuf>,
    /// Spend a longer --time only on the entries that are behind the known values, until each draws level
    #[arg(long, requires = "time", help_heading = "Tables")]
    behind: bool,

    /// How the workers are started
    #[arg(long, value_enum, default_value_t, help_heading = "Cluster")]
    launch: Launch,
    /// An extra argument for sbatch, such as --sbatch-arg=--partition=short; may be repeated
    #[arg(long, value_name = "ARG", allow_hyphen_values = true, requires = "launch", help_heading = "Cluster")]
    sbatch_arg: Vec<OsString>,
    /// The workers' Deployment, for --launch kubernetes
    #[arg(long, value_name = "NAME", default_value = DEPLOYMENT, requires = "launch", help_heading = "Cluster")]
    deployment: String,
    /// Where to listen for workers; beyond loopback the link is TLS [default: 127.0.0.1, on a free port]
    #[arg(long, value_name = "ADDR[:PORT]", default_value_if("launch", "slurm", "0.0.0.0"), help_heading = "Cluster")]
    listen: Option<Place>,
    /// The name by which workers reach this machine [default: its host name]
    #[arg(long, value_name = "HOST[:PORT]", help_heading = "Cluster")]
    advertise: Option<Place>,
    /// Use the secret and certificate of a file made by `coordinator access`
    #[arg(long, value_name = "FILE", help_heading = "Cluster")]
    access: Option<PathBuf>,
    /// Restart a solver that takes no step for this long
    #[arg(long, value_name = "DURATION", value_parser = parse_duration, default_value = "2m", help_heading = "Cluster")]
    hang_timeout: Duration,

    /// Serve a live, read-only page on loopback [default port: 7480, or else a free one]
    #[arg(long, value_name = "PORT", require_equals = true, help_heading = "Monitoring")]
    dashboard: Option<Option<u16>>,
    /// Serve /metrics, /healthz and /readyz over HTTP
    #[arg(long, value_name = "ADDR:PORT", help_heading = "Monitoring")]
    metrics: Option<SocketAddr>,
    /// How log lines are written
    #[arg(long, value_enum, default_value_t, help_heading = "Monitoring")]
    pub log_format: LogFormat,

    #[command(flatten)]
    reading: reading::Arguments,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum StrategyName {
    /// A soft search, then the exact polish
    Search,
    /// The papers' method: random starts grown from tiny copies, then the exact polish
    Classic,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Nlp {
    /// POUNCE, a Rust port of Ipopt
    #[default]
    Embedded,
    /// The system's Ipopt library
    Ipopt,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Launch {
    /// As processes on this machine
    #[default]
    Local,
    /// With srun inside an allocation and sbatch outside one; listens on every interface
    Slurm,
    /// By a Deployment; when the study is over, this pod scales that to 0 and stays
    Kubernetes,
}

pub fn run(arguments: Arguments) -> anyhow::Result<u8> {
    run::run(&arguments.into_invocation())
}

impl Arguments {
    pub fn pod(&self) -> Option<Pod> {
        (self.launch == Launch::Kubernetes).then(|| Pod { deployment: self.deployment.clone(), metrics: self.metrics })
    }

    fn into_invocation(self) -> Invocation {
        let limits = Limits {
            seconds: self.time.map(|time| time.as_secs_f64()),
            starts: self.starts,
            target: self.target,
            gap: self.exact.then_some(self.gap),
        };
        let strategy = self.strategy.map(|name| match name {
            StrategyName::Search => Strategy::Search,
            StrategyName::Classic => Strategy::Classic,
        });
        let backend = match self.nlp {
            Nlp::Embedded => Backend::Embedded,
            Nlp::Ipopt => Backend::Ipopt,
        };
        let count = self.workers.map(usize::from);
        let workers = match self.launch {
            Launch::Kubernetes => Workers::Kubernetes,
            _ if count == Some(0) => Workers::Outside,
            Launch::Local => Workers::Local { count },
            Launch::Slurm => Workers::Slurm { count, sbatch_arguments: self.sbatch_arg },
        };
        Invocation {
            files: self.problems,
            reading: self.reading.options(),
            counts: self.reading.counts(),
            from: self.from,
            known: self.known,
            only_behind: self.behind,
            out: self.out,
            limits,
            seed: self.seed,
            strategy,
            backend,
            workers,
            hang_timeout: self.hang_timeout,
            listening: Listening { listen: self.listen, advertise: self.advertise, access: self.access },
            dashboard: self.dashboard.map(|port| port.map_or(Port::Usual, Port::Given)),
            metrics: self.metrics,
            log_format: self.log_format,
        }
    }
}

fn parse_gap(text: &str) -> Result<f64, String> {
    let gap = text.parse().ok().filter(|gap| (LEAST_GAP..1.0).contains(gap));
    gap.ok_or_else(|| format!("expected a number from {LEAST_GAP:e} to under 1"))
}

/// Makes `--dashboard 8123` one word. The port is optional, so the parser would leave any word after the flag alone.
pub fn join_dashboard_port(words: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let mut joined: Vec<OsString> = Vec::new();
    for word in words {
        let is_port = word.to_str().is_some_and(|text| text.parse::<u64>().is_ok()) && !Path::new(&word).exists();
        match joined.last_mut().filter(|flag| is_port && *flag == "--dashboard") {
            Some(flag) => flag.extend([OsStr::new("="), &word]),
            None => joined.push(word),
        }
    }
    joined
}
