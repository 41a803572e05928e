//! A study on threads, which looks in on Python ten times a second.

use std::ops::ControlFlow;
use std::time::Duration;

use phipack::{Ending, Progress, Settings, Solved, Warning};
use phipack_formats::cover_meshes;
use pyo3::exceptions::PyBaseException;
use pyo3::prelude::*;

use crate::errors::{self, InputError};
use crate::instance::Instance;
use crate::packing::Packing;

/// The arguments of `phipack.solve`, as a dict.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Request {
    time: Option<f64>,
    starts: Option<u64>,
    target: Option<f64>,
    workers: Option<usize>,
    seed: u64,
}

/// The best packing, the ending, the starts, the seconds, and the warnings that the packing does not give itself.
type Outcome = (Packing, &'static str, u64, f64, Vec<String>);

/// `look` is given the seconds, the starts, and the best packing if it is new, and says whether to go on. What it
/// raises, as on Ctrl-C, ends the run and is returned beside the outcome, so that the best packing is not lost.
#[pyfunction]
pub fn solve(
    python: Python<'_>,
    instance: &Instance,
    request: Request,
    look: Py<PyAny>,
) -> PyResult<(Option<Outcome>, Option<Py<PyBaseException>>)> {
    let mut raised = None;
    let solved = python.detach(|| {
        let settings = request.settings()?;
        cover_meshes(&instance.problem, request.workers.unwrap_or_else(phipack_process::allowed_cores), |_, _| ());
        let settings = settings.on_progress(|progress| match show(progress, instance, &look) {
            Ok(true) => ControlFlow::Continue(()),
            answer => {
                raised = answer.err();
                ControlFlow::Break(())
            }
        });
        phipack::solve(&phipack::internal::instance(instance.problem.clone()), settings).map_err(errors::of_solving)
    });
    let outcome = solved.map(|solved| outcome(instance, solved));
    match raised {
        Some(error) => Ok((outcome.ok(), Some(error.into_value(python)))),
        None => Ok((Some(outcome?), None)),
    }
}

impl Request {
    fn settings<'a>(&self) -> PyResult<Settings<'a>> {
        let mut settings = Settings::new().seed(self.seed);
        if let Some(seconds) = self.time {
            let fault = |_| InputError::new_err(format!("time must be a positive number of seconds, not {seconds}"));
            settings = settings.time(Duration::try_from_secs_f64(seconds).map_err(fault)?);
        }
        settings = self.starts.into_iter().fold(settings, Settings::starts);
        settings = self.target.into_iter().fold(settings, Settings::target);
        Ok(settings.threads(self.workers.unwrap_or_else(phipack_process::allowed_cores)))
    }
}

fn show(progress: &Progress<'_>, instance: &Instance, look: &Py<PyAny>) -> PyResult<bool> {
    let fresh = progress.has_improved().then(|| progress.best()).flatten().map(|best| Packing::found(instance, best));
    Python::attach(|python| {
        python.check_signals()?;
        look.bind(python).call1((progress.elapsed().as_secs_f64(), progress.starts(), fresh))?.is_truthy()
    })
}

fn outcome(instance: &Instance, solved: Solved) -> Outcome {
    let ending = match solved.ending {
        Ending::Time => "time",
        Ending::Starts => "starts",
        Ending::Target => "target",
        Ending::Failing => "failing",
        _ => "stopped",
    };
    let is_of_the_run = |warning: &&Warning| !matches!(warning, Warning::Resized { .. } | Warning::LeftOver { .. });
    let warnings = solved.warnings.iter().filter(is_of_the_run).map(Warning::to_string).collect();
    (Packing::found(instance, solved.best), ending, solved.starts, solved.elapsed.as_secs_f64(), warnings)
}
