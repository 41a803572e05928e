//! A study as it is shown: by `status`, the progress line, the metrics and the summary.

pub mod batch;
mod breeding;
mod known;
pub mod proof;
pub mod rows;
mod stock;
pub mod table;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use phipack_formats::resizing_warning;
use phipack_model::Problem;
use phipack_study::{Ending, Improvement, Ledger, Limits, Packing, Standing, Tally};
use serde::Serialize;
use tokio::sync::watch;

pub use batch::Unreadable;
use breeding::Breeding;
pub use known::{Comparison, Known};
pub use stock::Usage;

use crate::folder::{self, Contents, Identity, Presence, WorkerView};
use crate::text::{counted, printable, rounded};

/// The views of a running batch, renewed a few times a second.
pub type Board = watch::Receiver<Vec<View>>;

/// Its serialised form is the output of `status --json`, so keys may be added but never changed.
#[derive(Clone, Serialize)]
pub struct View {
    pub name: String,
    #[serde(serialize_with = "lossy")]
    pub folder: PathBuf,
    pub state: State,
    pub ending: Option<Ending>,
    pub objective: String,
    pub copies: usize,
    pub best: Option<f64>,
    pub density: Option<f64>,
    /// Of a table's entry for which a value is known.
    pub known: Option<Comparison>,
    #[serde(flatten)]
    pub proof: Standing,
    #[serde(flatten)]
    pub usage: Usage,
    /// The starts that reached the best value on their own.
    pub hits: u64,
    pub starts_done: u64,
    /// Issued and not done yet.
    pub starts_open: u64,
    pub starts_set_aside: u64,
    pub elapsed_seconds: f64,
    pub limits: Limits,
    pub seed: u64,
    /// The solver processes that are connected.
    pub workers: usize,
    pub connected: Vec<WorkerView>,
    pub hosts: BTreeMap<String, Tally>,
    /// The causes, by the task's index.
    pub set_aside: BTreeMap<u64, String>,
    pub history: Vec<Improvement>,
    pub spread: Vec<f64>,
    pub breeding: Breeding,
    /// What must be said wherever the best packing is shown.
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub problem: Arc<Problem>,
    /// The best.
    #[serde(skip)]
    pub packing: Option<Packing>,
    /// Whether a task found it, rather than the user giving it.
    #[serde(skip)]
    pub is_found: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum State {
    /// Waiting for its turn in a batch.
    Queued,
    Running,
    Finished,
    /// Interrupted or killed before it reached a limit.
    Stopped,
}

impl View {
    pub fn new(folder: &Path, identity: &Identity, ledger: &Ledger, presence: Presence) -> Self {
        let problem = identity.problem.clone();
        let statistics = &ledger.statistics;
        let ending = ledger.ending(problem.objective);
        let packing = ledger.best().map(|best| best.packing);
        let in_stock = packing.as_ref().filter(|_| !problem.stock.is_empty());
        let usage = in_stock.map_or_else(Usage::default, |packing| Usage::new(&problem, &packing.solution(&problem)));
        let resizing = resizing_warning(&problem, &identity.sources, ledger.best_value());
        let (state, connected) = match presence {
            _ if ending.is_some() => (State::Finished, Vec::new()),
            Presence::Absent => (State::Stopped, Vec::new()),
            Presence::Waiting => (State::Queued, Vec::new()),
            Presence::Running(connected) => (State::Running, connected),
        };
        Self {
            name: problem.name.clone(),
            folder: folder.to_owned(),
            state,
            ending,
            objective: format!("{:?}", problem.objective).to_lowercase(),
            copies: problem.copy_count(),
            best: ledger.best_value(),
            known: None,
            density: packing.as_ref().map(|packing| packing.density(&problem)),
            proof: ledger.proof.standing(problem.objective, ledger.best_value()),
            hits: statistics.hits,
            starts_done: ledger.done,
            starts_open: (ledger.open.len() - ledger.aside.len()) as u64,
            starts_set_aside: ledger.set_aside(),
            elapsed_seconds: ledger.elapsed,
            limits: ledger.limits,
            seed: identity.seed,
            workers: connected.len(),
            connected,
            hosts: statistics.hosts.clone(),
            set_aside: ledger.aside.clone(),
            history: statistics.history.clone(),
            spread: statistics.spread.clone(),
            breeding: Breeding::new(ledger),
            warnings: resizing.into_iter().chain(usage.warning()).collect(),
            usage,
            problem,
            packing,
            is_found: ledger.pool.first().is_some_and(|best| best.start.is_some()),
        }
    }

    /// Reads a study's folder, whether or not a coordinator has it.
    pub fn read(path: &Path) -> anyhow::Result<Self> {
        let Contents { identity, ledger } = Contents::read(path)?;
        Ok(Self::new(path, &identity, &ledger, folder::presence(path)))
    }

    pub fn against(self, known: Option<Known>) -> Self {
        Self { known: known.map(|known| known.compare(self.problem.objective, self.best)), ..self }
    }

    /// Such as "size 31.25, density 84.10 %".
    pub fn standing(&self) -> String {
        let best = match self.best.zip(self.density) {
            Some((best, density)) => format!("{} {}, density {:.2} %", self.objective, rounded(best), 100.0 * density),
            None => "no valid packing".to_owned(),
        };
        let has_stock = self.best.is_some() && !self.problem.stock.is_empty();
        let used = has_stock.then(|| format!(" in {}", counted(self.usage.containers() as u64, "container")));
        best + &used.unwrap_or_default() + &proof::bound(self)
    }

    /// Such as "finished at its time limit".
    pub fn phase(&self) -> &'static str {
        match (self.ending, self.state) {
            (Some(Ending::Target), _) => "finished at its target",
            (Some(Ending::Starts), _) => "finished all its starts",
            (Some(Ending::Time), _) => "finished at its time limit",
            (Some(Ending::Failing), _) => "given up, since every task failed",
            (Some(Ending::Proven), _) => "proven optimal",
            (Some(Ending::Infeasible), _) => "proven infeasible",
            (Some(Ending::Exhausted), _) => "finished its tree, with the gap still open",
            (None, State::Queued) => "queued",
            (None, State::Running) => "running",
            (None, _) => "stopped",
        }
    }

    /// The problem's name, safe to print on a terminal.
    pub fn title(&self) -> String {
        printable(&self.name)
    }
}

fn lossy<S: serde::Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(&path.display())
}
