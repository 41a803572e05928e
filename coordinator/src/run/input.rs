//! Reads everything that the user gave, before any work starts or any folder is made.

use std::path::{Path, PathBuf};

use anyhow::{anyhow, bail, ensure};
use phipack_formats::{Input, Sources, read_solution};
use phipack_model::{Problem, check};
use phipack_solver::Backend;
use phipack_solver::tree::Tree;
use phipack_study::{Candidate, Packing};

use crate::arguments::{Nlp, StudyArguments};
use crate::reading;
use crate::text::printable;

/// One problem to study.
pub struct Request {
    /// Names the study's folder.
    pub stem: String,
    pub problem: Problem,
    pub sources: Sources,
    /// From `--from`.
    pub given: Option<Candidate>,
}

pub fn read(arguments: &StudyArguments) -> anyhow::Result<Vec<Request>> {
    let problems = reading::problems(&arguments.problems);
    ensure!(arguments.from.is_none() || problems.len() == 1, "--from goes with one problem, not a batch");
    ensure!(arguments.starts != Some(0) || arguments.exact, "--starts 0 leaves nothing to do without --exact");
    // Outside workers probe their own machines.
    if arguments.workers != Some(0) {
        backend(arguments).probe()?;
    }
    let (mut requests, mut errors) = (Vec::new(), Vec::new());
    for files in &problems {
        match read_one(files, arguments) {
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

fn read_one(files: &[PathBuf], arguments: &StudyArguments) -> anyhow::Result<Request> {
    let Input { problem, sources, notes, .. } = arguments.reading.read(files)?;
    notes.iter().for_each(|note| tracing::warn!("{}", printable(note)));
    if arguments.exact {
        let shown = files[0].display();
        Tree::new(&problem).map_err(|cause| anyhow!("{shown}: --exact offers no proof here: {cause}"))?;
    }
    let given = arguments.from.as_deref().map(|solution| read_candidate(solution, &problem)).transpose()?;
    let stem = files[0].file_stem().unwrap_or_default().to_string_lossy();
    let stem = Some(stem.trim_start_matches('.')).filter(|stem| !stem.is_empty()).unwrap_or("study").to_owned();
    Ok(Request { stem, problem, sources, given })
}

pub fn read_candidate(path: &Path, problem: &Problem) -> anyhow::Result<Candidate> {
    let solution = read_solution(path, problem)?;
    match check(problem, &solution) {
        Ok(value) => Ok(Candidate { value, packing: Packing::new(&solution) }),
        Err(violations) => {
            let worst = violations.first().ok_or(anyhow!("the check failed"))?;
            bail!("{} is not a valid packing of this problem: {worst}", path.display())
        }
    }
}
