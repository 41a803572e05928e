//! What a run is asked to do, as plain data.

use std::net::SocketAddr;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

use phipack_process::LogFormat;
use phipack_solver::{Backend, Strategy};
use phipack_study::Limits;

use crate::dashboard::Port;
use crate::launch::Workers;
use crate::place::Listening;

/// A study that resumes keeps its own limits, seed and strategy where none are given here.
pub struct Invocation {
    /// Problem files and files of parts, or the folder of a study, a batch or a table.
    pub files: Vec<PathBuf>,
    pub reading: phipack_formats::Options,
    /// Of a table. Each multiplies the problem's counts.
    pub counts: Option<RangeInclusive<usize>>,
    /// A solution to start from, or a folder of them.
    pub from: Option<PathBuf>,
    /// The best known values of a table.
    pub known: Option<PathBuf>,
    /// The limits are only for the entries that are behind those.
    pub only_behind: bool,
    pub out: Option<PathBuf>,
    pub limits: Limits,
    pub seed: Option<u64>,
    pub strategy: Option<Strategy>,
    pub backend: Backend,
    pub workers: Workers,
    pub hang_timeout: Duration,
    pub listening: Listening,
    pub dashboard: Option<Port>,
    pub metrics: Option<SocketAddr>,
    pub log_format: LogFormat,
}
