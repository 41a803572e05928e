//! Reads everything that the user gave, before any work starts or any folder is made.

use std::path::Path;

use anyhow::{anyhow, bail, ensure};
use phipack_formats::{read_problem, read_solution};
use phipack_model::{Problem, check};
use phipack_solver::Backend;
use phipack_solver::tree::Tree;

use crate::cli::{Nlp, StudyArguments};
use crate::study::{Candidate, Packing};

/// One problem to study.
pub struct Request {
    /// Names the study's folder.
    pub stem: String,
    pub problem: Problem,
    /// From `--from`.
    pub given: Option<Candidate>,
}

pub fn read(arguments: &StudyArguments) -> anyhow::Result<Vec<Request>> {
    ensure!(arguments.from.is_none() || arguments.problems.len() == 1, "--from goes with one problem, not a batch");
    ensure!(arguments.starts != Some(0) || arguments.exact, "--starts 0 leaves nothing to do without --exact");
    // Outside workers probe their own machines.
    if arguments.workers != Some(0) {
        backend(arguments).probe()?;
    }
    let (mut requests, mut errors) = (Vec::new(), Vec::new());
    for path in &arguments.problems {
        match read_one(path, arguments) {
            Ok(request) => requests.push(request),
            Err(error) => errors.push(format!("{error:#}")),
        }
    }
    ensure!(errors.is_empty(), errors.join("\n"));
    Ok(requests)
}

pub fn backend(arguments: &StudyArguments) -> Backend {
    if arguments.nlp == Nlp::Ipopt { Backend::Ipopt } else { Backend::Embedded }
}

fn read_one(path: &Path, arguments: &StudyArguments) -> anyhow::Result<Request> {
    let problem = read_problem(path)?;
    if arguments.exact {
        Tree::new(&problem).map_err(|cause| anyhow!("{}: --exact offers no proof here: {cause}", path.display()))?;
    }
    let given = arguments.from.as_deref().map(|solution| read_candidate(solution, &problem)).transpose()?;
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let stem = Some(stem.trim_start_matches('.')).filter(|stem| !stem.is_empty()).unwrap_or("study").to_owned();
    Ok(Request { stem, problem, given })
}

pub fn read_candidate(path: &Path, problem: &Problem) -> anyhow::Result<Candidate> {
    let layout = read_solution(path, problem)?;
    match check(problem, &layout) {
        Ok(value) => Ok(Candidate { value, packing: Packing(layout.into()) }),
        Err(violations) => {
            let worst = violations.first().ok_or(anyhow!("the check failed"))?;
            bail!("{} is not a valid packing of this problem: {worst}", path.display())
        }
    }
}
