//! A whole study in one call, on threads.

mod packing;
mod progress;
mod settings;
mod solved;

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use phipack_model::{Problem, Score};
use phipack_study::{Brief, FirstPacking, Ledger, Observer, Record, Study, run_on_threads};

use crate::error::Error;
use crate::instance::Instance;
pub use packing::{PackedContainer, Packing, Placement};
pub use progress::Progress;
use settings::Callback;
pub use settings::Settings;
pub use solved::{Ending, Solved, Warning};

/// The pause between calls of the progress callback while nothing improves.
const PROGRESS_SECONDS: f64 = 0.1;

/// Searches for the best packing, and returns when a limit is reached and every thread has ended.
///
/// It runs the study that the `coordinator` runs, but saves nothing and opens no connection.
pub fn solve(instance: &Instance, settings: Settings<'_>) -> Result<Solved, Error> {
    let problem = instance.0.clone();
    // It may come from a `Problem`, whose fields are public.
    problem.validate().map_err(|invalid| Error::Problem(invalid.cause))?;
    let limits = settings.checked_limits()?;
    let threads = settings.checked_threads()?;
    let seed = settings.seed.unwrap_or(phipack_study::Settings::DEFAULT_SEED);
    let search =
        phipack_study::Settings { repeatable: limits.are_repeatable(), ..phipack_study::Settings::new(&problem, seed) };
    let mut study = Study::open(search, Ledger::default(), limits, env!("CARGO_PKG_VERSION"));

    study.use_geometry(&problem);
    let brief = Brief { problem: problem.clone(), options: Default::default() };
    let mut run =
        Run { problem, on_progress: settings.on_progress, shown_at: 0.0, shown_score: None, fresh_values: Vec::new() };
    let study = run_on_threads(study, brief, threads, &mut run).map_err(Error::Thread)?;
    run.conclude(&study)
}

struct Run<'a> {
    problem: Arc<Problem>,
    /// Dropped once it has stopped the run.
    on_progress: Option<Callback<'a>>,
    shown_at: f64,
    shown_score: Option<Score>,
    /// Of the starts that did not go on from another packing.
    fresh_values: Vec<f64>,
}

impl Observer for Run<'_> {
    fn record(&mut self, record: Record) {
        if let Record::Done(start) = record {
            self.fresh_values.extend(start.value.filter(|_| !start.continued));
        }
    }

    fn look(&mut self, study: &Study) -> ControlFlow<()> {
        let has_improved = study.best_score() != self.shown_score;
        let is_due = has_improved || study.elapsed >= self.shown_at + PROGRESS_SECONDS;
        let Some(callback) = self.on_progress.as_mut().filter(|_| is_due) else { return ControlFlow::Continue(()) };
        self.shown_at = study.elapsed;
        self.shown_score = study.best_score();
        let flow = callback(&Progress { study, problem: &self.problem, has_improved });
        if flow.is_break() {
            self.on_progress = None;
        }
        flow
    }
}

impl Run<'_> {
    fn conclude(mut self, study: &Study) -> Result<Solved, Error> {
        // A better packing can arrive while the threads are stopping.
        let _ = self.look(study);
        let ledger = &study.ledger;
        let ending = ending(study);
        let last_cause = ledger.aside.last_key_value().map(|(_, cause)| cause.clone());
        let Some(best) = Packing::best_of(ledger, &self.problem) else {
            let failure = last_cause.map(|cause| format!("; the last failure: {cause}")).unwrap_or_default();
            return Err(Error::NoPacking(format!("{ending}{failure}")));
        };
        let first = FirstPacking::if_still_best(&self.problem, &ledger.statistics.history, best.density(), true);
        let is_unimproved =
            first.is_some_and(|first| !self.fresh_values.iter().any(|&value| first.is_confirmed_by(value)));
        let missed_target = ledger.limits.target.filter(|_| ending != Ending::Target);
        let left_over: usize = best.left_over().map(|(_, count)| count).sum();
        let warnings = [
            (best.scale() != 1.0).then(|| Warning::Resized { factor: best.scale() }),
            (left_over > 0).then_some(Warning::LeftOver { copies: left_over }),
            is_unimproved.then_some(Warning::Unimproved),
            last_cause.map(|last_cause| Warning::StartsSetAside { count: ledger.set_aside(), last_cause }),
            missed_target.map(|target| Warning::TargetMissed { target }),
        ];
        Ok(Solved {
            best,
            ending,
            warnings: warnings.into_iter().flatten().collect(),
            starts: ledger.done,
            elapsed: Duration::from_secs_f64(study.elapsed),
        })
    }
}

fn ending(study: &Study) -> Ending {
    use phipack_study::Ending as Cause;
    match study.ending() {
        Some(Cause::Time) => Ending::Time,
        Some(Cause::Starts) => Ending::Starts,
        Some(Cause::Target) => Ending::Target,
        Some(Cause::Failing) => Ending::Failing,
        None => Ending::Stopped,
        Some(Cause::Proven | Cause::Infeasible | Cause::Exhausted) => unreachable!("the settings ask for no proof"),
    }
}
