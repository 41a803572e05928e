//! Any problem that phipack solves. Its parts are private, so that it can grow.

use std::path::Path;
use std::sync::Arc;

use phipack_formats::Error as FileError;

use crate::problem::Problem;

/// What [`solve`](crate::solve) takes. It comes from a [`ProblemBuilder`](crate::ProblemBuilder), a file or a
/// [`Problem`], and is cheap to clone.
#[derive(Clone, Debug, PartialEq)]
pub struct Instance(pub(crate) Arc<phipack_model::Problem>);

impl Instance {
    /// Reads and validates a problem file, or a file of parts.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, FileError> {
        Ok(Self(phipack_formats::read_problem(path)?.into()))
    }

    /// The same for the text of a problem file. `path` gives the syntax, the default name, and the folder of any files
    /// that the problem names.
    pub fn parse(text: &str, path: impl AsRef<Path>) -> Result<Self, FileError> {
        Ok(Self(phipack_formats::parse_problem(text, path)?.into()))
    }

    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// 2 or 3.
    pub fn dimension(&self) -> usize {
        self.0.dimension()
    }

    /// The area or volume of all copies at their true size.
    pub fn content(&self) -> f64 {
        self.0.content()
    }
}

impl From<&Problem> for Instance {
    fn from(problem: &Problem) -> Self {
        Self(problem.to_model().into())
    }
}
