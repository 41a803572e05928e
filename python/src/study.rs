//! Reads the folders that a coordinator writes, and never writes to them.

use std::path::PathBuf;

use anyhow::ensure;
use coordinator::View;
use pyo3::prelude::*;

use crate::errors;
use crate::instance::Instance;
use crate::packing::Packing;

/// Gives the text of `status --json`, the problem, and the best packing.
#[pyfunction]
pub fn read_study(python: Python<'_>, folder: PathBuf) -> PyResult<(String, Instance, Option<Packing>)> {
    let read = || {
        let is_batch = !coordinator::holds_study(&folder) && coordinator::members(&folder).is_ok();
        ensure!(!is_batch, "{} holds a batch or a table; open it with open_studies", folder.display());
        let view = View::read(&folder)?;
        let sources = coordinator::read_sources(&folder)?;
        let instance = Instance::new(view.problem.clone(), sources, coordinator::result_files(&folder));
        let solution = view.packing.as_ref().map(|packing| packing.solution(&view.problem));
        let best = solution.map(|solution| Packing { instance: instance.clone(), solution });
        Ok((serde_json::to_string(&view)?, instance, best))
    };
    python.detach(read).map_err(errors::of_input)
}

/// The folders of a batch's or a table's studies, or that of a single study.
#[pyfunction]
pub fn members(folder: PathBuf) -> PyResult<Vec<PathBuf>> {
    if coordinator::holds_study(&folder) {
        return Ok(vec![folder]);
    }
    coordinator::members(&folder).map_err(errors::of_input)
}
