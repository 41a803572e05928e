//! A problem that has been read and validated.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use phipack_formats::{Input, Sources, files_at, parse_input, read_input, verify_solution, verify_solution_text};
use phipack_model::Problem;
use pyo3::prelude::*;

use crate::errors::{self, InputError, InvalidPacking};
use crate::packing::Packing;

#[pyclass(frozen, module = "phipack._native")]
#[derive(Clone)]
pub struct Instance {
    pub problem: Arc<Problem>,
    pub sources: Arc<Sources>,
    /// The files that it came from, which an export must not replace.
    pub files: Arc<[PathBuf]>,
}

#[pymethods]
impl Instance {
    /// Gives the notes on the files too. The `flags` are those of the command line.
    #[staticmethod]
    fn read(python: Python<'_>, paths: Vec<PathBuf>, flags: Vec<String>) -> PyResult<(Self, Vec<String>)> {
        let options = coordinator::options_of_flags(&flags).map_err(InputError::new_err)?;
        let input = python.detach(|| read_input(&paths, &options)).map_err(errors::of_file)?;
        let files = paths.iter().flat_map(|path| files_at(path)).chain(paths.iter().cloned());
        Ok(Self::with_notes(input, files))
    }

    /// The same for the text of a problem file, whose own paths count from the current folder.
    #[staticmethod]
    fn parse(python: Python<'_>, text: &str) -> PyResult<(Self, Vec<String>)> {
        let input = python.detach(|| parse_input(text, Path::new("problem.json"))).map_err(errors::of_file)?;
        Ok(Self::with_notes(input, []))
    }

    #[getter]
    fn name(&self) -> &str {
        &self.problem.name
    }

    #[getter]
    fn dimension(&self) -> usize {
        self.problem.dimension()
    }

    /// Checks the solution file at `path`, or the `text` in its place.
    #[pyo3(signature = (path, text = None))]
    fn verify(&self, python: Python<'_>, path: PathBuf, text: Option<&str>) -> PyResult<Packing> {
        let verdict = python.detach(|| match text {
            Some(text) => verify_solution_text(text, &path, &self.problem),
            None => verify_solution(&path, &self.problem),
        });
        let solution = verdict.map_err(errors::of_file)?.map_err(|violations| {
            let messages: Vec<String> = violations.into_iter().map(|violation| violation.message).collect();
            InvalidPacking::new_err((messages,))
        })?;
        Ok(Packing { instance: self.clone(), solution })
    }
}

impl Instance {
    pub fn new(problem: Arc<Problem>, sources: Sources, files: impl IntoIterator<Item = PathBuf>) -> Self {
        // The program may change its folder before it exports.
        let files = files.into_iter().filter_map(|file| std::path::absolute(file).ok()).collect();
        Self { problem, sources: sources.into(), files }
    }

    fn with_notes(input: Input, files: impl IntoIterator<Item = PathBuf>) -> (Self, Vec<String>) {
        (Self::new(input.problem.into(), input.sources, files), input.notes)
    }
}
